// The axes, series and labels that figures are made of. Users' labels reach the page only through
// textContent and SVG text nodes, never as markup or as ECharts templates.
"use strict";

const palette = getComputedStyle(document.documentElement);
const colour = (name) => palette.getPropertyValue("--" + name).trim();
const CHAIN_COLOURS = ["#17578f", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
const PLAIN = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 12 });
const COMPACT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 12, notation: "compact" });
const GAP = ["-", "-"];

const zip = (xs, ys) => xs.map((x, i) => [x, ys[i]]);
const chainColour = (chain) => CHAIN_COLOURS[chain % CHAIN_COLOURS.length];

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function tick(value) {
  const short = Number(value.toPrecision(12)) + 0;
  const size = Math.abs(short);
  return size !== 0 && (size < 1e-4 || size >= 1e15)
    ? short.toExponential()
    : (size < 1e6 ? PLAIN : COMPACT).format(short);
}

/** An axis of percentages shows its values times a factor, with a symbol such as "%". */
function inUnit(plain, [factor, symbol] = [1, ""]) {
  const formatter = (value) => tick(factor * value) + symbol;
  return { ...plain, axisLabel: { ...plain.axisLabel, formatter } };
}

function axis(name, more = {}) {
  return {
    type: "value",
    scale: true,
    name,
    nameLocation: "middle",
    nameGap: 24,
    nameTextStyle: { color: colour("muted"), fontSize: 11 },
    splitNumber: 4,
    axisLine: { show: true, onZero: false, lineStyle: { color: "#aab4bf" } },
    axisTick: { show: true },
    axisLabel: {
      color: colour("muted"),
      fontSize: 11,
      hideOverlap: true,
      padding: [0, 3],
      formatter: tick,
    },
    splitLine: { show: false },
    ...more,
  };
}

function plot(xAxis, yAxis, series, more = {}) {
  return {
    animation: false,
    textStyle: { fontFamily: palette.fontFamily },
    grid: {
      left: yAxis.name ? 22 : 4,
      right: 22,
      top: 18,
      bottom: xAxis.name ? 20 : 4,
      containLabel: true,
    },
    xAxis,
    yAxis,
    series,
    ...more,
  };
}

function line(data, color, style = {}, more = {}) {
  const lineStyle = { color, width: 1, ...style };
  return { type: "line", data, color, lineStyle, showSymbol: false, silent: true, ...more };
}

function dots(data, color, more = {}) {
  return { type: "scatter", data, color, symbolSize: 4, progressive: 0, silent: true, ...more };
}

/** The model's estimates, of which the unreliable ones are hollow. Each point ends with its place. */
function modelDots(points, unreliable, name, symbolSize) {
  const marked = new Set(unreliable);
  const hollow = { opacity: 1, color: "#fff", borderColor: colour("model"), borderWidth: 1.2 };
  return [
    [false, { name, symbolSize, itemStyle: { opacity: 1 } }],
    [true, { name: "Unreliable", symbolSize: symbolSize + 1, itemStyle: hollow }],
  ]
    .map(([isMarked, style]) => {
      const some = points.filter((point) => marked.has(point[2]) === isMarked);
      return dots(some, colour("model"), { silent: false, z: 3, ...style });
    })
    .filter(({ data }) => data.length > 0);
}

function directDots(points, size) {
  return dots(points, colour("direct"), { name: "Direct", symbol: "diamond", symbolSize: size + 1, silent: false });
}

/** Dashed lines across the plot, such as { yAxis: 3 }. */
function guides(...data) {
  const lineStyle = { color: colour("muted"), type: "dashed", width: 1 };
  const markLine = { data, lineStyle, silent: true, symbol: "none", precision: -1, label: { show: false } };
  return line([], colour("muted"), {}, { markLine });
}

function tooltip(textOf) {
  return { confine: true, formatter: (point) => element("div", textOf(point), "tip") };
}

/** A distribution, with a labelled upright line if the data name a value to mark. */
function distribution(series, height, { mark, markLabel, tone = "ink" }, width, unit) {
  if (Number.isFinite(mark)) {
    const label = {
      show: true,
      position: "top",
      distance: 2,
      fontSize: 11,
      color: colour(tone),
      formatter: () => markLabel,
    };
    series.push(
      line(
        [
          [mark, 0],
          [mark, height],
        ],
        colour(tone),
        { type: "dashed", width: 1.4 },
      ),
      dots([[mark, height]], colour(tone), { symbolSize: 1, label }),
    );
  }
  const hidden = axis("", { show: false, min: 0, max: height, axisLabel: { show: false } });
  const grid = { left: 32, right: 32, top: 18, bottom: 24 };
  const values = axis("", { splitNumber: Math.max(2, Math.floor(width / 100)) });
  return plot(inUnit(values, unit), hidden, series, { grid });
}

const ruler = document.createElement("canvas").getContext("2d");

function widthOf(label, fontSize) {
  ruler.font = `${fontSize}px ${palette.fontFamily}`;
  return ruler.measureText(label).width;
}

/** Many points are drawn as one path, which is quick but cannot show overlap. */
function outliers(data) {
  return dots(data, colour("bad"), { symbolSize: 5, large: true, largeThreshold: 500 });
}
