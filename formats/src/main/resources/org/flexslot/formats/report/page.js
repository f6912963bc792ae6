"use strict";
// The data, and what all parts of the page share.
const data = JSON.parse(document.getElementById("data").textContent);
document.getElementById("data").remove();
const { signals, placements, pdus, latencies } = data;
const CYCLES = 64, GATEWAY = data.ecus.length;
const variantSets = data.variantSets.map((hex) => BigInt("0x" + hex));
const $ = (id) => document.getElementById(id);
let variant = 0;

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

/** Neighbours differ in hue and in lightness. Past these, colours repeat and the names tell. */
const PALETTE = ["#1f6fd0", "#f08c00", "#1a9850", "#d7263d", "#8e5bd6", "#00b3c7", "#8c564b", "#f06eb8", "#9aae00", "#12326e",
  "#e6c300", "#00705f", "#ff7a66", "#5d1f8f", "#6fb7ff", "#a31561", "#6fd08c", "#b3813a", "#bfa3f0", "#55641a"];
const colour = (sender) => (sender === GATEWAY ? "#4a5260" : PALETTE[sender % PALETTE.length]);
const hint = (text) => make("p", { className: "hint" }, text);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const senderName = (sender) => (sender === GATEWAY ? data.gateway : data.ecus[sender].name);
const inVariant = (set, v = variant) => ((variantSets[set] >> BigInt(v)) & 1n) === 1n;
const isDynamic = (p) => placements.slot[p] > data.cycle.staticSlots;
const millis = (ms) => (ms === Infinity ? "unbounded" : `${+ms.toFixed(3)} ms`);
const receiverText = (signal) => signals.receivers[signal].map(senderName).join(", ");
const pduName = (signal) => pdus.name[signals.pdu[signal]] ?? "";

const placementsOf = signals.name.map(() => []);
placements.signal.forEach((signal, p) => placementsOf[signal].push(p));

/** Infinite for a signal that is in no static slot. */
const periods = placementsOf.map((own) => Math.min(...own.filter((p) => !isDynamic(p)).map((p) => placements.period[p] * data.cycleMs)));
const periodText = (signal) => (periods[signal] === Infinity ? "event" : millis(periods[signal]));

/** A bar as wide as its share of the widest, and filled by a share of its own. */
function bar(share, filled, background) {
  return make("div", { className: "owned", style: { width: 100 * share + "%" } },
    make("div", { style: { width: 100 * Math.min(1, filled) + "%", background } }));
}
