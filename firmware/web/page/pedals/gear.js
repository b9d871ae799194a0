// The menu of captures on the amp pedal, and of impulse responses on the cab.

import { GEAR, listGear, makeGearPicker, showGear } from "../panels/gear.js";
import { button, el, write } from "../widgets/dom.js";
import { makeMenu } from "../widgets/menu.js";
import { complain } from "../widgets/toast.js";
import { callSlow } from "../wire/api.js";
import { on, pedal } from "../wire/pedal.js";

/** @import { Options } from "../widgets/menu.js" */
/** @import { Kind } from "../panels/gear.js" */

/**
 * @param {Kind} kind
 * @param {{name: string, label: string, spoken: string, help: string}} wording
 */
export function makeGearMenu(kind, wording) {
  const { none } = GEAR[kind];
  let playing = none[1];
  /** @returns {Options} */
  const options = () => [none, ...(pedal[kind] ?? []).map(({ name }) => /** @type {Options[0]} */ ([name, name]))];
  /** @param {string} name */
  const send = (name) => callSlow("set", { set: [`${wording.name}=${name}`] }).catch(complain);

  const { element, follow } = makeMenu({ ...wording, options, send });
  const about = button("About", () => showGear(kind, playing));
  const note = el("p", { class: "hint" });
  element.classList.add("wide");
  element.append(el("div", { class: "answers" }, makeGearPicker(kind, `${kind}-pedal-file`, send), about), note);
  // The folder is read only when somebody looks.
  new IntersectionObserver((seen) => seen.some(({ isIntersecting }) => isIntersecting) && listGear(kind)).observe(element);
  on(kind, () => follow(playing));
  on("status", ({ amp }) => {
    write(note, kind === "amp" && amp ? `Playing its ${amp.size} model, at ${Math.round(100 * amp.load)}% load${amp.note ? `: ${amp.note}` : ""}.` : "");
  });

  return {
    element,
    follow(/** @type {string} */ name) {
      playing = name;
      about.hidden = name === none[1];
      follow(name);
    },
  };
}
