// The list of presets.

import { button, byId, el, whenChanged } from "../widgets/dom.js";
import { on, pedal } from "../wire/pedal.js";
import { changePreset, editPreset, uploadPreset } from "./shelf.js";

/** @import { Preset } from "../wire/types.js" */

/** @param {Preset} preset */
function makeRow(preset) {
  const { name, program, source } = preset;
  const load = button("", () => changePreset("preset.load", name), { class: "load" });
  load.append(el("span", { class: "program" }, program?.toString().padStart(2, "0") ?? "––"), el("span", { class: "name", dir: "auto" }, name));
  if (source === "user") load.append(el("span", { class: "tag" }, "Yours"));
  const more = button("•••", () => editPreset(preset), { class: "more", "aria-label": `Rename, number, download or delete ${name}` });
  return el("li", { "data-preset": name }, load, more);
}

function markPlaying() {
  for (const row of byId("preset-list").querySelectorAll("li")) {
    row.firstElementChild?.setAttribute("aria-current", String(row.dataset.preset === pedal.values?.preset));
  }
}

export function mountPresets() {
  on("presets", whenChanged((presets) => {
    byId("preset-list").replaceChildren(...presets.map(makeRow));
    markPlaying();
  }));
  on("values", markPlaying);

  const picker = /** @type {HTMLInputElement} */ (byId("upload-file"));
  byId("upload").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    for (const file of picker.files ?? []) {
      if (!await uploadPreset(file)) break;
    }
    // Otherwise choosing the same file again is no change.
    picker.value = "";
  });
}
