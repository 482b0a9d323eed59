// The opening: the totals at the hurdle rate, and the curve of capacity against return.

// The set of Okabe and Ito (2008). Later scenarios repeat it dashed.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
// In a crowd, only the first scenario and the chosen one have a colour.
const namedScenarios = survey.scenarios.length > 2 * palette.length ? 1 : survey.scenarios.length;

function showAnswer() {
  const { scenario, stop } = state;
  const count = scenario.schemes[stop];
  byId("lede").replaceChildren(
    html("strong", {}, count === 0 ? "No scheme" : counted(count, "scheme")),
    " would earn a return of at least ",
    html("strong", {}, hurdleText()),
    " a year.",
  );
  say("scenario-note", scenario.description);

  const [costSize, costWord] = moneyUnit(scenario.sums.cost[stop]);
  /** @type {[keyof Sums, number, string, string][]} */
  const measures = [["kw", 1e3, "", "MW"], ["mwh", 1e3, "", "GWh a year"], ["cost", costSize, survey.currency, costWord]];
  for (const [measure, size, prefix, unit] of measures) {
    /** @param {Sums} sums */
    const text = (sums) => prefix + figure(sums[measure][stop] / size);
    byId(`total-${measure}`).replaceChildren(text(scenario.sums), " ", html("small", {}, unit));
    say(`range-${measure}`, scenario.low && scenario.high ? `Likely range ${text(scenario.low)} to ${text(scenario.high)} ${unit}` : "");
  }
  const liesAbove = scenario.low && scenario.low.kw[stop] > scenario.sums.kw[stop];
  const whyAbove = liesAbove ? " It lies above the total because many schemes just miss the rate, and some will prove better than their estimates." : "";
  say("range-note", scenario.low
    ? "The likely range holds eight in ten of the outcomes, allowing for errors in flows and costs but not in prices." + whyAbove
    : "These are central estimates: no range was computed for this scenario.");
  showCurve();
}

/** @param {Scenario} scenario */
function scenarioPen(scenario) {
  const i = survey.scenarios.indexOf(scenario);
  if (i >= namedScenarios) return { stroke: scenario === state.scenario ? palette[1] : "#c3cacd", "stroke-dasharray": "none" };
  return { stroke: palette[i % palette.length], "stroke-dasharray": i < palette.length ? "none" : "6 3" };
}

function showCurve() {
  const { scenario, stop } = state;
  const { rates, scenarios } = survey;
  /** @param {Sums} sums */
  const points = (sums) => sums.kw.map((kw, i) => [100 * rates[i], kw / 1e3]);
  const envelope = (scenario.envelope ?? []).filter(([rate]) => rate >= 0 && rate <= rates[rates.length - 1]).map(([rate, kw]) => [100 * rate, kw / 1e3]);
  const width = Math.max(320, byId("curve").clientWidth);
  const mw = scenario.sums.kw[stop] / 1e3;
  const plot = new Plot(
    width,
    Math.min(420, Math.max(280, width * 0.6)),
    { label: "Internal rate of return, at least (% a year)", max: 100 * rates[rates.length - 1] },
    { label: "Cumulative capacity (MW)", max: Math.max(...scenarios.map((s) => Math.max(s.sums.kw[0], s.high?.kw[0] ?? 0) / 1e3), ...envelope.map((p) => p[1])) },
    `Capacity against rate of return. ${figure(mw)} MW earns at least ${hurdleText()}.`,
  );

  const pen = scenarioPen(scenario);
  const hurdle = 100 * rates[stop];
  for (const other of scenarios.filter((s) => s !== scenario).reverse()) {
    plot.line(points(other.sums), { class: survey.scenarios.indexOf(other) < namedScenarios ? "other" : "crowd", ...scenarioPen(other) }).append(svg("title", {}, other.name));
  }
  if (scenario.low && scenario.high) {
    plot.line([...points(scenario.low), ...points(scenario.high).reverse()], { class: "band", fill: pen.stroke });
  }
  if (envelope.length > 1) plot.line(envelope, { class: "envelope" });
  plot.line(points(scenario.sums), { class: "chosen", ...pen });
  plot.line([[hurdle, 0], [hurdle, plot.yMax]], { class: "hurdle" });
  plot.element.append(svg("circle", { cx: plot.x(hurdle), cy: plot.y(mw), r: 6, fill: pen.stroke, class: "marker" }));
  const onLeft = plot.x(hurdle) > width - 160;
  plot.text(plot.x(hurdle) + (onLeft ? -11 : 11), plot.y(mw) - 10, `${figure(mw)} MW at ${hurdleText()}`, onLeft ? "callout end" : "callout");

  const figureBox = byId("curve");
  figureBox.replaceChildren(plot.element);
  figureBox.onpointerdown = figureBox.onpointermove = (event) => {
    if (event.buttons !== 1) return;
    const x = event.clientX - figureBox.getBoundingClientRect().left;
    const distances = rates.map((rate) => Math.abs(plot.x(100 * rate) - x));
    setStop(distances.indexOf(Math.min(...distances)));
  };

  /**
   * @param {Attributes} stroke
   * @param {string} text
   */
  const key = (stroke, text) =>
    html("li", {}, svg("svg", { viewBox: "0 0 22 12", "aria-hidden": "true" }, svg("path", { d: "M0 6H22", "stroke-width": 3, ...stroke })), html("span", {}, text));
  const named = scenarios.filter((s, i) => scenarios.length > 1 && (i < namedScenarios || s === scenario));
  const keys = named.map((s) => key(scenarioPen(s), s.name));
  if (scenarios.length > namedScenarios) keys.push(key({ stroke: "#c3cacd" }, "other scenarios"));
  if (scenario.low) keys.push(key({ stroke: pen.stroke, "stroke-width": 12, opacity: 0.2 }, "likely range"));
  if (envelope.length > 1) keys.push(key({ class: "envelope" }, "if sites were laid out afresh for each rate"));
  byId("curve-key").replaceChildren(...keys);
}
