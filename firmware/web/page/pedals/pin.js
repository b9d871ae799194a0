// The pin beside a control, which gives each scene its own value of it.

import { button } from "../widgets/dom.js";
import { complain, tell } from "../widgets/toast.js";
import { call } from "../wire/api.js";
import { pedal } from "../wire/pedal.js";
import { paramTitle } from "./names.js";

/** @param {string} name a parameter */
const holders = (name) => pedal.scenes?.scenes.filter(({ set }) => name in set) ?? [];

/** @param {string} name */
async function toggle(name) {
  const pinned = holders(name);
  if (pinned.length === 0) {
    await call("scene.set", { set: [name] });
    tell(`each scene now has its own ${paramTitle(name)}`);
    return;
  }
  // The value that is playing becomes the preset's, so the sound does not jump.
  const value = pedal.values?.values[name];
  for (const scene of pinned) await call("scene.unset", { name: scene.name, set: [name] });
  await call("set", { set: [`${name}=${value}`] });
  tell(`all scenes now share this ${paramTitle(name)}`);
}

/** @param {string} name */
export function makePin(name) {
  const element = button("", () => toggle(name).catch(complain), {
    class: "pin", title: "Each scene has its own", "aria-label": `Each scene has its own ${paramTitle(name)}`, hidden: "",
  });
  function show() {
    element.hidden = !pedal.scenes?.scenes.length;
    element.setAttribute("aria-pressed", String(holders(name).length > 0));
  }
  return { element, show };
}
