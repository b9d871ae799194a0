// A choice among more things than would fit as buttons.

import { el } from "./dom.js";

/** @typedef {[label: string, value: string][]} Options */

/**
 * Gives a menu its options. The value is added to them if it is not one.
 * @param {HTMLSelectElement} select
 * @param {Options} options
 * @param {string} value
 */
export function stock(select, options, value) {
  const all = options.some(([, own]) => own === value) ? options : [...options, [value, value]];
  const same = all.length === select.length && all.every(([label, own], i) => select.options[i].label === label && select.options[i].value === own);
  // Replacing them would shut a menu that is open.
  if (!same) select.replaceChildren(...all.map(([label, own]) => el("option", { value: own, label }, label)));
  select.value = value;
  return select;
}

/**
 * @param {Options} options
 * @param {string} value
 * @param {Record<string, string>} [attributes]
 */
export function menu(options, value, attributes) {
  return stock(el("select", attributes), options, value);
}

/**
 * A menu that shows the pedal's value again if the pedal refuses the new one.
 * @param {{label: string, spoken: string, help: string, options: () => Options, send: (value: string) => Promise<unknown>}} control
 */
export function makeMenu({ label, spoken, help, options, send }) {
  const select = el("select", { "aria-label": spoken, title: help });
  let heard = "";
  let sending = false;

  /** @param {string} value */
  function follow(value) {
    heard = value;
    if (!sending) stock(select, options(), value);
  }
  select.addEventListener("change", async () => {
    const wanted = select.value;
    sending = true;
    const refused = await send(wanted) === undefined;
    sending = false;
    follow(refused ? heard : wanted);
  });
  return { element: el("div", { class: "control choice" }, el("span", { class: "label", "aria-hidden": "true" }, label), select), follow };
}
