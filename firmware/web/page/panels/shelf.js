// What can be done to a preset, and the questions that go with it.

import { ask, confirm, field, hint, nameInput } from "../widgets/dialog.js";
import { button, el } from "../widgets/dom.js";
import { complain, offerUndo, tell } from "../widgets/toast.js";
import { call, encode } from "../wire/api.js";
import { checkSize, keepTOML } from "../wire/files.js";
import { pedal } from "../wire/pedal.js";

/** @import { Preset } from "../wire/types.js" */

// In base 64 this fits the API's largest request. A preset is about 1 KiB.
const MOST_UPLOAD = 40 << 10;

/** @param {string} name */
const folded = (name) => name.trim().normalize().toLowerCase();

/**
 * Makes "2:07" of program 7 in bank 2.
 * @param {Preset} [preset]
 */
export function spellSlot(preset) {
  return `${preset?.bank ? `${preset.bank}:` : ""}${preset?.program?.toString().padStart(2, "0") ?? "––"}`;
}

/**
 * Loads a preset at once, as a footswitch would, but offers to bring back unsaved changes.
 * @param {"stomp" | "preset.load" | "setlist.use"} op
 * @param {object} args
 */
export async function changePreset(op, args) {
  const before = pedal.values;
  try {
    await call(op, args);
    // At the end of a setlist, next loads nothing.
    if (!before?.modified || (await call("values")).modified) return;
    offerUndo(`your changes to "${before.preset}" were not saved`, () => call("preset.undo"));
  } catch (error) {
    complain(error);
  }
}

export function savePreset() {
  const playing = pedal.values?.preset ?? "";
  const input = nameInput(playing);
  const body = [field("Name", input), hint("A new name makes a new preset. A factory preset comes back if you delete the one saved over it.")];

  async function run() {
    const save = () => call("preset.save", { name: input.value }).then(tell);
    const other = pedal.presets?.find(({ name, source }) => source === "user" && name !== playing && folded(name) === folded(input.value));
    if (!other) return save();
    return confirm("Replace a preset?", `"${other.name}" will lose the sound that it has now.`, "Replace", save);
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
  const bank = el("input", { name: "bank", type: "number", min: 0, max: 127, value: preset.bank ?? 0 });
  const download = () => call("preset.show", { name }).then((text) => keepTOML(text, name), complain);
  const errands = el("div", { class: "answers" }, button("Download", download));
  if (yours) {
    errands.append(button("Delete…", async () => await deletePreset(name) && errands.closest("dialog")?.close(), { class: "danger" }));
  }

  async function run() {
    if (newName.value !== name) {
      tell(await call("preset.rename", { name, to: newName.value }));
      name = newName.value;
    }
    const number = program.value === "" ? null : program.valueAsNumber;
    const slot = { program: number ?? -1, bank: number === null ? 0 : Number(bank.value) };
    if (number !== preset.program || slot.bank !== (preset.bank ?? 0)) tell(await call("preset.program", { name, ...slot }));
  }
  const body = [field("Name", newName), el("div", { class: "pair" }, field("MIDI program", program), field("Bank", bank)), errands];
  ask({ title: yours ? "Your preset" : "Factory preset", body, verb: "Apply", run });
}

/** @param {string} name */
function deletePreset(name) {
  return confirm("Delete a preset?", `"${name}" cannot be brought back.`, "Delete", () => call("preset.delete", { name }).then(tell));
}

/**
 * Resolves to false if the player thinks better of it.
 * @param {"preset" | "setlist"} kind
 * @param {File} file
 */
export async function uploadTOML(kind, file) {
  checkSize(file, MOST_UPLOAD, `a ${kind}`);
  const request = { name: file.name, data: encode(new Uint8Array(await file.arrayBuffer())) };
  const send = (more = {}) => call(`${kind}.import`, { ...request, ...more }).then(tell);
  return send().catch((error) => {
    const clash = /^there is already a different \w+ (".*");/.exec(error.message);
    if (!clash) throw error;
    const input = Object.assign(nameInput(""), { required: false });
    const body = [hint(`You already have a different ${kind} ${clash[1]}.`), field("Another name, or none to replace it", input)];
    return ask({ title: `Upload a ${kind}`, body, verb: "Upload", run: () => send({ to: input.value.trim(), replace: !input.value.trim() }) });
  });
}
