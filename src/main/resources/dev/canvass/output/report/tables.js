// Lets the reader sort and filter a table of domains. Without this, and on paper, it has every row.
"use strict";

/** The first number in a cell, or NaN. "< 0.1" lies just below 0.1, and "> 0.999" just above. */
function numberIn(text) {
  const bound = { "<": -1, ">": 1 }[text[0]] ?? 0;
  const value = parseFloat(text.replace(/^[<>]|,/g, "").replace("Inf", "Infinity"));
  return value * (1 + 1e-9 * bound);
}

/** Without case or accents, so that "gans" finds Gänserndorf. */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/**
 * Names come in their proper order, so a row's first place is its key. Cautions sort by length,
 * which keeps like ones together. A row with nothing in the column comes last either way.
 */
function sortRows(body, rows, heading, sign) {
  const keyOf = (row, place) => {
    const text = row.cells[heading.cellIndex].textContent;
    if (heading.cellIndex === 0) return place;
    return heading.textContent === "Caution" ? text.length || NaN : numberIn(text);
  };
  const keyed = rows.map((row, place) => ({ row, key: keyOf(row, place) }));
  keyed.sort((a, b) => isNaN(a.key) - isNaN(b.key) || sign * (a.key - b.key) || 0);
  body.replaceChildren(...keyed.map(({ row }) => row));
}

function addSorting(table, rows) {
  const headings = [...table.tHead.rows[0].cells];
  for (const heading of headings) {
    const button = element("button", heading.textContent);
    button.addEventListener("click", () => {
      const descending = heading.getAttribute("aria-sort") === "ascending";
      headings.forEach((each) => each.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
      sortRows(table.tBodies[0], rows, heading, descending ? -1 : 1);
    });
    heading.replaceChildren(button);
  }
  headings[0].setAttribute("aria-sort", "ascending");
}

function addFilter(box, rows) {
  const input = Object.assign(element("input"), { type: "search" });
  const count = element("span");
  count.setAttribute("role", "status");
  const caution = (row) => (row.matches(".flagged") ? " " + row.lastElementChild.textContent : "");
  const texts = rows.map((row) => folded(row.cells[0].textContent + caution(row)));
  const filter = () => {
    const words = folded(input.value).split(/\s+/);
    const kept = texts.map((text) => words.every((word) => text.includes(word)));
    rows.forEach((row, i) => row.classList.toggle("filtered", !kept[i]));
    count.textContent = `${PLAIN.format(kept.filter(Boolean).length)} of ${PLAIN.format(rows.length)} rows`;
  };
  input.addEventListener("input", filter);
  filter();
  const label = element("label", rows.some(caution) ? "Filter by name or caution" : "Filter by name");
  label.append(input);
  const controls = element("div", "", "filter");
  controls.append(label, count, element("span", "Click a heading to sort."));
  box.before(controls);
}

for (const box of document.querySelectorAll(".sortable")) {
  const table = box.firstElementChild;
  const rows = [...table.tBodies[0].rows];
  box.classList.add("scrolling");
  addSorting(table, rows);
  addFilter(box, rows);
}
