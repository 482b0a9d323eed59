// The ranked table, with its sort, search and pages.

const pageRows = 20;

/** @type {{title: string, unit: string, value: (s: Scheme) => number | string | undefined, text?: (s: Scheme) => string, words?: boolean}[]} */
const tableColumns = [
  { title: "Rank", unit: "", value: (s) => s.rank },
  { title: "Scheme", unit: "", value: schemeName, words: true },
  { title: "Region", unit: "", value: (s) => s.region, words: true },
  { title: "Turbine", unit: "", value: (s) => s.turbine, words: true },
  { title: "Head", unit: "m", value: (s) => s.head, text: (s) => tenths(s.head) },
  { title: "Capacity", unit: "kW", value: (s) => s.kw },
  { title: "Energy", unit: "MWh a year", value: (s) => s.mwh },
  { title: "Investment", unit: `${survey.currency.trim()} thousand`, value: (s) => s.cost / 1e3 },
  { title: "Levelised cost", unit: `${survey.currency.trim()}/MWh`, value: (s) => s.lcoe, text: (s) => tenths(s.lcoe) },
  { title: "Return", unit: "IRR", value: (s) => s.irr, text: (s) => percent(s.irr) },
];

/** @type {{column: number, direction: number, page: number, rows: Scheme[]}} */
const listing = { column: 0, direction: 1, page: 0, rows: [] };

const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/**
 * Folds case and accents, so that "glyndwr" finds "Glyndŵr".
 * @param {string} text
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function startTable() {
  byId("table-head").replaceChildren(...tableColumns.map((column, i) => {
    const button = html("button", { type: "button" }, html("span", {}, column.title), html("small", {}, column.unit || "\u00a0"));
    button.onclick = () => {
      listing.direction = listing.column === i ? -listing.direction : i === 0 || column.words ? 1 : -1;
      listing.column = i;
      showTable();
    };
    return html("th", { scope: "col", class: column.words ? "words" : "" }, button);
  }));
  field("search").oninput = showTable;
  byId("previous").onclick = () => showPage(listing.page - 1);
  byId("next").onclick = () => showPage(listing.page + 1);
}

function showTable() {
  const words = folded(field("search").value).split(/\s+/).filter(Boolean);
  // A search looks at every listed scheme, whatever its return.
  listing.rows = words.length === 0 ? [...shownSchemes()] : (state.detail?.schemes ?? []).filter((s) => {
    const text = folded([s.id, s.name, s.region, s.turbine].join(" "));
    return words.every((word) => text.includes(word));
  });
  const { value } = tableColumns[listing.column];
  listing.rows.sort((first, second) => {
    const [a, b] = [value(first), value(second)];
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return listing.direction * (typeof a === "string" ? collator.compare(a, String(b)) : a - Number(b));
  });
  [...byId("table-head").children].forEach((heading, i) => {
    heading.setAttribute("aria-sort", i !== listing.column ? "none" : listing.direction > 0 ? "ascending" : "descending");
  });
  byId("table").classList.toggle("no-regions", !state.detail?.regions);
  showPage(0);
}

/** @param {number} page */
function showPage(page) {
  const { rows } = listing;
  const lastPage = Math.max(0, Math.ceil(rows.length / pageRows) - 1);
  listing.page = Math.min(Math.max(page, 0), lastPage);
  const first = listing.page * pageRows;
  const shown = rows.slice(first, first + pageRows);
  byId("table-rows").replaceChildren(...shown.map(schemeRow));
  markSelectedRow();
  say("table-count", rows.length === 0 ? "No scheme matches." : `${whole(first + 1)} to ${whole(first + shown.length)} of ${counted(rows.length, "scheme")}`);
  // Not the disabled attribute, which would drop the keyboard's focus.
  byId("previous").setAttribute("aria-disabled", String(listing.page === 0));
  byId("next").setAttribute("aria-disabled", String(listing.page === lastPage));
}

/** @param {Scheme} scheme */
function schemeRow(scheme) {
  const row = html("tr", { class: clears(scheme) ? "" : "below" }, ...tableColumns.map((column) => {
    const value = column.value(scheme);
    const text = column.text?.(scheme) ?? (typeof value === "number" ? whole(value) : value ?? "–");
    if (column.value === schemeName) return html("th", { scope: "row" }, html("button", { type: "button", class: "link" }, text));
    return html("td", { class: column.words ? "words" : "" }, text);
  }));
  row.onclick = () => {
    select(scheme);
    surveyMap?.visit(scheme);
    byId("explorer").scrollIntoView({ block: "nearest" });
  };
  return row;
}

function markSelectedRow() {
  [...byId("table-rows").children].forEach((row, i) => {
    row.setAttribute("aria-current", String(listing.rows[listing.page * pageRows + i] === state.selected));
  });
}
