// A row of lit buttons, one of which is chosen.

import { hand } from "../wire/hand.js";
import { el } from "./dom.js";

/** @import { Value } from "../wire/types.js" */

/**
 * @typedef {object} Selector
 * @property {string} name unique on the page
 * @property {string} label
 * @property {string} spoken the label with its context, for a screen reader
 * @property {string} help
 * @property {[label: string, value: Value][]} choices
 * @property {(value: Value) => Promise<unknown>} send
 */

/** @param {Selector} selector */
export function makeSelector({ name, label, spoken, help, choices, send }) {
  const radios = choices.map(([, value]) => el("input", { type: "radio", name, value: String(value) }));
  const { move, follow } = hand(send, (value) => {
    radios.forEach((radio, i) => { radio.checked = choices[i][1] === value; });
  });
  const keys = choices.map(([text, value], i) => {
    radios[i].addEventListener("change", () => move(value));
    return el("label", {}, radios[i], el("span", {}, text));
  });
  const element = el("div", { class: choices.length > 2 ? "control choice wide" : "control choice" },
    el("span", { class: "label", "aria-hidden": "true" }, label),
    el("div", { class: "keys", role: "radiogroup", "aria-label": spoken, title: help }, ...keys));
  return { element, follow };
}
