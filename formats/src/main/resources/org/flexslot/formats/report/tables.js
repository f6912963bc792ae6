
// Signals, latencies and dynamic frames.
const fromMicros = (micros) => (micros < 0 ? Infinity : micros / 1000);
const worstOf = (row) => fromMicros(latencies.worst[row]);
const deadlineOf = (row) => fromMicros(latencies.deadline[row]);
const slackOf = (row) => deadlineOf(row) - fromMicros(latencies.judged[row]);
const orBlank = (value) => (row) => (deadlineOf(row) === Infinity || worstOf(row) === Infinity ? "" : millis(value(row)));
const slowest = signals.name.map(() => -1);
latencies.signal.forEach((signal, row) => { slowest[signal] = Math.max(slowest[signal], worstOf(row)); });
const latencyText = (signal) => (slowest[signal] < 0 ? "" : millis(slowest[signal]));

function position(p) {
  const where = `${data.channels[placements.channel[p]]}${placements.slot[p]}, cycle ${placements.cycle[p]}`;
  const image = placements.sender[p] === GATEWAY ? " (image)" : "";
  return isDynamic(p) ? make("span", {}, `${where} of ${placements.period[p]}${image} `)
    : make("button", { onclick: () => reveal(p) }, `${where}, bit ${placements.offset[p]}${image} `);
}

const showSignals = grid($("signals"), [
  { title: "Signal", width: "20%", value: (s) => signals.name[s] },
  ...(pdus.name.length === 0 ? [] : [{ title: "PDU", width: "15%", value: pduName }]),
  { title: "Bits", width: "5%", value: (s) => signals.bits[s] },
  { title: "Period", width: "7%", value: (s) => periods[s], show: periodText },
  { title: "Latency", width: "8%", value: (s) => slowest[s], show: latencyText },
  { title: "From", width: "9%", value: (s) => senderName(signals.sender[s]) },
  { title: "To", width: "12%", value: receiverText },
  { title: "Position", value: (s) => placements.slot[placementsOf[s][0]] ?? 0, show: (s) => make("span", {}, placementsOf[s].map(position)) },
], "signal(s)");

const showLatencies = grid($("latencies"), [
  { title: "Signal", width: "24%", value: (row) => signals.name[latencies.signal[row]] },
  { title: "From", value: (row) => senderName(signals.sender[latencies.signal[row]]) },
  { title: "To", value: (row) => senderName(latencies.receiver[row]) },
  { title: "Way", width: "14%", value: (row) => (latencies.isEvent[row] ? "dynamic" : "static") + (latencies.viaGateway[row] ? ", gateway" : ", direct") },
  { title: "Latency", value: worstOf, show: (row) => millis(worstOf(row)) },
  { title: "After release", value: (row) => fromMicros(latencies.judged[row]), show: (row) => (!latencies.fromRelease[row] ? "" : orBlank((r) => fromMicros(latencies.judged[r]))(row)) },
  { title: "Deadline", value: deadlineOf, show: (row) => (deadlineOf(row) === Infinity ? "" : millis(deadlineOf(row))) },
  { title: "Slack", value: slackOf, show: orBlank(slackOf) },
], "pair(s) of signal and receiver", (row) => slackOf(row) < 0);

function search() {
  const query = $("search").value.trim().toLowerCase();
  const has = (name) => name.toLowerCase().includes(query);
  const senderMatches = range(GATEWAY + 1).map((sender) => has(senderName(sender))), pduMatches = pdus.name.map(has);
  const matches = signals.name.map((name, s) => has(name) || senderMatches[signals.sender[s]] || pduMatches[signals.pdu[s]]);
  const isExact = (s) => signals.name[s].toLowerCase() === query;
  const found = range(matches.length).filter((s) => matches[s]);
  showSignals([...found.filter(isExact), ...found.filter((s) => !isExact(s))]);
  showLatencies(range(latencies.signal.length).filter((row) => matches[latencies.signal[row]] || senderMatches[latencies.receiver[row]]));
}

/** One row for each PDU in each dynamic frame, by the place of its first signal. */
function listDynamicFrames() {
  const firsts = new Map(), slowestOfPdu = new Map(), pduAt = (p) => signals.pdu[placements.signal[p]];
  range(placements.signal.length).filter(isDynamic).forEach((p) => {
    const key = [pduAt(p), placements.channel[p], placements.slot[p], placements.cycle[p]].join();
    if (!firsts.has(key)) firsts.set(key, p);
    slowestOfPdu.set(pduAt(p), Math.max(slowestOfPdu.get(pduAt(p)) ?? -1, slowest[placements.signal[p]]));
  });
  $("dynamic").hidden = firsts.size === 0;
  const latency = (p) => slowestOfPdu.get(pduAt(p));
  grid($("dynamic"), [
    { title: "Id", width: "7%", value: (p) => placements.slot[p] },
    { title: "Channel", width: "9%", value: (p) => data.channels[placements.channel[p]] },
    { title: "Cycles", width: "10%", value: (p) => placements.period[p], show: (p) => `${placements.cycle[p]} of ${placements.period[p]}` },
    { title: "PDU", width: "34%", value: (p) => pduName(placements.signal[p]) },
    { title: "Bytes", width: "8%", value: (p) => pdus.bytes[pduAt(p)] ?? 0 },
    { title: "Sender", value: (p) => senderName(placements.sender[p]) },
    { title: "Latency", value: latency, show: (p) => (latency(p) < 0 ? "" : millis(latency(p))) },
  ], "frame(s), in all variants")([...firsts.values()].sort((a, b) => placements.slot[a] - placements.slot[b]));
}
