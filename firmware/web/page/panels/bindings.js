// Which controller works what, and the actions that have no button of their own to be chosen by.

import { button, byId, el, whenChanged } from "../widgets/dom.js";
import { menu } from "../widgets/menu.js";
import { on } from "../wire/pedal.js";
import { learn } from "./learn.js";

/** @import { Options } from "../widgets/menu.js" */

/** @type {Options} */
const ACTIONS = [
  ["Next song", "song.next"], ["Previous song", "song.previous"],
  ["Next scene", "scene.next"], ["Previous scene", "scene.previous"], ["A scene by the value", "scene"],
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((n) => /** @type {Options[0]} */ ([`Scene ${n}`, `scene.${n}`])),
  ...["record", "play", "overdub", "stop", "halt", "undo", "clear"].map((does) => /** @type {Options[0]} */ ([`Looper ${does}`, `looper.${does}`])),
  ["Gig mode", "gig"],
];

export function mountBindings() {
  const list = whenChanged((/** @type {[string, string[] | undefined][]} */ bound) => {
    byId("bindings").replaceChildren(...bound.flatMap(([target, controllers]) => [
      el("dt", {}, target),
      el("dd", {}, controllers?.join(", ") ?? "", button("Learn", () => learn({ target, spoken: target }), { "aria-label": `Learn ${target}` })),
    ]));
  });
  on("values", ({ bound }) => list(Object.entries(bound)));

  const action = menu(ACTIONS, ACTIONS[0][1], { "aria-label": "An action to learn" });
  byId("actions").append(action, button("Learn", () => learn({ target: action.value, spoken: action.selectedOptions[0].label })));
}
