// The control for one parameter, made from its row of the pedal's own table.

import { learnable } from "../panels/learn.js";
import { makeDial } from "../widgets/dial.js";
import { el } from "../widgets/dom.js";
import { makeMenu } from "../widgets/menu.js";
import { makeSelector } from "../widgets/selector.js";
import { set } from "../wire/api.js";
import { pedal } from "../wire/pedal.js";
import { makeGearMenu } from "./gear.js";
import { paramTitle, title } from "./names.js";

/** @import { Options } from "../widgets/menu.js" */
/** @import { Param, Value } from "../wire/types.js" */
/** @typedef {{element: HTMLElement, follow: (value: any) => void, mark?: (live: number | undefined) => void}} Control */

const MOST_KEYS = 8;
// A drag lands on whole numbers of these. Any other can be typed.
const WHOLE = ["pitch.semitones", "tuner.a4_hz"];

/** @param {Param} param */
const scaleOf = (param) => ({ ...param, step: WHOLE.includes(param.name) ? 1 : undefined });

/** @param {Param} param */
function wording({ name, help }) {
  return { name, help, label: title(name.split(".")[1]), spoken: paramTitle(name), send: (/** @type {Value} */ value) => set(name, value) };
}

/**
 * An assign's heel or toe has its target's range, so its dial is made again with each target.
 * @param {Param} param
 * @returns {Control}
 */
function makeEnd(param) {
  const element = el("div", { class: "control number end" });
  /** @type {Param | undefined} */
  let target;
  /** @type {Control | undefined} */
  let dial;

  /** @param {number} value */
  function follow(value) {
    const now = pedal.params?.find(({ name }) => name === pedal.values?.values[`${param.block}.target`]);
    if (now && now !== target) {
      dial = makeDial({ ...wording(param), scale: scaleOf(now), rest: Number(param.name.endsWith("heel") ? now.min : now.max) });
      element.querySelector(".control")?.remove();
      element.prepend(dial.element);
    }
    target = now;
    dial?.follow(value);
  }
  return { element, follow };
}

/** @returns {Options} */
function targets() {
  const names = pedal.params?.filter(({ assignable }) => assignable).map(({ name }) => name) ?? [];
  return [["Off", "off"], ...names.map((name) => /** @type {Options[0]} */ ([paramTitle(name), name]))];
}

/**
 * @param {Param} param
 * @returns {Control}
 */
function makeBindable(param) {
  if (param.type === "number") return makeDial({ ...wording(param), scale: scaleOf(param), rest: Number(param.default) });
  /** @type {Options | undefined} */
  const choices = param.choices?.map((choice) => [title(choice), choice]);
  if (choices && choices.length > MOST_KEYS) return makeMenu({ ...wording(param), options: () => choices });
  return makeSelector({ ...wording(param), choices: choices ?? [["Off", false], ["On", true]] });
}

/**
 * @param {Param} param
 * @returns {Control}
 */
export function makeControl(param) {
  const { name, block } = param;
  let control;
  if (name.endsWith(".target")) {
    control = makeMenu({ ...wording(param), options: targets });
  } else if (block.startsWith("assign") && param.type === "number") {
    control = makeEnd(param);
  } else if (param.type === "text" && (block === "amp" || block === "cab")) {
    control = makeGearMenu(block, wording(param));
  } else {
    control = makeBindable(param);
    learnable(control.element, name, paramTitle(name));
  }
  control.element.dataset.param = name;
  return control;
}
