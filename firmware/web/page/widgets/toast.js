// One passing message at the foot of the page.

import { button, byId, el, sentence } from "./dom.js";

let timer = 0;

/**
 * @param {boolean} bad
 * @param {number} seconds
 * @param {...Node} content
 */
function show(bad, seconds, ...content) {
  const toast = byId("toast");
  toast.classList.toggle("bad", bad);
  toast.replaceChildren(...content);
  clearTimeout(timer);
  timer = setTimeout(() => toast.replaceChildren(), 1000 * seconds);
}

/** @param {string} said */
export function tell(said) {
  show(false, 3 + said.length / 25, el("p", {}, sentence(said)));
}

/** @param {unknown} error */
export function complain(error) {
  show(true, 10, el("p", {}, sentence(error)), button("OK", () => show(false, 0)));
}

/**
 * @param {string} said
 * @param {() => Promise<unknown>} undo
 */
export function offerUndo(said, undo) {
  show(false, 12, el("p", {}, sentence(said)), button("Undo", () => undo().then(() => show(false, 0), complain)));
}
