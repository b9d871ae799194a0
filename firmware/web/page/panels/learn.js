// MIDI learn: choose any control on the page, then move the real one.

import { byId, write } from "../widgets/dom.js";
import { complain, tell } from "../widgets/toast.js";
import { call } from "../wire/api.js";
import { pedal } from "../wire/pedal.js";

/** @type {AbortController | undefined} while the pedal waits for a control */
let lesson;
let choosing = false;

/** @type {WeakMap<Element, {target: string, spoken: string}>} */
const targets = new WeakMap();

/**
 * @param {HTMLElement} element
 * @param {string} target a parameter or an action
 * @param {string} spoken
 */
export function learnable(element, target, spoken) {
  element.classList.add("learnable");
  targets.set(element, { target, spoken });
  markBound(element);
}

/** @param {Element} element */
function markBound(element) {
  element.setAttribute("data-bound", pedal.values?.bound[targets.get(element)?.target ?? ""]?.join(" ") ?? "");
}

/** @param {string} prompt empty when learning is over */
function show(prompt) {
  byId("lesson").hidden = !prompt;
  byId("wishes").hidden = !choosing;
  write(byId("lesson-text"), prompt);
  byId("learn").setAttribute("aria-pressed", String(Boolean(prompt)));
  document.body.classList.toggle("choosing", choosing);
  for (const element of document.querySelectorAll(".learnable")) markBound(element);
}

function stop() {
  lesson?.abort();
  lesson = undefined;
  choosing = false;
  show("");
}

/** @param {{target: string, spoken: string}} chosen */
export async function learn({ target, spoken }) {
  if (lesson) return;
  const set = choosing ? [...byId("wishes").querySelectorAll("input")].filter(({ checked }) => checked).map(({ value }) => value) : [];
  const { signal } = lesson = new AbortController();
  choosing = false;
  show(target === "tap" ? "Now tap the switch four times, in time."
    : `Now rock the pedal, turn the knob up and then down, or stomp the switch twice, for ${spoken}.`);
  await call("learn", { name: target, set }, signal).then(tell, (error) => signal.aborted || complain(error));
  if (!signal.aborted) stop();
}

/**
 * While a control is being chosen, whatever would have worked it chooses it instead.
 * @param {Event} event
 */
function intercept(event) {
  const element = choosing && event.target instanceof Element && event.target.closest(".learnable");
  const chosen = element && targets.get(element);
  const key = event instanceof KeyboardEvent ? event.key : undefined;
  if (!chosen || key === "Tab" || key === "Escape") return;
  event.stopPropagation();
  if (event.type === "pointerdown") return;
  event.preventDefault();
  if (event.type === "click" || key === "Enter" || key === " ") learn(chosen);
}

function start() {
  choosing = true;
  for (const wish of byId("wishes").querySelectorAll("input")) wish.checked = false;
  show("Choose the control that MIDI or a key should work.");
}

export function mountLearn() {
  byId("learn").addEventListener("click", () => (choosing || lesson ? stop() : start()));
  byId("end-lesson").addEventListener("click", stop);
  document.addEventListener("keydown", (event) => event.key === "Escape" && stop());
  for (const type of ["pointerdown", "click", "keydown"]) document.addEventListener(type, intercept, true);
}
