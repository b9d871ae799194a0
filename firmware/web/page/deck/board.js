// The virtual board's parts. These work its simulated pins and ADC, not the parameters.

import { makeDial } from "../widgets/dial.js";
import { byId, el, whenChanged } from "../widgets/dom.js";
import { holdable } from "../widgets/footswitch.js";
import { act } from "../wire/api.js";
import { on } from "../wire/pedal.js";

/** @import { Part } from "../wire/types.js" */
/** @typedef {Omit<Part, "value">} Fitting */
/** @typedef {(value: number) => void} Follow */

/**
 * @param {Fitting} part
 * @param {number} value
 */
function work({ kind, name }, value) {
  return act("board.work", { kind, name, value });
}

/**
 * @param {Fitting} part
 * @returns {Follow}
 */
function addFootswitch(part) {
  const hold = /hold: .*/.exec(part.does)?.[0] ?? "";
  const element = el("button", { class: "footswitch", title: part.does, "data-part": part.name },
    el("span", { class: "plunger" }), el("span", { class: "label" }, part.name), el("small", {}, hold));
  holdable(element, (down) => work(part, Number(down)));
  byId("footswitches").append(element);
  return (value) => element.classList.toggle("down", value > 0);
}

/**
 * @param {Fitting} part
 * @returns {Follow}
 */
function addLamp({ kind, name, does }) {
  const lamp = el("span", { class: "led", role: "img", "data-shows": kind === "led" ? does : kind });
  byId("leds").append(el("li", { class: "label", title: does, "data-part": name }, lamp, name));
  return (value) => lamp.setAttribute("aria-label", value > 0 ? "on" : "off");
}

/**
 * @param {Fitting} part
 * @returns {Follow}
 */
function addWiper(part) {
  const pot = part.kind === "pot";
  const { element, follow } = makeDial({
    label: part.name,
    spoken: `${part.name} ${pot ? "pot" : "expression pedal"}`,
    help: `Works ${part.does}${pot ? ", once it has passed the present value" : ""}`,
    scale: { min: 0, max: 100, unit: "%" },
    rest: 50,
    send: (percent) => work(part, percent / 100),
  });
  element.dataset.part = part.name;
  byId("pots").append(element);
  return (value) => follow(100 * value);
}

/** @type {Record<string, (part: Fitting) => Follow>} */
const FITTERS = { footswitch: addFootswitch, led: addLamp, relay: addLamp, pot: addWiper, expression: addWiper };

export function mountBoard() {
  /** @type {Follow[]} */
  let followers = [];
  const fit = whenChanged((/** @type {Fitting[]} */ parts) => {
    for (const id of ["footswitches", "leds", "pots"]) byId(id).replaceChildren();
    followers = parts.map((part) => FITTERS[part.kind](part));
    byId("board").hidden = parts.length === 0;
  });
  on("frame", ({ panel = [] }) => {
    fit(panel.map(({ kind, name, does }) => ({ kind, name, does })));
    panel.forEach(({ value }, i) => followers[i](value));
  });
}
