// One setlist at a time, with its songs.

import { learnable } from "../panels/learn.js";
import { changePreset, uploadTOML } from "../panels/shelf.js";
import { keepFresh } from "../panels/tabs.js";
import { ask, confirm, field, nameInput } from "../widgets/dialog.js";
import { button, byId, el, whenChanged, write } from "../widgets/dom.js";
import { stock } from "../widgets/menu.js";
import { makePicker } from "../widgets/picker.js";
import { makeRow } from "../widgets/row.js";
import { sortable } from "../widgets/sort.js";
import { complain, tell } from "../widgets/toast.js";
import { act, call } from "../wire/api.js";
import { keepTOML } from "../wire/files.js";
import { addSong, editSong } from "./song.js";

/** @import { Setlist } from "../wire/types.js" */
/** @import { Edit } from "./song.js" */

/** @type {Setlist[]} */
let setlists = [];
let wanted = "";

const onShow = () => setlists.find(({ name }) => name === wanted) ?? setlists.find(({ playing }) => playing !== null) ?? setlists.at(0);

/**
 * It stays with its list, whichever is on show by the time that it is called.
 * @returns {Edit}
 */
function editing(name = onShow()?.name) {
  return (op, args) => call(op, { name, ...args }).then((said) => read().then(() => said));
}

const drawSongs = whenChanged((/** @type {Setlist} */ { name, songs, playing }) => {
  write(byId("use-setlist"), playing === null ? "Use" : "Leave");
  byId("use-setlist").classList.toggle("primary", playing === null && songs.length > 0);
  byId("song-steps").hidden = playing === null;
  byId("song-list").replaceChildren(...songs.map((song, index) => makeRow({
    name: song.title,
    number: String(index + 1),
    detail: [song.preset, song.scene, song.tempo && `${song.tempo} bpm`].filter(Boolean).join(" · "),
    tag: song.missing ? "No preset" : song.missing_scene ? "No scene" : "",
    current: index === playing,
    movable: true,
    play: () => changePreset("setlist.use", { name, index }).then(read),
    more: () => editSong(editing(), song, index),
    moreDoes: "Edit or remove",
  })));
});

function draw() {
  const setlist = onShow();
  byId("setlist").hidden = !setlist;
  byId("no-setlists").hidden = Boolean(setlist);
  if (!setlist) return;
  wanted = setlist.name;
  stock(/** @type {HTMLSelectElement} */ (byId("setlist-menu")), setlists.map(({ name }) => [name, name]), setlist.name);
  drawSongs({ ...setlist, songs: setlist.songs ?? [] });
}

let reads = 0;

async function read() {
  const mine = ++reads;
  const answer = await act("setlist.list", {});
  // An older answer may arrive after a newer one.
  if (mine !== reads || answer === undefined) return;
  setlists = /** @type {Setlist[] | null} */ (answer) ?? [];
  draw();
}

/**
 * @param {string} op
 * @param {object} args
 * @param {string} name that the list has afterwards
 */
async function christen(op, args, name) {
  tell(await call(op, args));
  await read();
  wanted = name.trim();
  draw();
}

function newSetlist() {
  const name = nameInput("");
  ask({ title: "A new setlist", body: [field("Name", name)], verb: "Make", run: () => christen("setlist.new", { name: name.value }, name.value) });
}

function editSetlist() {
  const name = wanted;
  const to = nameInput(name);
  const remove = () => confirm("Delete a setlist?", `"${name}" cannot be brought back. Its presets stay.`, "Delete", () => editing(name)("setlist.delete", {}));
  /** @type {HTMLElement} */
  const errands = el("div", { class: "answers" },
    button("Download", () => call("setlist.show", { name }).then((text) => keepTOML(text, name), complain)),
    button("Delete…", async () => await remove() && errands.closest("dialog")?.close(), { class: "danger" }));
  const run = async () => to.value === name || christen("setlist.rename", { name, to: to.value }, to.value);
  ask({ title: "Setlist", body: [field("Name", to), errands], verb: "Apply", run });
}

export function mountSetlists() {
  keepFresh("setlists", read);
  byId("new-setlist").addEventListener("click", newSetlist);
  byId("new-setlist").after(makePicker("setlist-file", "Upload…", (file) => uploadTOML("setlist", file).finally(read)));
  byId("edit-setlist").addEventListener("click", editSetlist);
  byId("add-song").addEventListener("click", () => addSong(editing()));
  byId("setlist-menu").addEventListener("change", ({ target }) => {
    wanted = /** @type {HTMLSelectElement} */ (target).value;
    draw();
  });
  byId("use-setlist").addEventListener("click", () => {
    (onShow()?.playing === null ? changePreset("setlist.use", { name: wanted }) : act("setlist.use", {})).then(read);
  });
  for (const way of ["previous", "next"]) {
    byId(`${way}-song`).addEventListener("click", () => changePreset("stomp", { name: `song.${way}` }).then(read));
    learnable(byId(`${way}-song`), `song.${way}`, `${way} song`);
  }
  sortable(byId("song-list"), (index, value) => editing()("setlist.move", { index, value }).catch(complain));
}
