// For each kind of figure, a function from its data and its width to an ECharts option.
"use strict";

const CURVE_PARTS = 100000;
const MOST_LARGE_DOTS = 60;
const LEGEND = { top: 0, right: 16, selectedMode: false, itemWidth: 16, itemHeight: 9, itemGap: 18, textStyle: { fontSize: 11 } };

const kinds = {
  density(data, width) {
    const [from, step, lower, upper, masses, unit] = data.curve;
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
    return distribution(series, 1.04 * Math.max(...heights), data, width, unit);
  },

  bars(data, width) {
    const spikes = data.values.flatMap((x, i) => [[x, 0], [x, data.counts[i]], GAP]);
    const series = [line(spikes, colour("model"), { width: 4, opacity: 0.6 })];
    return distribution(series, 1.04 * Math.max(...data.counts), data, width);
  },

  precision({ labels, sizes, model, direct, unreliable, limit, top }) {
    // Sample sizes double along the axis, whose first step is kept for domains with no sample.
    const none = Math.floor(Math.log2(Math.min(...sizes.filter((n) => n > 0)))) - 1;
    const xs = labels.map((_, i) => (sizes.length === 0 ? i : sizes[i] > 0 ? Math.log2(sizes[i]) : none));
    const xAxis =
      sizes.length === 0
        ? axis("Domains, by direct CV; those with none come last", {
            min: -1,
            max: xs.length,
            nameGap: 8,
            axisTick: { show: false },
            axisLabel: { show: false },
          })
        : axis("Sample size", { min: Math.floor(xs[0]), max: Math.ceil(xs[xs.length - 1]), interval: 1 });
    xAxis.axisLabel.formatter = (x) => (x === none ? "0" : tick(2 ** x));
    const size = labels.length > MOST_LARGE_DOTS ? 5 : 7;
    const placed = (cvs) => xs.map((x, i) => [x, cvs[i] ?? "-", i]);
    const series = [guides({ yAxis: limit }), ...modelDots(placed(model), unreliable, "Model", size)];
    if (direct.some((cv) => cv !== null)) series.push(directDots(placed(direct), size));
    const max = Math.min(top, Math.ceil(10 * Math.max(1.05 * limit, ...model, ...direct)) / 10);
    const option = plot(xAxis, inUnit(axis("CV", { min: 0, max, splitNumber: 5, nameGap: 42 }), [100, "%"]), series);
    const percent = (cv) => (cv === null ? "none" : (100 * cv).toFixed(1) + (cv < top ? "%" : "% or more"));
    return {
      ...option,
      grid: { ...option.grid, top: 28 },
      legend: LEGEND,
      tooltip: tooltip(({ value }) => {
        const i = value[2];
        return `${labels[i]}\nModel: ${percent(model[i])}\nDirect: ${percent(direct[i])}`;
      }),
    };
  },

  residuals({ predictor, residual, limit, scale }) {
    const points = zip(predictor, residual);
    const series = [
      dots(
        points.filter(([, r]) => Math.abs(r) <= limit),
        colour("model"),
        { itemStyle: { opacity: 0.4 } },
      ),
      outliers(points.filter(([, r]) => Math.abs(r) > limit)),
      guides({ yAxis: -limit }, { yAxis: 0 }, { yAxis: limit }),
    ];
    const reach = Math.ceil(residual.reduce((most, r) => Math.max(most, Math.abs(r)), limit + 0.1) / 2) * 2;
    const yAxis = axis("Deleted residual", { min: -reach, max: reach, interval: reach / 2, nameGap: 28 });
    return plot(axis(`Deleted predictor, on the ${scale} scale`), yAxis, series);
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
    return plot(axis("Draw", { min: 0, max: length, splitNumber: 2 }), axis("", { splitNumber: 3 }), series);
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
