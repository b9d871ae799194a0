// Calibration of a pedal and of a voice, each in two steps.

import { button, byId, el, sentence } from "../widgets/dom.js";
import { call } from "../wire/api.js";

/** @typedef {{name: string, prompt: string, verb: string, busy: string}} Step */

/** @type {Step[]} */
const PEDAL = [
  { name: "heel", prompt: "Rock your expression pedal, then hold it at the heel.", verb: "It is at the heel", busy: "Hold it there…" },
  { name: "toe", prompt: "Now hold it at the toe.", verb: "It is at the toe", busy: "Hold it there…" },
];

/** @type {Step[]} */
const VOICE = [
  { name: "oo", prompt: "Sing a steady “oo” into the microphone.", verb: "Record “oo”", busy: "Keep singing…" },
  { name: "ah", prompt: "Now sing a steady “ah”.", verb: "Record “ah”", busy: "Keep singing…" },
];

// It is not a dialog, so that the virtual board's pedal can be moved between the steps.
export function mountCalibration() {
  const outcome = el("p", { role: "status" });
  const prompt = el("p", { class: "hint", role: "status" });
  const buttons = el("div", { class: "answers" });
  byId("calibration").append(outcome, prompt, buttons);

  /**
   * @param {string} text
   * @param {...HTMLButtonElement} choices
   */
  function show(text, ...choices) {
    const focused = buttons.contains(document.activeElement);
    prompt.textContent = text;
    buttons.replaceChildren(...choices);
    if (focused) choices[0].focus();
  }

  /**
   * @param {unknown} said
   * @param {boolean} [failed]
   */
  function report(said, failed) {
    outcome.textContent = said ? sentence(said) : "";
    outcome.className = failed ? "problem" : "success";
  }

  /** @param {Step[]} steps */
  function begin(steps) {
    report("");
    offer(steps);
  }

  /** @param {Step[]} steps those that remain */
  function offer([step, ...later]) {
    if (!step) {
      show("Teach the pedal where your heel and toe really are, or the range of your own vowels.",
        button("Pedal", () => begin(PEDAL), { "aria-label": "Calibrate a pedal" }),
        button("Voice", () => begin(VOICE), { "aria-label": "Calibrate a voice" }));
      return;
    }
    const recording = new AbortController();
    const cancel = button("Cancel", () => {
      recording.abort();
      begin([]);
    });
    async function record() {
      show(step.busy, cancel);
      try {
        report(await call("calibrate", { name: step.name }, recording.signal));
        offer(later);
      } catch (error) {
        if (recording.signal.aborted) return;
        report(error, true);
        offer([]);
      }
    }
    show(step.prompt, button(step.verb, record, { class: "primary" }), cancel);
  }
  offer([]);
}
