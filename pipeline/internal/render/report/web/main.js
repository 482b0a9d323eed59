// Wiring: the slider, the picker and the selection drive everything else.

const surveyMap = survey.map && new SurveyMap(survey.map);
const groundLoaded = surveyMap?.load();

function showAll() {
  const { scenario, detail } = state;
  field("hurdle").value = String(state.stop);
  field("hurdle").setAttribute("aria-valuetext", hurdleText());
  field("picker").value = String(survey.scenarios.indexOf(scenario));
  for (const element of document.querySelectorAll(".hurdle-text")) element.textContent = hurdleText();
  showAnswer();
  showScenarios();
  showFunnel();
  showGroups("regions", detail?.regions, true);
  showGroups("sizes", detail?.sizes, false);
  showTable();
  showScheme();
  surveyMap?.redraw();

  const listed = detail?.schemes.length ?? 0;
  let omitted = "";
  if (!scenario.detail && scenario.count > 0) {
    omitted = "To keep this file small, it has no list, map or breakdown of this scenario’s schemes.";
  } else if (detail && listed < scenario.count) {
    omitted = `To keep this file small, it lists only the best ${whole(listed)} of this scenario’s ${counted(scenario.count, "scheme")}.`;
  }
  say("omitted", omitted && `${omitted} Every total counts them all, and schemes.csv lists them all.`);
}

/** @param {number} stop */
function setStop(stop) {
  if (stop === state.stop) return;
  state.stop = stop;
  showAll();
}

/** @param {Scheme | null} scheme */
function select(scheme) {
  state.selected = scheme;
  showScheme();
  markSelectedRow();
  surveyMap?.redraw();
}

/** @param {Scenario} scenario */
async function setScenario(scenario) {
  document.body.setAttribute("aria-busy", "true");
  const selectedID = state.selected?.id;
  // A rate that the reader has not touched follows the scenario.
  if (state.stop === state.scenario.hurdle) state.stop = scenario.hurdle;
  state.scenario = scenario;
  /** @type {Detail | null} */
  const detail = scenario.detail ? await unpack(scenario.detail) : null;
  if (state.scenario !== scenario) return;
  state.detail = detail;
  state.selected = detail?.schemes.find((s) => s.id === selectedID) ?? detail?.schemes[0] ?? null;
  showAll();
  await groundLoaded;
  document.body.setAttribute("aria-busy", "false");
}

function start() {
  field("hurdle").max = String(survey.rates.length - 1);
  field("hurdle").oninput = () => setStop(Number(field("hurdle").value));
  field("picker").replaceChildren(...survey.scenarios.map((s, i) => html("option", { value: i }, s.name)));
  field("picker").onchange = () => setScenario(survey.scenarios[Number(field("picker").value)]);
  field("below").checked = false;
  field("below").onchange = () => {
    state.below = field("below").checked;
    showAll();
  };
  startTable();
  let width = 0;
  new ResizeObserver(([entry]) => {
    if (entry.contentRect.width === width) return;
    width = entry.contentRect.width;
    requestAnimationFrame(showCurve);
  }).observe(byId("curve"));
  showAnswer();
  setScenario(state.scenario);
}

start();
