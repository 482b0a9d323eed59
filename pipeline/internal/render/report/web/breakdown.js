// The totals again: by scenario, by stage of the funnel, by region and by size.

/** @type {Record<string, [string, string]>} */
const funnelStages = {
  gross: ["Gross", "All the water, over all its fall"],
  technical: ["Technical", "What could be built, at any cost"],
  economic: ["Economic", "What pays, if constraints are ignored"],
  unconstrained: ["Unconstrained", "What pays and is clear of the constraints"],
  existing_dams: ["At existing dams", "In addition: head at dams with no listed plant, at any cost"],
  listed: ["All schemes", "At any return"],
  paying: ["Worth building", "The schemes that earn the hurdle rate"],
};

function showScenarios() {
  const { stop } = state;
  byId("scenarios").hidden = survey.scenarios.length < 2;
  const most = Math.max(...survey.scenarios.map((s) => s.sums.kw[stop]));
  const focused = byId("scenario-rows").contains(document.activeElement);
  byId("scenario-rows").replaceChildren(...survey.scenarios.map((s) => {
    const button = html("button", { type: "button", class: "link", title: s.description }, s.name);
    button.onclick = () => setScenario(s);
    const row = tableRow(button, whole(s.schemes[stop]), withBar(figure(s.sums.kw[stop] / 1e3), s.sums.kw[stop] / most),
      figure(s.sums.mwh[stop] / 1e3), money(s.sums.cost[stop]),
      s.publicCost === null ? "–" : money(s.publicCost) + (s.hurdle === stop ? "" : ` at ${hurdleText(s.hurdle)}`));
    if (s === state.scenario) row.setAttribute("aria-current", "true");
    return row;
  }));
  if (focused) byId("scenario-rows").querySelectorAll("button")[survey.scenarios.indexOf(state.scenario)].focus();
}

function showFunnel() {
  const stages = state.scenario.funnel;
  const most = Math.max(...stages.map((s) => s.mwh));
  say("funnel-note", `At this scenario’s own hurdle rate of ${hurdleText(state.scenario.hurdle)}. The slider does not change it.`);
  byId("funnel-rows").replaceChildren(...stages.map((s) => {
    const [title, meaning] = funnelStages[s.stage] ?? [s.stage, ""];
    return tableRow(html("span", {}, title, html("small", {}, meaning)), withBar(figure(s.mwh / 1e3), s.mwh / most), figure(s.kw / 1e3));
  }));
}

/**
 * @param {string} id
 * @param {Group[] | null | undefined} groups
 * @param {boolean} largestFirst
 */
function showGroups(id, groups, largestFirst) {
  byId(id).hidden = !groups?.length;
  const rows = (groups ?? []).map(({ name, cells }) => {
    const earning = (cells ?? []).filter(([level]) => level > state.stop);
    const [count, kw, mwh, cost] = [1, 2, 3, 4].map((column) => earning.reduce((sum, cell) => sum + cell[column], 0));
    return { name, count, kw, mwh, cost };
  });
  if (largestFirst) rows.sort((a, b) => b.kw - a.kw);
  const most = Math.max(...rows.map((r) => r.kw));
  byId(`${id}-rows`).replaceChildren(...rows.map((r) =>
    tableRow(r.name, whole(r.count), withBar(figure(r.kw / 1e3), r.kw / most), figure(r.mwh / 1e3), money(r.cost))));
}
