// The list of presets.

import { byId, whenChanged } from "../widgets/dom.js";
import { makePicker } from "../widgets/picker.js";
import { makeRow } from "../widgets/row.js";
import { on, pedal } from "../wire/pedal.js";
import { changePreset, editPreset, spellSlot, uploadTOML } from "./shelf.js";

/** @import { Preset } from "../wire/types.js" */

/** @param {Preset} preset */
function makePresetRow(preset) {
  const { name, source } = preset;
  const row = makeRow({
    name,
    number: spellSlot(preset),
    tag: source === "user" ? "Yours" : "",
    play: () => changePreset("preset.load", { name }),
    more: () => editPreset(preset),
    moreDoes: "Rename, number, download or delete",
  });
  row.dataset.preset = name;
  return row;
}

function markPlaying() {
  for (const row of byId("preset-list").querySelectorAll("li")) {
    row.firstElementChild?.setAttribute("aria-current", String(row.dataset.preset === pedal.values?.preset));
  }
}

export function mountPresets() {
  on("presets", whenChanged((presets) => {
    byId("preset-list").replaceChildren(...presets.map(makePresetRow));
    markPlaying();
  }));
  on("values", markPlaying);
  byId("preset-list").previousElementSibling?.append(makePicker("upload-file", "Upload…", (file) => uploadTOML("preset", file)));
}
