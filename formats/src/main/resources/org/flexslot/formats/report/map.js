
// The slots and cycles of each channel, and one frame's bits.
const ROW = 3, NAMES = 78, AXIS = 18, LEFT = 44;
let view;
let selected = { channel: 0, slot: 1, cycle: 0 };

/** The static frames of the chosen variant, and what each sender loads them with. */
function computeView() {
  const channels = data.channels.map(() => ({
    sender: new Int16Array(data.slots * CYCLES).fill(-1),
    bits: new Uint16Array(data.slots * CYCLES),
    inSlot: range(data.slots).map(() => []),
    loads: new Map(),
  }));
  const present = variantSets.map((_, set) => inVariant(set));
  placements.signal.forEach((signal, p) => {
    if (!present[placements.variants[p]] || isDynamic(p)) return;
    const channel = channels[placements.channel[p]], slot = placements.slot[p] - 1, sender = placements.sender[p];
    channel.inSlot[slot].push(p);
    for (let cycle = placements.cycle[p]; cycle < CYCLES; cycle += placements.period[p]) {
      channel.sender[slot * CYCLES + cycle] = sender;
      channel.bits[slot * CYCLES + cycle] += signals.bits[signal];
    }
    if (!channel.loads.has(sender)) channel.loads.set(sender, { slots: new Set(), filled: 0, count: 0 });
    const load = channel.loads.get(sender);
    load.slots.add(slot);
    load.filled += signals.bits[signal] / placements.period[p] / data.payloadBits;
    load.count++;
  });
  return channels;
}

const slotWidth = () => Math.max(9, Math.min(140, Math.floor(($("maps").clientWidth - LEFT) / data.slots)));

/** Neighbouring slots with the same senders, which share a label. */
function runs(c) {
  const found = [];
  range(data.slots).forEach((slot) => {
    const keyHolders = data.keySlots.filter((key) => key.slot === slot + 1).map((key) => key.ecu);
    const senders = [...new Set([...keyHolders, ...view[c].inSlot[slot].map((p) => placements.sender[p])])];
    const label = senders.map(senderName).join(", ");
    if (found.at(-1)?.label === label) found.at(-1).count++;
    else found.push({ label, senders, first: slot, count: 1 });
  });
  return found.filter((run) => run.label);
}

function drawNames(pen, c, width) {
  for (const run of runs(c)) {
    const x = run.first * width, span = run.count * width - 1, isLevel = pen.measureText(run.label).width <= span;
    pen.fillStyle = run.senders.length === 1 ? colour(run.senders[0]) : "#9aa3b0";
    pen.fillRect(x, -5, span, 3);
    let label = run.label;
    while (!isLevel && label.length > 2 && pen.measureText(label).width > NAMES - 10) label = label.slice(0, -2) + "…";
    pen.save();
    pen.fillStyle = "#1c2430";
    pen.translate(x + span / 2, isLevel ? -13 : -8);
    pen.rotate(isLevel ? 0 : -Math.PI / 2);
    pen.textAlign = isLevel ? "center" : "left";
    pen.fillText(label, 0, 0);
    pen.restore();
  }
}

function drawAxes(pen, width) {
  pen.fillStyle = "#5b6675";
  pen.textAlign = "center";
  for (let slot = 1; slot <= data.slots; slot++) {
    if (width >= 24 || slot === 1 || slot % 5 === 0) pen.fillText(slot, (slot - 0.5) * width, ROW * CYCLES + 10);
  }
  pen.textAlign = "right";
  pen.fillText("cycle", -6, -13);
  pen.fillText("slot", -6, ROW * CYCLES + 10);
  for (let cycle = 0; cycle < CYCLES; cycle += 8) {
    pen.fillText(cycle, -6, cycle * ROW + 2);
    pen.fillRect(-4, cycle * ROW + 1, 3, 1);
  }
}

/** The room above a map: a line if every name fits its slots. */
const headroom = () => (slotWidth() >= 100 ? 24 : NAMES);

function drawMap(c) {
  const canvas = $("map-" + c), width = slotWidth(), { sender, bits } = view[c];
  const size = [LEFT + width * data.slots, headroom() + ROW * CYCLES + AXIS];
  const scale = size[0] > 8000 ? Math.min(1, 32000 / size[0]) : Math.ceil(window.devicePixelRatio);
  [canvas.width, canvas.height] = size.map((length) => length * scale);
  canvas.style.width = size[0] + "px";
  const pen = canvas.getContext("2d");
  pen.scale(scale, scale);
  pen.translate(LEFT, headroom());
  pen.fillStyle = "#f1f3f6";
  pen.fillRect(0, 0, width * data.slots, ROW * CYCLES);
  bits.forEach((used, frame) => {
    if (used === 0) return;
    pen.globalAlpha = 0.35 + 0.65 * Math.min(1, used / data.payloadBits);
    pen.fillStyle = colour(sender[frame]);
    pen.fillRect(Math.floor(frame / CYCLES) * width, (frame % CYCLES) * ROW, width - 1, ROW);
  });
  pen.globalAlpha = 1;
  pen.font = `${width < 12 ? 9 : 11}px system-ui, sans-serif`;
  pen.textBaseline = "middle";
  drawNames(pen, c, width);
  drawAxes(pen, width);
  if (selected.channel === c) {
    pen.lineWidth = 2;
    pen.strokeRect((selected.slot - 1) * width - 1, selected.cycle * ROW - 1, width + 1, ROW + 2);
  }
}

function setUpMaps() {
  const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
  const frameAt = (channel, slot, cycle) => ({ channel, slot: clamp(slot, 1, data.slots), cycle: clamp(cycle, 0, CYCLES - 1) });
  const pointed = (c, event) => frameAt(c, Math.floor((event.offsetX - LEFT) / slotWidth()) + 1, Math.floor((event.offsetY - headroom()) / ROW));
  data.channels.forEach((name, c) => $("maps").append(make("h3", {}, "Channel " + name), make("div", { className: "scroll" }, make("canvas", {
    id: "map-" + c,
    tabIndex: 0,
    ariaLabel: "Slot map of channel " + name,
    onclick: (event) => select(pointed(c, event)),
    onmousemove: (event) => { event.target.title = frameTitle(pointed(c, event)); },
    onkeydown: (event) => {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!step) return;
      event.preventDefault();
      select(frameAt(c, selected.slot + step[0], selected.cycle + step[1]));
    },
  }))));
}

function frameTitle({ channel, slot, cycle }) {
  const frame = (slot - 1) * CYCLES + cycle, used = view[channel].bits[frame];
  return `Slot ${data.channels[channel]}${slot}, cycle ${cycle}: ` +
    (used ? `${senderName(view[channel].sender[frame])}, signals in ${Math.min(used, data.payloadBits)} of ${data.payloadBits} bits` : "empty");
}

/** The places of the PDUs that hold these signals in a frame. */
function pdusIn(frame, contents) {
  const held = new Set(contents.map((p) => signals.pdu[placements.signal[p]])), places = pdus.places;
  return range(places.pdu.length).filter((i) => held.has(places.pdu[i]) && places.channel[i] === frame.channel &&
    places.slot[i] === frame.slot && frame.cycle % places.period[i] === places.cycle[i]);
}

function select(frame) {
  selected = frame;
  data.channels.forEach((_, c) => drawMap(c));
  const contents = view[frame.channel].inSlot[frame.slot - 1]
    .filter((p) => frame.cycle % placements.period[p] === placements.cycle[p])
    .sort((a, b) => placements.offset[a] - placements.offset[b]);
  const field = (offset, bits, title, className = "") => make("div", {
    title, className, style: { left: (100 * offset) / data.payloadBits + "%", width: (100 * bits) / data.payloadBits + "%" },
  }, title);
  const held = pdusIn(frame, contents), places = pdus.places, name = (i) => pdus.name[places.pdu[i]];
  const signalAt = (p) => placements.signal[p];
  $("frame").replaceChildren(make("h3", {}, frameTitle(frame)),
    held.length === 0 ? "" : make("div", { className: "bits pdus" }, held.flatMap((i) => [
      field(places.offset[i], 8 * pdus.bytes[places.pdu[i]], name(i)),
      ...(places.updateBit[i] < 0 ? [] : [field(places.updateBit[i], 1, "Update bit of " + name(i), "update")]),
    ])),
    make("div", { className: "bits" }, contents.map((p) =>
      field(placements.offset[p], signals.bits[signalAt(p)], signals.name[signalAt(p)], signalAt(p) === frame.signal ? "found" : ""))),
    held.length === 0 ? "" : table(["Bytes", "PDU", "Cycles", "Update bit"], held.sort((a, b) => places.offset[a] - places.offset[b]).map((i) => [
      `${places.offset[i] / 8}–${places.offset[i] / 8 + pdus.bytes[places.pdu[i]] - 1}`, name(i),
      `${places.cycle[i]} of ${places.period[i]}`, places.updateBit[i] < 0 ? "none" : places.updateBit[i],
    ])),
    contents.length === 0 ? "" : make("details", { open: held.length === 0 || frame.signal !== undefined },
      make("summary", {}, `${contents.length} signal(s)`),
      table(["Bits", "Signal", "Period", "From", "To"], contents.map((p) => [
        `${placements.offset[p]}–${placements.offset[p] + signals.bits[signalAt(p)] - 1}`, signals.name[signalAt(p)],
        periodText(signalAt(p)), senderName(signals.sender[signalAt(p)]), receiverText(signalAt(p)),
      ]), (i) => signalAt(contents[i]) === frame.signal)));
}

function reveal(p) {
  if (!inVariant(placements.variants[p])) {
    showVariant(Math.max(0, data.variants.findIndex((_, v) => inVariant(placements.variants[p], v))));
  }
  select({ channel: placements.channel[p], slot: placements.slot[p], cycle: placements.cycle[p], signal: placements.signal[p] });
  $("frame").scrollIntoView({ block: "center" });
}
