// The knobs of the one pedal, source or assign that is chosen.

import { byId, el, whenChanged, write } from "../widgets/dom.js";
import { on, pedal } from "../wire/pedal.js";
import { makeControl } from "./control.js";
import { makeLooperKeys } from "./looper.js";
import { blockTitle } from "./names.js";
import { makePin } from "./pin.js";

/** @import { Param } from "../wire/types.js" */

const choices = new EventTarget();
let choice = "wah";

export const chosen = () => choice;

/** @param {string} block */
export function choose(block) {
  choice = block;
  choices.dispatchEvent(new Event("choice"));
}

/**
 * Chooses a block, and scrolls just far enough to show that its knobs have come.
 * @param {string} block
 */
export function reveal(block) {
  choose(block);
  byId("knobs").querySelector(".heading")?.scrollIntoView({ block: "nearest" });
}

/** @param {() => void} listener */
export function onChoice(listener) {
  choices.addEventListener("choice", listener);
}

/**
 * A block's own switch goes in its heading, its selectors next, and its dials side by side.
 * @param {string} block
 */
function makeSection(block) {
  const params = pedal.params?.filter((param) => param.block === block) ?? [];
  const heading = el("div", { class: "heading" }, el("h2", {}, blockTitle(block)));
  const idle = el("p", { class: "hint" });
  const [selectors, dials] = [el("div", { class: "controls" }), el("div", { class: "controls" })];
  const controls = params.map((param) => {
    const control = makeControl(param);
    const own = param.name.endsWith(".enabled");
    // A switch is always a scene's own, and the looper is no part of a preset.
    const pin = own || block === "looper" ? undefined : makePin(param.name);
    if (pin) control.element.append(pin.element);
    (own ? heading : param.type === "number" ? dials : selectors).append(control.element);
    return { param, pin, ...control };
  });
  const element = el("section", { class: "plate" }, heading, idle, ...block === "looper" ? [makeLooperKeys()] : [], selectors, dials);

  function show() {
    if (!pedal.values) return;
    const { values, matter, dormant = [] } = pedal.values;
    const matters = (/** @type {Param} */ { name }) => matter.includes(name) || dormant.includes(name);
    // A source can be set up before anything uses it.
    const unused = !params.some(matters);
    write(idle, unused ? "Nothing follows this yet. Choose it as the source of the wah, the mod pedal or an assign." : "");
    for (const control of controls) {
      control.element.hidden = !unused && !matters(control.param);
      control.follow(values[control.param.name]);
      control.pin?.show();
    }
  }

  function mark() {
    for (const control of controls) control.mark?.(pedal.frame?.assigned?.[control.param.name]);
  }
  return { element, show, mark };
}

export function mountKnobs() {
  /** @type {Map<string, ReturnType<typeof makeSection>>} each is made when it is first chosen */
  const sections = new Map();

  function show() {
    if (!pedal.params) return;
    const section = sections.get(choice) ?? makeSection(choice);
    sections.set(choice, section);
    if (!section.element.isConnected) byId("knobs").replaceChildren(section.element);
    section.show();
  }
  on("params", whenChanged(() => sections.clear()));
  on("values", show);
  on("scenes", show);
  on("frame", () => sections.get(choice)?.mark());
  onChoice(show);
}
