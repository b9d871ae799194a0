// What can be done to a preset, and the questions that go with it.

import { ask, field } from "../widgets/dialog.js";
import { button, el } from "../widgets/dom.js";
import { complain, offerUndo, tell } from "../widgets/toast.js";
import { call, encode } from "../wire/api.js";
import { pedal } from "../wire/pedal.js";

/** @import { Preset } from "../wire/types.js" */

// In base 64 this fits the API's largest request. A preset is about 1 KiB.
const MOST_UPLOAD_KIB = 40;

/** @param {string} name */
const nameInput = (name) => el("input", { name: "name", value: name, required: "", maxlength: 200, autocomplete: "off", dir: "auto" });
/** @param {string} text */
const hint = (text) => el("p", { class: "hint" }, text);
/** @param {string} name */
const folded = (name) => name.trim().normalize().toLowerCase();

/**
 * Loads a preset at once, as a footswitch would, but offers to bring back unsaved changes.
 * @param {"stomp" | "preset.load"} op
 * @param {string} name
 */
export async function changePreset(op, name) {
  const before = pedal.values;
  try {
    await call(op, { name });
  } catch (error) {
    complain(error);
    return;
  }
  if (!before?.modified) return;
  offerUndo(`your changes to "${before.preset}" were not saved`, async () => {
    // The sound comes back even if its preset has since been deleted.
    await call("preset.load", { name: before.preset }).catch(() => {});
    await call("set", { set: Object.entries(before.values).filter(([key]) => key.includes(".")).map((pair) => pair.join("=")) });
  });
}

export function savePreset() {
  const playing = pedal.values?.preset ?? "";
  const input = nameInput(playing);
  const body = [field("Name", input), hint("A new name makes a new preset. A factory preset comes back if you delete the one saved over it.")];

  async function run() {
    const save = () => call("preset.save", { name: input.value }).then(tell);
    const other = pedal.presets?.find(({ name, source }) => source === "user" && name !== playing && folded(name) === folded(input.value));
    if (!other) return save();
    return ask({ title: "Replace a preset?", body: [hint(`"${other.name}" will lose the sound that it has now.`)], verb: "Replace", run: save });
  }
  ask({ title: "Save this sound", body, verb: "Save", run });
}

/** @param {Preset} preset */
export function editPreset(preset) {
  let { name } = preset;
  const yours = preset.source === "user";
  const newName = nameInput(name);
  newName.readOnly = !yours;
  const program = el("input", { name: "program", type: "number", min: 0, max: 127, placeholder: "None", value: preset.program ?? "" });
  const errands = el("div", { class: "answers" }, button("Download", () => downloadPreset(name).catch(complain)));
  if (yours) {
    errands.append(button("Delete…", async () => await deletePreset(name) && errands.closest("dialog")?.close(), { class: "danger" }));
  }

  async function run() {
    if (newName.value !== name) {
      tell(await call("preset.rename", { name, to: newName.value }));
      name = newName.value;
    }
    const number = program.value === "" ? null : program.valueAsNumber;
    if (number !== preset.program) tell(await call("preset.program", { name, program: number ?? -1 }));
  }
  const body = [field("Name", newName), field("MIDI program, 0 to 127", program), errands];
  ask({ title: yours ? "Your preset" : "Factory preset", body, verb: "Apply", run });
}

/** @param {string} name */
function deletePreset(name) {
  const run = () => call("preset.delete", { name }).then(tell);
  return ask({ title: "Delete a preset?", body: [hint(`"${name}" cannot be brought back.`)], verb: "Delete", run });
}

/** @param {string} name */
async function downloadPreset(name) {
  const href = URL.createObjectURL(new Blob([await call("preset.show", { name })], { type: "application/toml" }));
  const stem = name.match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 60) ?? "preset";
  el("a", { href, download: `${stem}.toml` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * Resolves to whether the preset was taken in.
 * @param {File} file
 */
export async function uploadPreset(file) {
  try {
    if (file.size > MOST_UPLOAD_KIB * 1024) throw new Error(`"${file.name}" is over ${MOST_UPLOAD_KIB} KiB, too large for a preset`);
    const request = { name: file.name, data: encode(new Uint8Array(await file.arrayBuffer())) };
    return await call("preset.import", request).then((said) => {
      tell(said);
      return true;
    }, (error) => {
      const clash = /^there is already a different preset (".*");/.exec(error.message);
      if (!clash) throw error;
      return settleClash(request, clash[1]);
    });
  } catch (error) {
    complain(error);
    return false;
  }
}

/**
 * @param {{name: string, data: string}} request
 * @param {string} quotedName
 */
function settleClash(request, quotedName) {
  const input = el("input", { name: "name", maxlength: 200, autocomplete: "off", dir: "auto" });
  const body = [hint(`You already have a different preset ${quotedName}.`), field("Another name, or none to replace it", input)];
  const run = () => call("preset.import", { ...request, to: input.value.trim(), replace: !input.value.trim() }).then(tell);
  return ask({ title: "Upload a preset", body, verb: "Upload", run });
}
