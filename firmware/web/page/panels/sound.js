// A control for every parameter of a preset, made from the pedal's own table.

import { makeDial } from "../widgets/dial.js";
import { byId, el, whenChanged } from "../widgets/dom.js";
import { makeSelector } from "../widgets/selector.js";
import { set } from "../wire/api.js";
import { on } from "../wire/pedal.js";
import { learnable } from "./learn.js";

/** @import { Param, Value } from "../wire/types.js" */
/** @typedef {{name: string, element: HTMLElement, follow: (value: any) => void}} Control */

// What makes the sound comes first. Blocks that are not named here follow, in the table's order.
const FIRST_BLOCKS = ["wah", "envelope", "lfo", "voice", "mod"];

/** @type {Record<string, string | undefined>} */
const SPELLINGS = { lfo: "LFO", fir: "FIR", lpc: "LPC", q: "Q", min: "Heel", max: "Toe", center: "Centre" };

/**
 * Makes "Auto off" of auto_off_ms. The unit goes beside the value instead.
 * @param {string} key
 */
function title(key) {
  const words = key.replace(/_(db|hz|ms)$/, "").split("_").map((word) => SPELLINGS[word] ?? word).join(" ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/**
 * @param {Param} param
 * @returns {Control}
 */
function makeControl(param) {
  const { name, help } = param;
  const [block, label] = name.split(".").map(title);
  const common = { name, label, spoken: `${block} ${label}`, help, send: (/** @type {Value} */ value) => set(name, value) };
  /** @type {[string, Value][]} */
  const choices = param.choices?.map((choice) => [title(choice), choice]) ?? [["Off", false], ["On", true]];
  const control = param.type === "number"
    ? makeDial({ ...common, scale: param, rest: Number(param.default) })
    : makeSelector({ ...common, choices });
  control.element.dataset.param = name;
  learnable(control.element, name, common.spoken);
  return { name, ...control };
}

/**
 * A block's own switch goes in its heading, its selectors next, and its dials side by side.
 * @param {string} block
 * @param {Control[]} controls
 */
function makeSection(block, controls) {
  const small = controls.length <= 2;
  const heading = el("div", { class: "heading" }, el("h2", {}, title(block)));
  const [selectors, dials] = [el("div", { class: "controls" }), el("div", { class: "controls" })];
  for (const { name, element } of controls) {
    if (name.endsWith(".enabled")) heading.append(element);
    else (small || element.matches(".number") ? dials : selectors).append(element);
  }
  return el("section", { class: small ? "plate small" : "plate", hidden: "" }, heading, selectors, dials);
}

export function mountSound() {
  /** @type {{section: HTMLElement, controls: Control[]}[]} */
  let blocks = [];

  on("params", whenChanged((params) => {
    // Mode, position and bypass belong to no block: they are on the deck.
    const names = params.filter(({ name }) => name.includes(".")).map(({ name }) => name.split(".")[0]);
    blocks = [...new Set([...FIRST_BLOCKS, ...names])].map((block) => {
      const controls = params.filter(({ name }) => name.startsWith(`${block}.`)).map(makeControl);
      return { section: makeSection(block, controls), controls };
    });
    byId("sound-panel").replaceChildren(...blocks.map(({ section }) => section));
  }));

  on("values", ({ values, matter }) => {
    for (const { section, controls } of blocks) {
      for (const { name, element, follow } of controls) {
        element.hidden = !matter.includes(name);
        follow(values[name]);
      }
      section.hidden = controls.every(({ element }) => element.hidden);
    }
  });
}
