// Draws each figure from the JSON beside it, and answers clicks, resizing and printing.
"use strict";

/** The viewBox lets the style sheet scale a drawing to the paper. */
function fit(chart) {
  chart.getDom().querySelector("svg").setAttribute("viewBox", `0 0 ${chart.getWidth()} ${chart.getHeight()}`);
}

/** A figure whose height depends on its data says so in its option. */
function draw(box, kind, data) {
  const { figureHeight, ...option } = kinds[kind](data, box.clientWidth);
  if (figureHeight) box.style.height = figureHeight + "px";
  const chart = echarts.init(box, null, { renderer: "svg" });
  chart.setOption(option);
  fit(chart);
  return chart;
}

/** The density behind a table's row, in a dialog. */
function showDensity(button) {
  const curve = JSON.parse(button.dataset.density);
  const heading = button.closest("article").querySelector("h3");
  const outside = 1 - curve[4].reduce((a, b) => a + b) / CURVE_PARTS;
  const remark = outside > 0.0005 ? ` Share of draws off the axis: ${(100 * outside).toFixed(1)}%.` : "";
  const caution = button.closest("tr.flagged")?.lastElementChild.textContent;
  const dialog = element("dialog");
  const close = element("button", "Close");
  const box = element("div", "", "chart");
  dialog.append(
    close,
    element("h4", heading.textContent),
    element("h4", button.textContent + (caution ? ` (${caution})` : "")),
    box,
    element("p", "The shaded part is the 95% interval." + remark, "note"),
  );
  document.body.append(dialog);
  dialog.showModal();
  const chart = draw(box, "density", { curve });
  close.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    chart.dispose();
    dialog.remove();
  });
}

const waiting = [...document.querySelectorAll("script[data-kind]")];
const charts = [];
const maps = [];

function drawNext() {
  const source = waiting.shift();
  const [box, data] = [source.previousElementSibling, JSON.parse(source.textContent)];
  if (source.dataset.kind === "map") maps.push(new MapPair(box, data));
  else charts.push({ box, kind: source.dataset.kind, data, chart: draw(box, source.dataset.kind, data) });
}

/** One figure at a time, so that the page can be read meanwhile. */
function drawInTurn() {
  if (waiting.length > 0) {
    setTimeout(drawInTurn);
    drawNext();
  }
}

for (const section of document.querySelectorAll("section")) {
  const link = element("a", section.firstElementChild.textContent);
  link.href = "#" + section.id;
  document.querySelector("nav").append(link);
}
document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-density]")) showDensity(target);
});
addEventListener("beforeprint", () => {
  while (waiting.length > 0) drawNext();
});
addEventListener("resize", () => {
  if (matchMedia("print").matches) return;
  maps.forEach((pair) => pair.resize());
  for (const each of charts.filter(({ box, chart }) => box.clientWidth !== chart.getWidth())) {
    each.chart.dispose();
    each.chart = draw(each.box, each.kind, each.data);
  }
});
setTimeout(drawInTurn);
