// The figure of domains: a named row for each, in one column or in two with the same axis.
"use strict";

const ROW_HEIGHT = 18;
const NAME_SIZE = 13;
const COLUMN_GAP = 28;
const LEAST_COLUMN_WIDTH = 320;
/** Room for the legend, for a column's heading, and for its axis. */
const [LEGEND_ROOM, HEADING_ROOM, AXIS_ROOM] = [26, 22, 46];

/** Keeps both ends of a long name, since either may be what tells it from its neighbours. */
function shorten(label, room) {
  const letters = [...label.replace(/\s/g, " ")];
  let text = letters.join("");
  for (let kept = Math.min(letters.length - 1, 80); kept > 2 && widthOf(text, NAME_SIZE) > room; kept--) {
    text = [...letters.slice(0, Math.ceil(kept / 2)), "…", ...letters.slice(-Math.floor(kept / 2))].join("");
  }
  return text;
}

/** The marks of the domains at some places, which run down from row 0. */
function domainSeries(data, places) {
  const { estimate, lower, upper, unreliable, unadjusted, direct, directLower, directUpper, overall, noChange } = data;
  const has = (values) => values.some((value) => value !== null);
  const shift = has(direct) ? 0.15 : 0;
  const points = (values, offset) => places.map((i, row) => [values[i] ?? "-", row + offset, i]);
  const bars = (from, to, offset) =>
    places.flatMap((i, row) => (from[i] === null ? [] : [[from[i], row + offset], [to[i], row + offset], GAP]));
  const upright = (x, name, style) =>
    line([[x, -1], [x, places.length]], colour("muted"), style, { name, itemStyle: { opacity: 0 } });
  const series = [
    line(bars(directLower, directUpper, shift), colour("direct"), { opacity: 0.55 }),
    line(bars(lower, upper, -shift), colour("model"), { width: 2 }),
    ...modelDots(points(estimate, -shift), unreliable, "Estimate, with 95% interval", 7),
  ];
  if (has(unadjusted)) {
    const stroke = { name: "Unadjusted", symbol: "path://M0 0h1v8H0z", symbolKeepAspect: true, symbolSize: 11, z: 4 };
    series.push(dots(points(unadjusted, -shift), colour("ink"), stroke));
  }
  if (has(direct)) series.push(directDots(points(direct, shift), 7));
  if (overall !== null) series.push(upright(overall, "Whole population", { type: "dashed" }));
  if (noChange !== null) series.push(upright(noChange, "No change", {}));
  return series;
}

/** The least and the greatest value of all columns, with a margin. */
function spanOf({ estimate, lower, upper, unadjusted, direct, directLower, directUpper, overall, noChange }) {
  const all = [estimate, lower, upper, unadjusted, direct, directLower, directUpper, overall, noChange];
  const finite = all.flat().filter(Number.isFinite);
  const [least, greatest] = [Math.min(...finite), Math.max(...finite)];
  const margin = 0.03 * (greatest - least || Math.abs(least) || 1);
  return { min: least - margin, max: greatest + margin };
}

kinds.domains = (data, width) => {
  const { labels, columns, tips } = data;
  const across = width >= columns.length * LEAST_COLUMN_WIDTH ? columns.length : 1;
  const columnWidth = (width - (across - 1) * COLUMN_GAP) / across;
  const names = labels.map((label) => shorten(label, 0.48 * columnWidth));
  const nameWidth = Math.max(...names.map((name) => widthOf(name, NAME_SIZE))) + 12;
  const rows = Math.ceil(labels.length / columns.length);
  const height = (rows + 1) * ROW_HEIGHT;
  const headingRoom = columns.length > 1 ? HEADING_ROOM : 0;
  const legendRoom = LEGEND_ROOM * Math.ceil(640 / width);
  const columnHeight = headingRoom + height + AXIS_ROOM;
  const option = plot([], [], [], {
    grid: [],
    legend: { ...LEGEND, textStyle: { fontSize: 12 } },
    tooltip: tooltip(({ value }) => labels[value[2]] + "\n" + tips[value[2]]),
    figureHeight: legendRoom + (columns.length / across) * columnHeight,
  });
  columns.forEach((heading, c) => {
    const places = [...labels.keys()].slice(c * rows, (c + 1) * rows);
    const plotWidth = columnWidth - nameWidth - 16;
    option.grid.push({
      left: (c % across) * (columnWidth + COLUMN_GAP) + nameWidth,
      top: legendRoom + Math.floor(c / across) * columnHeight + headingRoom,
      width: plotWidth,
      height,
    });
    const faint = { show: true, lineStyle: { color: "#e8edf2" } };
    const values = axis(data.axis, {
      ...spanOf(data),
      gridIndex: c,
      nameGap: 26,
      nameTextStyle: { color: colour("muted"), fontSize: 12 },
      splitNumber: Math.max(4, Math.floor(plotWidth / 110)),
      splitLine: faint,
    });
    Object.assign(values.axisLabel, { fontSize: 12, showMinLabel: false, showMaxLabel: false });
    option.xAxis.push(inUnit(values, data.unit));
    option.yAxis.push(
      axis(heading, {
        gridIndex: c,
        inverse: true,
        min: -1,
        max: rows,
        interval: 1,
        nameLocation: "start",
        nameGap: 6,
        nameTextStyle: { color: colour("ink"), fontSize: 12, fontWeight: 600, align: "left" },
        axisLine: { show: false, onZero: false },
        axisTick: { show: false },
        splitLine: faint,
        axisLabel: { color: colour("ink"), fontSize: NAME_SIZE, formatter: (row) => names[places[row]] ?? "" },
      }),
    );
    option.series.push(...domainSeries(data, places).map((each) => ({ ...each, xAxisIndex: c, yAxisIndex: c })));
  });
  return option;
};
