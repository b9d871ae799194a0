// A line of a list: a wide button that plays the thing, and a narrow one for all else.

import { button, el } from "./dom.js";

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {string} [number] what stands before the name
 * @property {string} [detail] a second line
 * @property {string} [tag]
 * @property {boolean} [current]
 * @property {boolean} [movable]
 * @property {() => unknown} play
 * @property {() => unknown} more
 * @property {string} moreDoes for a screen reader
 */

/** @param {Row} row */
export function makeRow({ name, number, detail, tag, current = false, movable, play, more, moreDoes }) {
  const load = button("", play, { class: "load", "aria-current": String(current) });
  if (number) load.append(el("span", { class: "program" }, number));
  load.append(el("span", { class: "name", dir: "auto" }, name, ...detail ? [el("small", {}, detail)] : []));
  if (tag) load.append(el("span", { class: "tag" }, tag));
  const row = el("li", { "data-name": name }, load, button("•••", more, { class: "more", "aria-label": `${moreDoes} ${name}` }));
  if (movable) row.prepend(el("button", { type: "button", class: "handle", "aria-label": `Move ${name}: drag, or Shift and an arrow` }));
  return row;
}
