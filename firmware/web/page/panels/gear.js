// What can be done to an amp capture or a cab's impulse response.

import { ask, confirm, hint } from "../widgets/dialog.js";
import { button, el, sentence } from "../widgets/dom.js";
import { makePicker } from "../widgets/picker.js";
import { complain, tell } from "../widgets/toast.js";
import { call, callSlow } from "../wire/api.js";
import { checkSize, spellBytes, upload } from "../wire/files.js";
import { publish } from "../wire/pedal.js";

/** @import { Cost, Gear } from "../wire/types.js" */
/** @typedef {"amp" | "cab"} Kind */

const MOST_UPLOAD = 256 << 20;

/** @type {Record<Kind, {param: string, none: [label: string, value: string]}>} */
export const GEAR = {
  amp: { param: "amp.model", none: ["None", "none"] },
  cab: { param: "cab.ir", none: ["Built-in speaker", "built-in"] },
};

/** @param {Kind} kind */
export function listGear(kind) {
  return call(`${kind}.list`).then((files) => publish(kind, files ?? []), complain);
}

/**
 * @param {Kind} kind
 * @param {string} name
 */
export function playGear(kind, name) {
  return callSlow("set", { set: [`${GEAR[kind].param}=${name}`, `${kind}.enabled=true`] });
}

/** @param {Cost} cost */
function spellCost({ kind, ns_per_frame: ns, load, fits }) {
  return [kind, `${(100 * load).toFixed(1)}% load, ${Math.round(ns)} ns a frame${fits ? "" : ": too heavy for this pedal"}`];
}

/**
 * @param {Kind} kind
 * @param {Gear} file
 */
function deleteGear(kind, { name, used_by: users }) {
  const loss = users?.length ? ` These presets will play without it: ${users.join(", ")}.` : "";
  return confirm("Delete a file?", `"${name}" cannot be brought back.${loss}`, "Delete", async () => {
    tell(await call(`${kind}.delete`, { name }));
    await listGear(kind);
  });
}

/**
 * @param {Kind} kind
 * @param {string} name
 */
export async function showGear(kind, name) {
  /** @type {Gear | undefined} */
  const file = await callSlow(`${kind}.show`, { name }).catch(complain);
  if (!file) return;
  const facts = [
    ...(file.about ?? []).map(({ label, text }) => [label.charAt(0).toUpperCase() + label.slice(1), text]),
    ["File", spellBytes(file.bytes)],
    ["Used by", file.used_by?.join(", ") || "No preset"],
    ...(file.costs ?? []).map(spellCost),
  ];
  const remove = button("Delete…", async () => await deleteGear(kind, file) && remove.closest("dialog")?.close(), { class: "danger" });
  const body = [
    el("dl", { class: "facts" }, ...facts.flatMap(([label, text]) => [el("dt", {}, label), el("dd", { dir: "auto" }, text)])),
    hint(file.costs ? `Measured on the pedal just now, for one channel at ${Number(file.rate) / 1000} kHz and ${file.buffer} frames.` : ""),
    ...(file.notes ?? []).map((note) => hint(sentence(note))),
    remove,
  ];
  ask({ title: file.name, body, verb: "Play it", run: () => playGear(kind, file.name) });
}

/**
 * @param {Kind} kind
 * @param {string} id
 * @param {(name: string) => unknown} [only] is given a file that came by itself
 */
export function makeGearPicker(kind, id, only) {
  return makePicker(id, "Upload…", async (file, progress) => {
    checkSize(file, MOST_UPLOAD, "the library");
    /** @param {boolean} replace */
    async function send(replace) {
      const { imported, notes } = await upload(`${kind}.import`, file, { replace: String(replace) }, progress);
      await listGear(kind);
      const said = `imported ${imported.length === 1 ? `"${imported[0]}"` : `${imported.length} files`}`;
      if (imported.length === 1) await only?.(imported[0]);
      if (!notes?.length) return tell(said);
      return ask({ title: said, body: notes.map((/** @type {string} */ note) => hint(sentence(note))) }).then(() => {});
    }
    return send(false).catch((error) => {
      const clash = /there is already a different \w+ (".*");/.exec(error.message);
      if (!clash) throw error;
      return confirm("Replace a file?", `You already have a different ${kind} ${clash[1]}. Presets that use it will change too.`, "Replace", () => send(true));
    });
  });
}
