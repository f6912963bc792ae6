"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const { signals, placements } = data;
const CYCLES = 64, GATEWAY = data.ecus.length, ROW = 3, AXIS = 18, SHOWN = 25;
const variantSets = data.variantSets.map((hex) => BigInt("0x" + hex));
const $ = (id) => document.getElementById(id);
let variant = 0;
let view;
let selected = null;

/** Builds an element. Strings among the children become text, never markup. */
function make(tag, properties, ...children) {
  const { style, ...rest } = properties;
  const element = Object.assign(document.createElement(tag), rest);
  Object.assign(element.style, style);
  for (const child of children.flat()) element.append(child);
  return element;
}

function table(head, rows, isFound = () => false) {
  return make("table", {}, make("tr", {}, head.map((title) => make("th", {}, title))),
    rows.map((row, i) => make("tr", { className: isFound(i) ? "found" : "" }, row.map((cell) => make("td", {}, cell)))));
}

const hint = (text) => make("p", { className: "hint" }, text);
const senderName = (sender) => (sender === GATEWAY ? data.gateway : data.ecus[sender].name);
const colour = (sender) => (sender === GATEWAY ? "#4a5260" : `hsl(${(sender * 137.5 + 210) % 360} 62% ${[46, 58, 38][sender % 3]}%)`);
const inVariant = (set, v = variant) => ((variantSets[set] >> BigInt(v)) & 1n) === 1n;
const periodText = (signal) => `${+(signals.period[signal] * data.cycleMs).toFixed(3)} ms`;
const receiverText = (signal) => signals.receivers[signal].map(senderName).join(", ");

/** The frames of the chosen variant, and what each sender loads them with. */
function computeView() {
  const channels = data.channels.map(() => ({
    sender: new Int16Array(data.slots * CYCLES),
    bits: new Uint16Array(data.slots * CYCLES),
    inSlot: Array.from({ length: data.slots }, () => []),
    loads: new Map(),
  }));
  const present = variantSets.map((_, set) => inVariant(set));
  placements.signal.forEach((signal, p) => {
    if (!present[placements.variants[p]]) return;
    const channel = channels[placements.channel[p]], slot = placements.slot[p] - 1, sender = placements.sender[p];
    channel.inSlot[slot].push(p);
    for (let cycle = placements.cycle[p]; cycle < CYCLES; cycle += signals.period[signal]) {
      channel.sender[slot * CYCLES + cycle] = sender;
      channel.bits[slot * CYCLES + cycle] += signals.bits[signal];
    }
    if (!channel.loads.has(sender)) channel.loads.set(sender, { slots: new Set(), filled: 0, count: 0 });
    const load = channel.loads.get(sender);
    load.slots.add(slot);
    load.filled += signals.bits[signal] / signals.period[signal] / data.payloadBits;
    load.count++;
  });
  return channels;
}

function drawTopology() {
  const node = (sender, note) => make("span", { className: "node", style: { borderLeftColor: colour(sender) } },
    senderName(sender), note ? make("small", {}, " " + note) : "");
  const wired = (wiring) => data.ecus.flatMap((ecu, e) => {
    const key = data.keySlots.find((slot) => slot.ecu === e);
    return ecu.wiring === wiring && inVariant(ecu.variants) ? [node(e, key && `key slot ${key.slot}`)] : [];
  });
  const row = (links, nodes) => make("div", { className: "nodes " + links }, nodes);
  const wire = (name) => make("div", { className: "wire" }, make("b", {}, "Channel " + name));
  $("topology").replaceChildren(row("to-below", wired("A")), wire("A"), ...(data.channels.length === 1 ? [] : [
    row("to-above to-below", [...wired("AB"), node(GATEWAY, "gateway")]), wire("B"), row("to-above", wired("B"))]));
}

const slotWidth = () => Math.max(4, Math.min(60, Math.floor($("maps").clientWidth / data.slots)));

function drawMap(c) {
  const canvas = $("map-" + c), width = slotWidth(), { sender, bits } = view[c];
  const size = [width * data.slots, ROW * CYCLES + AXIS];
  const scale = size[0] > 8000 ? 1 : Math.ceil(window.devicePixelRatio);
  [canvas.width, canvas.height] = size.map((length) => length * scale);
  canvas.style.width = size[0] + "px";
  const pen = canvas.getContext("2d");
  pen.scale(scale, scale);
  pen.fillStyle = "#f1f3f6";
  pen.fillRect(0, 0, size[0], ROW * CYCLES);
  bits.forEach((used, frame) => {
    if (used === 0) return;
    pen.globalAlpha = 0.3 + (0.7 * used) / data.payloadBits;
    pen.fillStyle = colour(sender[frame]);
    pen.fillRect(Math.floor(frame / CYCLES) * width, (frame % CYCLES) * ROW, width - 1, ROW);
  });
  pen.globalAlpha = 1;
  pen.fillStyle = "#5b6675";
  pen.font = "11px system-ui, sans-serif";
  const step = width >= 24 ? 1 : 10;
  for (let slot = 1; slot * width - width + 16 <= size[0]; slot += slot === 1 && step > 1 ? step - 1 : step) {
    pen.fillText(slot, (slot - 1) * width, ROW * CYCLES + 13);
  }
  if (selected?.channel === c) {
    pen.lineWidth = 2;
    pen.strokeRect((selected.slot - 1) * width - 1, selected.cycle * ROW - 1, width + 1, ROW + 2);
  }
}

function setUpMaps() {
  const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
  const frameAt = (channel, slot, cycle) => ({ channel, slot: clamp(slot, 1, data.slots), cycle: clamp(cycle, 0, CYCLES - 1) });
  const pointed = (c, event) => frameAt(c, Math.floor(event.offsetX / slotWidth()) + 1, Math.floor(event.offsetY / ROW));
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
      select(frameAt(c, (selected?.slot ?? 0) + step[0], (selected?.cycle ?? 0) + step[1]));
    },
  }))));
}

function frameTitle({ channel, slot, cycle }) {
  const frame = (slot - 1) * CYCLES + cycle, used = view[channel].bits[frame];
  return `Slot ${data.channels[channel]}${slot}, cycle ${cycle}: ` +
    (used ? `${senderName(view[channel].sender[frame])}, ${used} of ${data.payloadBits} bits` : "empty");
}

function select(frame) {
  selected = frame;
  data.channels.forEach((_, c) => drawMap(c));
  if (!frame) return;
  const contents = view[frame.channel].inSlot[frame.slot - 1]
    .filter((p) => frame.cycle % signals.period[placements.signal[p]] === placements.cycle[p])
    .sort((a, b) => placements.offset[a] - placements.offset[b])
    .map((p) => ({ signal: placements.signal[p], offset: placements.offset[p] }));
  const share = (bits) => (100 * bits) / data.payloadBits + "%";
  $("frame").replaceChildren(make("h3", {}, frameTitle(frame)),
    make("div", { className: "bits" }, contents.map(({ signal, offset }) => make("div", {
      title: signals.name[signal],
      className: signal === frame.signal ? "found" : "",
      style: { left: share(offset), width: share(signals.bits[signal]) },
    }, signals.name[signal]))),
    contents.length === 0 ? "" : table(["Bits", "Signal", "Period", "From", "To"], contents.map(({ signal, offset }) => [
      `${offset}–${offset + signals.bits[signal] - 1}`, signals.name[signal], periodText(signal), senderName(signals.sender[signal]), receiverText(signal),
    ]), (i) => contents[i].signal === frame.signal));
}

const placementsOf = signals.name.map(() => []);
placements.signal.forEach((signal, p) => placementsOf[signal].push(p));

function reveal(p) {
  if (!inVariant(placements.variants[p])) {
    showVariant(Math.max(0, data.variants.findIndex((_, v) => inVariant(placements.variants[p], v))));
  }
  select({ channel: placements.channel[p], slot: placements.slot[p], cycle: placements.cycle[p], signal: placements.signal[p] });
  $("frame").scrollIntoView({ block: "center" });
}

function search() {
  const query = $("search").value.trim().toLowerCase();
  const senderMatches = data.ecus.map((ecu) => ecu.name.toLowerCase().includes(query));
  const found = [];
  signals.name.forEach((name, s) => {
    const folded = name.toLowerCase();
    if (folded === query) found.unshift(s);
    else if (senderMatches[signals.sender[s]] || folded.includes(query)) found.push(s);
  });
  const position = (p) => make("button", { onclick: () => reveal(p) },
    `${data.channels[placements.channel[p]]}${placements.slot[p]}, cycle ${placements.cycle[p]}, bit ${placements.offset[p]}` +
    (placements.sender[p] === GATEWAY ? " (image)" : ""));
  const shown = found.slice(0, query ? SHOWN : 8);
  $("signals").replaceChildren(table(["Signal", "Bits", "Period", "From", "To", "Position"], shown.map((s) => [
    signals.name[s], signals.bits[s], periodText(s), senderName(signals.sender[s]), receiverText(s), placementsOf[s].map(position),
  ])), hint(`${shown.length} of ${found.length} matching signals`));
}

function drawLoad() {
  const rows = view.flatMap((channel, c) => [...channel.loads].map(([sender, load]) => ({ sender, c, ...load })))
    .sort((a, b) => b.slots.size - a.slots.size || b.filled - a.filled);
  $("load").replaceChildren(table(["Sender", "Channel", "Signals", "Slots", "Filled", ""], rows.map((row) => {
    const filled = (100 * row.filled) / row.slots.size;
    return [senderName(row.sender) + (row.sender === GATEWAY ? " (gateway)" : ""), data.channels[row.c], row.count, row.slots.size, Math.round(filled) + "%",
      make("div", { className: "owned", style: { width: (100 * row.slots.size) / rows[0].slots.size + "%" } },
        make("div", { style: { width: filled + "%", background: colour(row.sender) } }))];
  })));
}

function drawHistory() {
  const steps = data.history;
  if (steps.length === 0) return;
  const shape = (tag, attributes, text = "") => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
    return element;
  };
  const values = steps.flatMap((step) => [step.slots, step.lowerBound]).filter((value) => value > 0);
  const low = Math.min(...values) - 1, high = Math.max(...values) + 1, end = steps.at(-1).seconds * 1.15 + 0.01;
  const x = (seconds) => 40 + (510 * seconds) / end, y = (slots) => 210 - (200 * (slots - low)) / (high - low);
  const chart = shape("svg", { viewBox: "0 0 570 236", role: "img", "aria-label": "Slots and lower bound over time" });
  for (let tick = 0; tick <= 4; tick++) {
    const slots = Math.round(low + ((high - low) * tick) / 4);
    chart.append(shape("path", { d: `M40 ${y(slots)}H550`, stroke: "#e4e8ee" }), shape("text", { x: 34, y: y(slots) + 4, "text-anchor": "end" }, slots),
      shape("text", { x: x((end * tick) / 4), y: 230, "text-anchor": "middle" }, ((end * tick) / 4).toFixed(1) + " s"));
  }
  for (const [field, stroke, dashes] of [["slots", "#0b62c4", "none"], ["lowerBound", "#c4500b", "6 4"]]) {
    const d = steps.filter((step) => step[field] > 0).map((step, i) => (i ? `H${x(step.seconds)}V` : `M${x(step.seconds)} `) + y(step[field])).join("");
    if (d) chart.append(shape("path", { d: d + "H550", fill: "none", stroke, "stroke-width": 2, "stroke-dasharray": dashes }));
  }
  $("history").append(chart, table(["Time", "Slots", "Lower bound"], steps.map((step) => [step.seconds.toFixed(2) + " s", step.slots || "–", step.lowerBound || "–"])));
}

/** Long lists are built when they are first opened. */
function addList(title, head, rows, cells) {
  if (rows.length === 0) return;
  const details = make("details", {}, make("summary", {}, `${title} (${rows.length})`));
  details.addEventListener("toggle", () => details.append(table(head, rows.map(cells))), { once: true });
  $("lists").append(details);
}

function showVariant(index) {
  variant = $("variant").selectedIndex = index;
  view = computeView();
  drawTopology();
  drawLoad();
  select(selected);
}

document.title = "FlexRay schedule: " + data.headline;
$("headline").textContent = data.headline;
$("proof").textContent = data.proof;
$("figures").append(...Object.entries(data.figures).map(([label, value]) => make("div", {}, make("dt", {}, label), make("dd", {}, value))));
data.warnings.forEach((warning) => $("warnings").append(make("li", {}, warning)));
$("variant").append(...data.variants.map((name) => make("option", {}, name)));
$("variant-bar").hidden = data.variants.length === 1;
$("variant").onchange = () => showVariant($("variant").selectedIndex);
$("search").oninput = search;
window.onresize = () => select(selected);
setUpMaps();
showVariant(0);
search();
drawHistory();
addList("Moved from the baseline", ["Signal", "From", "To", "Reason"], data.moves, (m) => [m.signal + (m.image ? " (image)" : ""), m.from, m.to, m.reason]);
addList("Rounded periods", ["Signal", "Stated", "Scheduled"], data.rounded, (r) => [r.signal, r.statedMs + " ms", r.scheduledMs + " ms"]);
addList("Signals not scheduled", ["Signal", "Reason"], data.skipped, (s) => [s.name, s.reason]);
