// Mode, bypass, tuner and tap: what a foot would stomp.

import { learnable } from "../panels/learn.js";
import { byId, el, write } from "../widgets/dom.js";
import { act } from "../wire/api.js";
import { on } from "../wire/pedal.js";

/**
 * Returns the function that shows its state.
 * @param {string} target
 * @param {string} label
 */
function addSwitch(target, label) {
  const state = el("strong");
  const element = el("button", { id: `stomp-${target}`, class: "stomp" }, el("span", { class: "label" }, label), state);
  element.addEventListener("click", () => act("stomp", { name: target }));
  byId("switches").append(element);
  learnable(element, target, label);
  return (/** @type {string} */ text, /** @type {string} */ lamp) => {
    write(state, text);
    element.dataset.lamp = lamp;
  };
}

export function mountSwitches() {
  const showMode = addSwitch("mode", "Mode");
  const showBypass = addSwitch("bypass", "Bypass");
  const showTuner = addSwitch("tuner", "Tuner");
  const showTempo = addSwitch("tap", "Tap");
  on("frame", ({ mode, bypass, tuner }) => {
    showMode(mode === "wah" ? "Wah" : "Volume", mode === "wah" ? "amber" : "cyan");
    showBypass(bypass ? "On" : "Off", bypass ? "red" : "");
    showTuner(tuner ? "On" : "Off", tuner ? "green" : "");
  });
  on("status", ({ tempo }) => showTempo(`${Math.round(tempo)} bpm`, ""));
}
