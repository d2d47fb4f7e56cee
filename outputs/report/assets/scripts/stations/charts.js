// A station's record year by year, and its fit on Gumbel paper.

const CHART = { width: 320, height: 190, left: 44, right: 310, top: 10, bottom: 158 };
const PERIOD_TICKS = [1.1, 2, 5, 10, 50, 200, 1000];

const gumbel = (period) => -Math.log(-Math.log(1 - 1 / period));
const linear =
  ([low, high], from, to) =>
  (value) =>
    from + ((value - low) / (high - low)) * (to - from);

function padded(values, share) {
  const [low, high] = extent(values);
  const margin = share * (high - low) || Math.abs(low) / 10 || 1;
  return [low - margin, high + margin];
}

/** Axes with their rules; `draw` adds the marks, given the two scales. */
function chart({ label, across, ticks, axis, values }, draw) {
  const up = padded(values, 0.07);
  const [x, y] = [linear(across, CHART.left, CHART.right), linear(up, CHART.bottom, CHART.top)];
  const text = (at, anchor, words) => svg("text", { ...at, "text-anchor": anchor }, words);
  const rule = (x1, y1, x2, y2) => svg("line", { class: "rule", x1, y1, x2, y2 });
  const levels = multiples(roundStep((up[1] - up[0]) / 6), ...up).map((value) => [
    rule(CHART.left, y(value), CHART.right, y(value)),
    text({ x: CHART.left - 5, y: y(value) + 3 }, "end", number(value)),
  ]);
  const columns = ticks.map(([value, words]) => [
    rule(x(value), CHART.top, x(value), CHART.bottom),
    text({ x: x(value), y: CHART.bottom + 13 }, "middle", words),
  ]);
  const name = text({ x: (CHART.left + CHART.right) / 2, y: CHART.height - 5 }, "middle", axis);
  const box = { class: "chart", viewBox: `0 0 ${CHART.width} ${CHART.height}`, role: "img", "aria-label": label };
  return html("figure", {}, html("h4", {}, label), svg("svg", box, levels, columns, name, draw(x, y)));
}

const blockName = ({ year, month }) => number(year) + (month ? `-${String(month).padStart(2, "0")}` : "");

/** Ready-made maxima may come without years; those are numbered instead. */
const numbered = (maxima) =>
  maxima.every((block) => Number.isFinite(block.year))
    ? maxima
    : maxima.map((block, k) => ({ ...block, year: k + 1, isUndated: true }));

function mark(block, cx, cy, count) {
  const tip = svg("title", {}, `${blockName(block)}: ${number(block.value)}`);
  return svg("circle", { class: "mark", cx, cy, r: count > 120 ? 1.3 : 2.1 }, tip);
}

function seriesChart(load, maxima, dropped) {
  const when = ({ year, month }) => year + (month ? (month - 0.5) / 12 : 0);
  const across = padded([...maxima, ...dropped].map(when), 0.03);
  const years = multiples(Math.max(roundStep((across[1] - across[0]) / 6), 1), ...across);
  const blocks = maxima[0].month ? "Monthly" : "Yearly";
  const layout = {
    label: `${blocks} ${load.is_minimum ? "minima" : "maxima"}, ${load.unit}`,
    across,
    ticks: years.map((year) => [year, String(year)]),
    axis: maxima[0].isUndated ? "Order in the file" : `Year${dropped.length ? " (▲ left out)" : ""}`,
    values: maxima.map((block) => block.value),
  };
  const foot = (y) => (load.is_minimum ? CHART.top : Math.min(y(Math.min(0, ...layout.values)), CHART.bottom));
  return chart(layout, (x, y) => [
    maxima.map((block) => [
      svg("path", { class: "stem", d: `M${x(when(block))} ${foot(y)}V${y(block.value)}` }),
      mark(block, x(when(block)), y(block.value), maxima.length),
    ]),
    dropped
      .filter((block) => Number.isFinite(block.year))
      .map((block) => {
        const tip = svg("title", {}, `${blockName(block)}: ${block.reason}`);
        return svg("path", { class: "dropped", d: `M${x(when(block))} ${CHART.bottom - 6}l3 6h-6z` }, tip);
      }),
  ]);
}

/** Each block at its Gringorten plotting position, as the Gumbel variate of the annual extreme. */
function plotted(load, maxima) {
  const sorted = [...maxima].sort((a, b) => (a.value - b.value) * (load.is_minimum ? -1 : 1));
  const variate = (block, rank) =>
    -Math.log(-(block.month ? 12 : 1) * Math.log((rank + 0.56) / (sorted.length + 0.12)));
  return sorted.map((block, rank) => ({ ...block, variate: variate(block, rank) }));
}

function fitChart(load, maxima, curve, levels) {
  const points = plotted(load, maxima).filter((point) => point.variate >= gumbel(run.curve_periods[0]) - 0.5);
  const line = run.curve_periods
    .map((period, k) => [gumbel(period), curve[`level_${k}`]])
    .filter(([, value]) => Number.isFinite(value));
  const across = padded([...run.curve_periods.map(gumbel), ...points.map((point) => point.variate)], 0.03);
  const isShown = (period) => gumbel(period) > across[0] && gumbel(period) < across[1];
  const bars = levels.filter((row) => isShown(row.return_period_years) && Number.isFinite(row.lower + row.upper));
  const layout = {
    label: `Fit with 95 % intervals, ${load.unit}`,
    across,
    ticks: PERIOD_TICKS.filter(isShown).map((period) => [gumbel(period), String(period)]),
    axis: "Return period, years",
    values: [...points.map((p) => p.value), ...line.map((p) => p[1]), ...bars.flatMap((b) => [b.lower, b.upper])],
  };
  return chart(layout, (x, y) => [
    bars.map(({ return_period_years: period, lower, upper }) =>
      svg("path", { class: "interval", d: `M${x(gumbel(period))} ${y(lower)}V${y(upper)}` }),
    ),
    svg("polyline", { class: "level", points: line.map(([at, value]) => `${x(at)},${y(value)}`).join(" ") }),
    points.map((point) => mark(point, x(point.variate), y(point.value), points.length)),
  ]);
}
