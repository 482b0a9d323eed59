// Building the page. Text only ever enters as a text node, so a user's text stays text.

/** @typedef {Record<string, string | number>} Attributes */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Sets the text of an element, and hides the element if there is none.
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = text === "";
}

/**
 * A table row whose first cell is its heading.
 * @param {Node | string} heading
 * @param {(Node | string)[]} cells
 */
function tableRow(heading, ...cells) {
  return html("tr", {}, html("th", { scope: "row" }, heading), ...cells.map((cell) => html("td", {}, cell)));
}

/**
 * A figure with a bar beside it.
 * @param {string} text
 * @param {number} share The bar's length, from 0 to 1.
 */
function withBar(text, share) {
  const bar = html("i", { style: `width:${(100 * (share || 0)).toFixed(1)}%` });
  return html("span", { class: "barred" }, html("span", { class: "bar" }, bar), html("span", {}, text));
}
