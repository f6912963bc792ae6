
// The overviews, and the start of the page.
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

function drawCycle() {
  const { staticSlots, staticMs, minislots, dynamicMs } = data.cycle, usedMs = (staticMs * data.slots) / staticSlots;
  const parts = [
    ["static", "Static segment", usedMs, `${data.slots} slots`],
    ["spare", "Spare static slots", staticMs - usedMs, `${staticSlots - data.slots} slots`],
    ["dynamic", "Dynamic segment", dynamicMs, `${minislots} minislots`],
    ["idle", "Idle time", data.cycleMs - staticMs - dynamicMs, "with any symbol window"],
  ].filter((part) => part[2] > 1e-6);
  const span = Math.max(data.cycleMs, staticMs + dynamicMs);
  $("cycle").append(
    make("div", { className: "cycle" }, parts.map(([className, title, ms]) => make("div", { className, title, style: { width: (100 * ms) / span + "%" } }))),
    make("div", { className: "ticks", style: { width: (100 * data.cycleMs) / span + "%" } }, range(6).map((tick) => make("span", {}, millis((data.cycleMs * tick) / 5)))),
    make("p", { className: "legend" }, parts.map(([className, title, ms, note]) =>
      make("span", {}, make("i", { className }), `${title}: ${millis(ms)}, ${note}`))));
}

function drawBuffers() {
  const needed = (node) => (data.bufferReuse ? node.withReuse : node.withoutReuse);
  const nodes = [...data.buffers].sort((a, b) => needed(b) - needed(a));
  const widest = Math.max(1, ...nodes.map((node) => Math.max(node.limit, needed(node))));
  $("buffers").append(table(["Node", "With reuse", "Without", "Limit", data.bufferReuse ? "Needed, with reuse" : "Needed, without reuse"], nodes.map((node) => {
    const room = node.limit || needed(node), isOver = needed(node) > room;
    return [node.node, node.withReuse, node.withoutReuse, node.limit || "none", bar(room / widest, needed(node) / Math.max(1, room), isOver ? "#d7263d" : "#1f6fd0")];
  }), (i) => nodes[i].limit > 0 && needed(nodes[i]) > nodes[i].limit));
}

function drawRoom() {
  const { slots, furtherSlots, byEcu } = data.room;
  $("room").append(
    make("p", {}, "Free slots: " + data.channels.map((name, c) => `${slots[c]} on ${name}`).join(", ") +
      `. The cycle could hold ${furtherSlots} more, in place of minislots.`),
    hint("What each sender could still send in the slots that it owns" + (data.variants.length > 1 ? `, in ${data.variants[0]}:` : ":")),
    table(["Sender", "Channel", "Bytes per second"], [...byEcu].sort((a, b) => b.bytesPerSecond - a.bytesPerSecond)
      .map((free) => [free.ecu, free.channel, free.bytesPerSecond])));
}

function drawLoad() {
  const rows = view.flatMap((channel, c) => [...channel.loads].map(([sender, load]) => ({ sender, c, ...load })))
    .sort((a, b) => b.slots.size - a.slots.size || b.filled - a.filled);
  $("load").replaceChildren(table(["Sender", "Channel", "Signals", "Slots", "Filled", ""], rows.map((row) => {
    const filled = (100 * row.filled) / row.slots.size;
    return [senderName(row.sender) + (row.sender === GATEWAY ? " (gateway)" : ""), data.channels[row.c], row.count, row.slots.size, Math.round(filled) + "%",
      bar(row.slots.size / rows[0].slots.size, filled / 100, colour(row.sender))];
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
drawCycle();
drawBuffers();
drawRoom();
listDynamicFrames();
search();
drawHistory();
addList("Moved from the baseline", ["Signal", "From", "To", "Reason"], data.moves, (m) => [m.signal + (m.image ? " (image)" : ""), m.from, m.to, m.reason]);
const CAUSES = { period: "the bus has no such period", deadline: "a window or a deadline", company: "a faster signal in its PDU" };
addList("Sent more often", ["Signal", "Stated", "Scheduled", "Cause"], data.rounded, (r) => [r.signal, r.statedMs + " ms", r.scheduledMs + " ms", CAUSES[r.cause]]);
addList("Signals not scheduled", ["Signal", "Reason"], data.skipped, (s) => [s.name, s.reason]);
addList("Messages and frames not scheduled", ["Name", "Reason"], data.leftOut, (s) => [s.name, s.reason]);
