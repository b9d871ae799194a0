// MIDI learn: choose any control on the page, then move the real one.

import { button, byId, el, whenChanged, write } from "../widgets/dom.js";
import { complain, tell } from "../widgets/toast.js";
import { call } from "../wire/api.js";
import { on, pedal } from "../wire/pedal.js";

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
}

/** @param {string} prompt empty when learning is over */
function show(prompt) {
  byId("lesson").hidden = !prompt;
  write(byId("lesson-text"), prompt);
  byId("learn").setAttribute("aria-pressed", String(Boolean(prompt)));
  document.body.classList.toggle("choosing", choosing);
  for (const element of document.querySelectorAll(".learnable")) {
    element.setAttribute("data-bound", pedal.values?.bound[targets.get(element)?.target ?? ""]?.join(" ") ?? "");
  }
}

function stop() {
  lesson?.abort();
  lesson = undefined;
  choosing = false;
  show("");
}

/** @param {{target: string, spoken: string}} chosen */
async function learn({ target, spoken }) {
  const { signal } = lesson = new AbortController();
  choosing = false;
  show(`Now move the MIDI pedal or knob, or stomp the switch twice, for ${spoken}.`);
  await call("learn", { name: target }, signal).then(tell, (error) => signal.aborted || complain(error));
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
  show("Choose the control that MIDI should work.");
}

export function mountLearn() {
  byId("learn").addEventListener("click", () => (choosing || lesson ? stop() : start()));
  byId("end-lesson").addEventListener("click", stop);
  document.addEventListener("keydown", (event) => event.key === "Escape" && stop());
  for (const type of ["pointerdown", "click", "keydown"]) document.addEventListener(type, intercept, true);

  const list = whenChanged((/** @type {[string, string[] | undefined][]} */ bound) => {
    byId("bindings").replaceChildren(...bound.flatMap(([target, controllers]) => [
      el("dt", {}, target),
      el("dd", {}, controllers?.join(", ") ?? "",
        button("Learn", () => lesson || learn({ target, spoken: target }), { "aria-label": `Learn ${target}` })),
    ]));
  });
  on("values", ({ bound }) => list(Object.entries(bound)));
}
