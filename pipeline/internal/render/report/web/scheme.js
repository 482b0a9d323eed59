// The card of one scheme: its figures, its river's duration curve and its costs.

function showScheme() {
  const scheme = state.selected;
  byId("card").hidden = scheme === null;
  if (scheme === null) return;
  say("card-rank", [`Rank ${whole(scheme.rank)}`, scheme.region, scheme.name && `site ${scheme.id}`, !clears(scheme) && "below the hurdle rate"].filter(Boolean).join(" · "));
  say("card-name", schemeName(scheme));
  say("card-warnings", scheme.warnings ? `To check: ${scheme.warnings}` : "");

  /**
   * @param {string} title
   * @param {string} value
   * @param {string} [note]
   */
  const fact = (title, value, note = "") => html("div", {}, html("dt", {}, title), html("dd", {}, value, html("small", {}, note)));
  byId("card-facts").replaceChildren(
    fact("Capacity", `${figure(scheme.kw)} kW`, scheme.turbine ? `${scheme.units ?? 1} × ${scheme.turbine}` : ""),
    fact("Energy a year", `${figure(scheme.mwh)} MWh`, scheme.mwhRange?.map(figure).join(" to ")),
    fact("Return", percent(scheme.irr), scheme.irrRange?.map(percent).join(" to ")),
    fact("Head", `${figure(scheme.head)} m`),
    fact("Design flow", `${figure(scheme.flow)} m³/s`),
    fact("Investment", money(scheme.cost)),
  );
  say("card-place", [
    scheme.place && `Intake at ${scheme.place.join(", ")}.`,
    scheme.mwhRange && "Small figures are likely ranges.",
    scheme.chance !== undefined && `It earns ${hurdleText(state.scenario.hurdle)} in ${whole(100 * scheme.chance)}% of the simulated outcomes.`,
  ].filter(Boolean).join(" "));
  byId("card-fdc").replaceChildren(scheme.fdc ? durationCurve(scheme.fdc, scheme.flow) : "");
  byId("card-costs").replaceChildren(...costRows(scheme));
}

/**
 * @param {number[]} flows
 * @param {number} designFlow
 */
function durationCurve(flows, designFlow) {
  const all = flows.map((flow, i) => [100 * survey.exceedances[i], flow]);
  // Floods would flatten the part of the curve that a turbine uses, so they run off the top.
  const top = Math.max(1.3 * designFlow, all.find(([time]) => time >= 5)?.[1] ?? 0);
  const plot = new Plot(360, 180, { label: "Time the flow is exceeded (%)", max: 100, ticks: 5 }, { label: "River flow (m³/s)", max: top, ticks: 4 },
    `Flow duration curve, with the design flow of ${figure(designFlow)} cubic metres a second.`);
  const first = all.findIndex(([, flow]) => flow <= plot.yMax);
  const points = all.slice(first);
  if (first > 0) {
    const [[x0, y0], [x1, y1]] = [all[first - 1], all[first]];
    points.unshift([x0 + ((x1 - x0) * (y0 - plot.yMax)) / (y0 - y1), plot.yMax]);
  }
  plot.line([[0, 0], [0, points[0][1]], ...points, [100, 0]], { class: "band", fill: palette[0] });
  plot.line(points, { class: "chosen", stroke: palette[0] });
  plot.line([[0, designFlow], [100, designFlow]], { class: "hurdle" });
  plot.text(plot.right, plot.y(designFlow) - 5, "design flow", "tick end");
  return plot.element;
}

/** @param {Scheme} scheme */
function costRows(scheme) {
  const largest = 6;
  const parts = scheme.costs.map((cost, i) => ({ name: survey.components[i], cost })).filter((part) => part.cost > 0);
  parts.sort((a, b) => b.cost - a.cost);
  if (parts.length > largest + 1) {
    const rest = parts.splice(largest);
    parts.push({ name: `${rest.length} smaller items`, cost: rest.reduce((sum, part) => sum + part.cost, 0) });
  }
  const most = Math.max(...parts.map((part) => part.cost));
  return parts.map((part) => tableRow(part.name, withBar(`${whole((100 * part.cost) / scheme.cost)}%`, part.cost / most), money(part.cost)));
}
