// The questions that add, change and remove a song.

import { ask, field, nameInput } from "../widgets/dialog.js";
import { button, el } from "../widgets/dom.js";
import { menu } from "../widgets/menu.js";
import { complain, offerUndo } from "../widgets/toast.js";
import { pedal } from "../wire/pedal.js";

/** @import { Song } from "../wire/types.js" */
/** @typedef {(op: string, args: object) => Promise<unknown>} Edit changes the setlist that is on show */

/** @param {{title: string, preset: string, scene?: string, tempo?: number | string}} song */
const keysOf = ({ title, preset, scene = "", tempo = "" }) => [`title=${title}`, `preset=${preset}`, `scene=${scene}`, `tempo=${tempo}`];

/** @param {Song} song */
function makeFields(song) {
  const title = nameInput(song.title);
  Object.assign(title, { required: false, placeholder: "The preset's name" });
  const preset = menu(pedal.presets?.map(({ name }) => [name, name]) ?? [], song.preset);
  const scene = el("input", { value: song.scene ?? "", placeholder: "Its first", list: "song-scenes", autocomplete: "off", dir: "auto" });
  const scenes = el("datalist", { id: "song-scenes" });
  const tempo = el("input", { type: "number", min: 20, max: 400, step: "any", placeholder: "As it is", value: song.tempo ?? "" });

  // Only the loaded preset's scenes are known here. The pedal checks any other's.
  function suggest() {
    const known = pedal.scenes?.preset === preset.value ? pedal.scenes.scenes : [];
    scenes.replaceChildren(...known.map(({ name }) => el("option", { value: name })));
  }
  preset.addEventListener("change", suggest);
  suggest();
  return {
    body: [field("Title", title), field("Preset", preset), el("div", { class: "pair" }, field("Scene", scene), field("Tempo, bpm", tempo)), scenes],
    read: () => keysOf({ title: title.value, preset: preset.value, scene: scene.value, tempo: tempo.value }),
  };
}

/** @param {Edit} edit */
export function addSong(edit) {
  const { body, read } = makeFields({ title: "", preset: pedal.values?.preset ?? "" });
  ask({ title: "A new song", body, verb: "Add", run: () => edit("setlist.add", { set: read() }) });
}

/**
 * @param {Edit} edit
 * @param {Song} song
 * @param {number} index
 */
export function editSong(edit, song, index) {
  const { body, read } = makeFields(song);
  const remove = button("Remove", () => {
    remove.closest("dialog")?.close();
    edit("setlist.remove", { index }).then(() => offerUndo(`removed "${song.title}"`, () => edit("setlist.add", { index, set: keysOf(song) })), complain);
  }, { class: "danger" });
  ask({ title: "Song", body: [...body, remove], verb: "Apply", run: () => edit("setlist.edit", { index, set: read() }) });
}
