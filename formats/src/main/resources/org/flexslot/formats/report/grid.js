
// A table that is sorted by a click on a heading, and builds only the rows in view.
const LINE = 24, LINES = 14;

/** Browsers cut off elements that are much taller, so a longer list scrolls faster. */
const TALLEST = 8e6;

/**
 * Rows are numbers. A column has a title, a width, the value to sort by, and what to show if that is not the value.
 * Returns the function that sets the rows.
 */
function grid(parent, columns, noun, isMarked = () => false) {
  let rows = [], sorted = null, direction = 1;
  const body = make("tbody", {}), count = hint("");
  const heads = columns.map((column) => make("th", { style: { width: column.width } }, make("button", {
    onclick: () => {
      direction = sorted === column ? -direction : 1;
      sorted = column;
      show(rows);
    },
  }, column.title)));
  const spacer = make("div", {}, make("table", {}, make("thead", {}, make("tr", {}, heads)), body));
  const scroller = make("div", { className: "grid", tabIndex: 0, onscroll: draw }, spacer);
  parent.append(scroller, count);

  function draw() {
    const share = scroller.scrollTop / Math.max(1, scroller.scrollHeight - scroller.clientHeight);
    const first = Math.round(share * Math.max(0, rows.length - LINES));
    body.replaceChildren(...rows.slice(first, first + LINES).map((row) => make("tr", { className: isMarked(row) ? "late" : "" },
      columns.map((column) => {
        const cell = make("td", {}, (column.show ?? column.value)(row));
        cell.title = cell.textContent;
        return cell;
      }))));
  }

  function show(chosen) {
    rows = chosen;
    if (sorted) {
      const byName = new Intl.Collator(undefined, { numeric: true }).compare;
      const compare = (a, b) => (typeof a === "string" ? byName(a, b) : (a > b) - (a < b));
      rows = rows.map((row) => [sorted.value(row), row]).sort((a, b) => direction * compare(a[0], b[0])).map((pair) => pair[1]);
    }
    heads.forEach((head, i) => { head.ariaSort = columns[i] !== sorted ? null : direction > 0 ? "ascending" : "descending"; });
    spacer.style.height = Math.min(TALLEST, (rows.length + 1) * LINE) + "px";
    scroller.style.maxHeight = (LINES + 1) * LINE + "px";
    scroller.scrollTop = 0;
    count.textContent = `${rows.length} ${noun}`;
    draw();
  }
  return show;
}
