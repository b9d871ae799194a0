// A number's control. The style sheet makes it a knob for a mouse and a fader for a finger.

import { hand } from "../wire/hand.js";
import { ask, field } from "./dialog.js";
import { button, el, write } from "./dom.js";
import { draggable } from "./drag.js";
import { spell, travelOf, valueAt } from "./taper.js";

/** @import { Scale } from "./taper.js" */

const KNOB_SPAN_PX = 220;

/**
 * @typedef {object} Dial
 * @property {string} label
 * @property {string} spoken the label with its context, for a screen reader
 * @property {string} help
 * @property {Scale} scale
 * @property {number} rest where a double click puts it
 * @property {(value: number) => Promise<unknown>} send
 */

/** @param {Dial} dial */
export function makeDial({ label, spoken, help, scale, rest, send }) {
  const { min = 0, max = 1 } = scale;
  let value = rest;
  const swept = el("span", { class: "swept", hidden: "" });
  const grip = el("div", {
    class: "dial", role: "slider", tabindex: 0, title: help, "aria-label": spoken, "aria-valuemin": min, "aria-valuemax": max,
  }, el("span", { class: "cap" }), swept);
  const figure = button("", type, { class: "figure", title: "Type a value" });
  const element = el("div", { class: "control number" }, el("span", { class: "label", "aria-hidden": "true" }, label), grip, figure);
  // The light of a control that goes equally both ways grows from its middle.
  const zero = min === -max ? 0.5 : 0;

  /** @param {number} next */
  function show(next) {
    value = next;
    const travel = travelOf(scale, value);
    grip.style.setProperty("--travel", String(travel));
    grip.style.setProperty("--from", String(Math.min(zero, travel)));
    grip.style.setProperty("--to", String(Math.max(zero, travel)));
    grip.setAttribute("aria-valuenow", String(value));
    grip.setAttribute("aria-valuetext", spell(scale, value));
    figure.setAttribute("aria-label", `${spell(scale, value)}: type a value for ${spoken}`);
    write(figure, spell(scale, value));
  }
  const { move, follow } = hand(send, show);

  function type() {
    const input = el("input", { type: "number", step: "any", required: "", min, max, value: Number(value.toPrecision(6)) });
    const range = `From ${spell(scale, min)} to ${spell(scale, max)}`;
    const reset = button(`Reset to ${spell(scale, rest)}`, () => {
      input.valueAsNumber = rest;
      input.form?.requestSubmit();
    });
    const body = [el("p", { class: "hint" }, help), field(range, input), reset];
    ask({ title: spoken, body, verb: "Set", run: async () => move(input.valueAsNumber) });
  }

  draggable(grip, {
    travel: () => travelOf(scale, value),
    move: (travel) => move(valueAt(scale, travel)),
    span: () => Math.max(grip.clientWidth, KNOB_SPAN_PX),
    notch: (scale.step ?? 0) / (max - min),
  });
  // Two quick flicks of a scrolling finger must not count as a double click.
  let byMouse = false;
  grip.addEventListener("pointerdown", (event) => { byMouse = event.pointerType === "mouse"; });
  grip.addEventListener("dblclick", () => byMouse && move(rest));
  show(rest);

  /** @param {number | undefined} live where an assign has the value */
  function mark(live) {
    swept.hidden = live === undefined;
    if (live !== undefined) swept.style.setProperty("--live", travelOf(scale, live).toFixed(3));
  }
  return { element, follow, mark };
}
