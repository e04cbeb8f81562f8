// Draws the report's figures from the JSON beside each. Users' labels reach the page only through
// textContent and SVG text nodes, never as markup or as ECharts templates.
(() => {
  "use strict";

  const palette = getComputedStyle(document.documentElement);
  const colour = (name) => palette.getPropertyValue("--" + name).trim();
  const CHAIN_COLOURS = ["#17578f", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
  const CURVE_PARTS = 100000;
  const MOST_NAMED_DOMAINS = 60;
  const LONGEST_LABEL = 24;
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
  function distribution(series, height, { mark, markLabel, tone = "ink" }, width) {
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
    return plot(axis("", { splitNumber: Math.max(2, Math.floor(width / 100)) }), hidden, series, { grid });
  }

  /** Keeps both ends of a long label, since either may be what tells it from its neighbours. */
  function shorten(label) {
    const letters = [...label.replace(/\s/g, " ")];
    const half = LONGEST_LABEL / 2;
    return (
      letters.length > LONGEST_LABEL ? [...letters.slice(0, half), "…", ...letters.slice(1 - half)] : letters
    ).join("");
  }

  function widthOf(label) {
    const pen = document.createElement("canvas").getContext("2d");
    pen.font = "11px " + palette.fontFamily;
    return pen.measureText(label).width;
  }

  /** Room for the labels of an axis that spans these values. */
  function axisWidth(values) {
    const finite = values.filter(Number.isFinite);
    const [least, greatest] = [Math.min(0, ...finite), Math.max(0, ...finite)];
    const range = Math.max(...finite) - Math.min(...finite) || 1;
    const step = 10 ** Math.floor(Math.log10(range) - 1);
    const widths = [least, greatest].map((end) =>
      widthOf(tick((Math.ceil(end / step / 10) * 10 + 5) * step)),
    );
    return 24 + Math.max(...widths);
  }

  /** Many points are drawn as one path, which is quick but cannot show overlap. */
  function outliers(data, more = {}) {
    return dots(data, colour("bad"), { symbolSize: 5, large: true, largeThreshold: 500, ...more });
  }

  const kinds = {
    density(data, width) {
      const [from, step, lower, upper, masses] = data.curve;
      const heights = masses.map((mass) => mass / CURVE_PARTS / step);
      const points = heights.map((height, i) => [from + i * step, height]);
      const at = (x) => {
        const i = Math.min(Math.floor((x - from) / step), heights.length - 2);
        return [x, heights[i] + ((x - from) / step - i) * (heights[i + 1] - heights[i])];
      };
      const inside = [at(lower), ...points.filter(([x]) => x > lower && x < upper), at(upper)];
      const series = [
        line(inside, colour("model"), { width: 0 }, { areaStyle: { opacity: 0.18 } }),
        line(points, colour("model"), { width: 1.8 }),
      ];
      return distribution(series, 1.04 * Math.max(...heights), data, width);
    },

    bars(data, width) {
      const spikes = data.values.flatMap((x, i) => [[x, 0], [x, data.counts[i]], GAP]);
      const series = [line(spikes, colour("model"), { width: 4, opacity: 0.6 })];
      return distribution(series, 1.04 * Math.max(...data.counts), data, width);
    },

    domains({ labels, tips, estimate, lower, upper, direct, margin, overall }, width) {
      const n = labels.length;
      const hasDirect = direct.some((value) => value !== null);
      const shift = hasDirect ? 0.17 : 0;
      const size = n > MOST_NAMED_DOMAINS ? 4 : 7;
      const points = (values, offset) => values.map((y, i) => [i + offset, y ?? "-"]);
      const bars = (ends, offset) =>
        ends.flatMap((pair, i) => (pair ? [[i + offset, pair[0]], [i + offset, pair[1]], GAP] : []));
      const directEnds = margin.map((m, i) => m !== null && [direct[i] - m, direct[i] + m]);
      const series = [
        line(bars(directEnds, shift), colour("direct"), { opacity: 0.55 }),
        line(bars(zip(lower, upper), -shift), colour("model"), { width: size / 3.5 }),
        dots(points(estimate, -shift), colour("model"), {
          name: "Model, with 95% interval",
          symbolSize: size,
          silent: false,
          itemStyle: { opacity: 1 },
        }),
      ];
      if (overall !== null) {
        const legend = { name: "Whole population", itemStyle: { opacity: 0 } };
        series.push(
          line(
            [
              [-1, overall],
              [n, overall],
            ],
            colour("muted"),
            { type: "dashed" },
            legend,
          ),
        );
      }
      if (hasDirect) {
        series.push(
          dots(points(direct, shift), colour("direct"), {
            name: "Direct",
            symbol: "diamond",
            symbolSize: size + 1,
            silent: false,
          }),
        );
      }
      const named = n <= MOST_NAMED_DOMAINS;
      const names = named ? labels.map(shorten) : [];
      const widest = Math.max(0, ...names.map(widthOf));
      const crowded = (n + 1) * (widest + 8) > 0.9 * width;
      const xAxis = axis(named ? "" : "Domains, from lowest to highest", {
        min: -1,
        max: n,
        interval: named ? 1 : n + 1,
        nameGap: 8,
        axisTick: { show: false },
        axisLabel: {
          show: named,
          color: colour("ink"),
          fontSize: 11,
          rotate: crowded ? 90 : 0,
          formatter: (i) => names[i] ?? "",
        },
      });
      const yAxis = axis("", { splitNumber: 5, splitLine: { lineStyle: { color: colour("wash") } } });
      // ECharts measures only some of many labels, so the room for them is set here.
      return plot(xAxis, yAxis, series, {
        grid: {
          left: axisWidth([...lower, ...upper, ...direct, ...directEnds.flat()]),
          right: 16,
          top: 28,
          bottom: crowded ? widest + 16 : 28,
        },
        legend: { top: 0, right: 16, selectedMode: false, itemHeight: 9, textStyle: { fontSize: 11 } },
        tooltip: tooltip(({ dataIndex }) => labels[dataIndex] + "\n" + tips[dataIndex]),
      });
    },

    residuals({ predictor, residual, outlierRows, limit }) {
      const points = zip(predictor, residual);
      const series = [
        dots(points.slice(outlierRows.length), colour("model"), { itemStyle: { opacity: 0.4 } }),
        outliers(points.slice(0, outlierRows.length), { silent: false }),
        guides({ yAxis: -limit }, { yAxis: 0 }, { yAxis: limit }),
      ];
      const reach = Math.ceil(residual.reduce((most, r) => Math.max(most, Math.abs(r)), limit + 0.1) / 2) * 2;
      const yAxis = axis("Deleted residual", { min: -reach, max: reach, interval: reach / 2, nameGap: 28 });
      return plot(axis("Deleted predictor, on the transformed scale"), yAxis, series, {
        tooltip: tooltip(
          ({ dataIndex }) => `Row ${outlierRows[dataIndex]}: ${residual[dataIndex].toFixed(2)}`,
        ),
      });
    },

    normal({ score, residual, bandScore, bandLower, bandUpper, limit }) {
      const points = zip(score, residual);
      const band = (values) => line(zip(bandScore, values), colour("muted"), { type: "dashed" });
      return plot(axis("Normal score"), axis("Deleted residual", { nameGap: 28 }), [
        dots(
          points.filter(([, r]) => Math.abs(r) <= limit),
          colour("model"),
          { large: true, largeThreshold: 200 },
        ),
        outliers(points.filter(([, r]) => Math.abs(r) > limit)),
        line(zip(bandScore, bandScore), colour("muted")),
        band(bandLower),
        band(bandUpper),
      ]);
    },

    trace({ draws, values, length }) {
      const series = values.map((chain, c) =>
        line(
          zip(
            draws[c].map((draw) => draw + 1),
            chain,
          ),
          chainColour(c),
          { width: chain.length > 200 ? 0.6 : 1.2, opacity: 0.7 },
        ),
      );
      return plot(
        axis("Draw", { min: 0, max: length, splitNumber: 2 }),
        axis("", { splitNumber: 3 }),
        series,
      );
    },

    ranks({ counts }) {
      const bins = counts[0].length;
      const steps = (chain) => [...chain, chain[bins - 1]].map((count, bin) => [(100 * bin) / bins, count]);
      const series = counts.map((chain, c) =>
        line(steps(chain), chainColour(c), { width: 1.2 }, { step: "end" }),
      );
      series.push(guides({ yAxis: counts[0].reduce((a, b) => a + b) / bins }));
      const xAxis = axis("Rank among all chains, %", { min: 0, max: 100, interval: 25 });
      return plot(xAxis, axis("", { min: 0, splitNumber: 3 }), series);
    },

    autocorrelation({ values }) {
      const spikes = values.flatMap((value, lag) => (value === null ? [] : [[lag, 0], [lag, value], GAP]));
      const least = Math.min(...values) < -0.5 ? -1 : -0.5;
      const series = [line(spikes, colour("model"), { width: 4 }, { clip: false }), guides({ yAxis: 0 })];
      const yAxis = axis("", { min: least, max: 1, interval: 0.5 });
      return plot(axis("Lag", { min: 0, minInterval: 1 }), yAxis, series);
    },
  };

  /** The viewBox lets the style sheet scale a drawing to the paper. */
  function fit(chart) {
    chart
      .getDom()
      .querySelector("svg")
      .setAttribute("viewBox", `0 0 ${chart.getWidth()} ${chart.getHeight()}`);
  }

  function draw(box, kind, data) {
    const chart = echarts.init(box, null, { renderer: "svg" });
    chart.setOption(kinds[kind](data, box.clientWidth));
    fit(chart);
    return chart;
  }

  /** The density behind a table's row, in a dialog. */
  function showDensity(button) {
    const curve = JSON.parse(button.dataset.density);
    let group = button.closest("tr");
    while (group && !group.matches(".group")) group = group.previousElementSibling;
    const heading = group ?? button.closest("article")?.querySelector("h3");
    const outside = 1 - curve[4].reduce((a, b) => a + b) / CURVE_PARTS;
    const remark = outside > 0.0005 ? ` Share of draws off the axis: ${(100 * outside).toFixed(1)}%.` : "";
    const dialog = element("dialog");
    const close = element("button", "Close");
    const box = element("div", "", "chart");
    dialog.append(
      close,
      element("h4", heading?.textContent ?? ""),
      element("h4", button.textContent),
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

  function drawNext() {
    const source = waiting.shift();
    charts.push(draw(source.previousElementSibling, source.dataset.kind, JSON.parse(source.textContent)));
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
    for (const chart of charts.filter((each) => each.getDom().clientWidth !== each.getWidth())) {
      chart.resize();
      fit(chart);
    }
  });
  setTimeout(drawInTurn);
})();
