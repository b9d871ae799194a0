// One of the pedal's warnings, with its mend.

import { button, el } from "../widgets/dom.js";
import { complain, tell } from "../widgets/toast.js";
import { callSlow } from "../wire/api.js";

/**
 * A warning that ends in a command gets a button that does the same, or that leads to the choice.
 * @param {string} warning
 */
export function makeWarning(warning) {
  const item = el("li", {}, warning);
  const set = /.*treadle config set((?: [a-z_.]+=[\w,-]+)+)/s.exec(warning)?.[1].trim().split(" ");
  if (set?.some((change) => /=N(AME)?$/.test(change))) {
    item.append(button("Open Settings", () => { location.hash = "settings"; }));
  } else if (set) {
    const mend = button(`Set ${set.join(" ")}`, async () => {
      mend.disabled = true;
      await callSlow("config.set", { set }).then(tell, complain);
      mend.disabled = false;
    });
    item.append(mend);
  }
  return item;
}
