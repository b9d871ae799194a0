// The preset's name at the head of the page, and the buttons beside it.

import { learnable } from "../panels/learn.js";
import { changePreset, savePreset, spellSlot } from "../panels/shelf.js";
import { byId, write } from "../widgets/dom.js";
import { on, pedal } from "../wire/pedal.js";

function show() {
  if (!pedal.values) return;
  const { preset, modified } = pedal.values;
  write(byId("preset"), preset);
  const stored = pedal.presets?.find(({ name }) => name === preset);
  write(byId("program"), spellSlot(stored));
  byId("program").hidden = typeof stored?.program !== "number";
  byId("modified").hidden = !modified;
  byId("save").classList.toggle("primary", modified);
  document.title = `${modified ? "• " : ""}${preset} – Treadle`;
}

export function mountDisplay() {
  for (const way of ["previous", "next"]) {
    byId(way).addEventListener("click", () => changePreset("stomp", { name: `preset.${way}` }));
    learnable(byId(way), `preset.${way}`, `${way} preset`);
  }
  byId("save").addEventListener("click", savePreset);
  learnable(byId("save"), "save", "Save");
  on("values", show);
  on("presets", show);
}
