// The data that Go embeds, and the reader's choices. The script files share one scope.

/**
 * Sums over the schemes that earn at least each of Survey.rates.
 * @typedef {{kw: number[], mwh: number[], cost: number[]}} Sums
 *
 * @typedef {object} Scenario
 * @property {string} name
 * @property {string} description
 * @property {number} hurdle Index of its own hurdle rate in Survey.rates.
 * @property {number} count Schemes at any return.
 * @property {number[]} schemes Schemes that earn at least each rate.
 * @property {Sums} sums
 * @property {Sums | null} low Exceeded nine times in ten.
 * @property {Sums | null} high Exceeded one time in ten.
 * @property {[number, number][] | null} envelope Rate and kW, with the set chosen afresh at each rate.
 * @property {number | null} publicCost At its own hurdle rate.
 * @property {{stage: string, kw: number, mwh: number}[]} funnel
 * @property {string} detail A packed Detail; empty where the page had no room for it.
 *
 * @typedef {object} Scheme
 * @property {number} rank
 * @property {number} level How many of Survey.rates it earns.
 * @property {string} id
 * @property {string} [name]
 * @property {string} [region]
 * @property {string} [turbine]
 * @property {number} [units]
 * @property {number} head
 * @property {number} flow
 * @property {number} kw
 * @property {number} mwh
 * @property {number} cost
 * @property {number} [irr]
 * @property {number} [lcoe]
 * @property {number} [chance]
 * @property {number[]} [mwhRange]
 * @property {number[]} [irrRange]
 * @property {number[]} [place] Easting and northing of the intake.
 * @property {number[]} [path] The intake and then the reach, as steps on the map.
 * @property {number[]} [fdc] Flow at each of Survey.exceedances.
 * @property {number[]} costs The cost of each of Survey.components.
 * @property {string} [warnings]
 *
 * The schemes of a group, by level: each cell is level, count, kW, MWh and cost.
 * @typedef {{name: string, cells: number[][] | null}} Group
 * @typedef {{schemes: Scheme[], regions: Group[] | null, sizes: Group[]}} Detail
 *
 * Map coordinates are metres east and south of an origin. A box is left, top, right and bottom.
 * @typedef {{box: number[], relief: number[] | null, rivers: string}} Backdrop
 *
 * @typedef {object} Survey
 * @property {string} currency What goes before an amount.
 * @property {number[]} rates The stops of the slider.
 * @property {Scenario[]} scenarios
 * @property {string[]} components
 * @property {number[]} exceedances
 * @property {Backdrop | null} map
 */

/** @type {Survey} */
const survey = JSON.parse(byId("survey").textContent ?? "");

/** @type {{scenario: Scenario, stop: number, detail: Detail | null, selected: Scheme | null, below: boolean}} */
const state = {
  scenario: survey.scenarios[0],
  stop: survey.scenarios[0].hurdle,
  detail: null,
  selected: null,
  below: false,
};

/** @param {Scheme} scheme */
function clears(scheme) {
  return scheme.level > state.stop;
}

/** The listed schemes that the map and the table show. */
function shownSchemes() {
  const all = state.detail?.schemes ?? [];
  return state.below ? all : all.filter(clears);
}

/**
 * Reads JSON that was compressed with gzip and written as base64.
 * @param {string} packed
 */
function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
