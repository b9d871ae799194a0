// A button that asks for files.

import { button, el } from "./dom.js";
import { complain } from "./toast.js";

/**
 * It takes any kind of file, as an iPhone greys out the kinds that it does not know, such as .nam.
 * @param {string} id of its hidden input
 * @param {string} label
 * @param {(file: File, progress: (share: number) => void) => Promise<unknown>} take gives false to leave the rest
 */
export function makePicker(id, label, take) {
  const input = el("input", { id, type: "file", multiple: "", hidden: "" });
  const key = button(label, () => input.click());
  /** @param {number} share */
  const progress = (share) => { key.textContent = share < 1 ? `${Math.floor(100 * share)}%` : "Checking…"; };

  input.addEventListener("change", async () => {
    key.disabled = true;
    try {
      for (const file of input.files ?? []) {
        if (await take(file, progress) === false) break;
      }
    } catch (error) {
      complain(error);
    }
    // Otherwise choosing the same file again is no change.
    input.value = "";
    key.textContent = label;
    key.disabled = false;
  });
  return el("span", { class: "picker" }, key, input);
}
