// Numbers as a reader wants them: three figures, never more than a desk survey can know.

const wholeFormat = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 0 });
const roundFormat = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 3 });
const tenthsFormat = new Intl.NumberFormat("en-GB", { minimumFractionDigits: 1, maximumFractionDigits: 1 });
const tickFormat = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 6 });

/** @param {number} value */
function whole(value) {
  return wholeFormat.format(value);
}

/** @param {number | undefined} value */
function figure(value) {
  if (value === undefined) return "–";
  return (Math.abs(value) >= 1000 ? whole(value) : roundFormat.format(value)).replace("-", "−");
}

/** @param {number | undefined} value */
function tenths(value) {
  return value === undefined ? "–" : tenthsFormat.format(value);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number | undefined} rate */
function percent(rate) {
  return rate === undefined ? "none" : `${(100 * rate).toFixed(1).replace("-", "−")}%`;
}

/** The rate at a stop of the slider, by default the reader's. */
function hurdleText(stop = state.stop) {
  return `${tickFormat.format(100 * survey.rates[stop])}%`;
}

/**
 * The unit that suits an amount of money.
 * @param {number} amount
 * @returns {[number, string]}
 */
function moneyUnit(amount) {
  const size = Math.abs(amount);
  if (size >= 999.5e6) return [1e9, "billion"];
  return size >= 999.5e3 ? [1e6, "million"] : [1, ""];
}

/** @param {number} amount */
function money(amount) {
  const [size, word] = moneyUnit(amount);
  return `${amount < 0 ? "−" : ""}${survey.currency}${roundFormat.format(Math.abs(amount) / size)} ${word}`.trim();
}

/** @param {Scheme} scheme */
function schemeName(scheme) {
  return scheme.name || scheme.id;
}
