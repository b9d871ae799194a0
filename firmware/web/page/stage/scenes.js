// The loaded preset's scenes, and what it sends.

import { paramTitle } from "../pedals/names.js";
import { ask, confirm, field, hint, nameInput } from "../widgets/dialog.js";
import { button, byId, el, whenChanged, write } from "../widgets/dom.js";
import { makeRow } from "../widgets/row.js";
import { sortable } from "../widgets/sort.js";
import { spell } from "../widgets/taper.js";
import { complain, tell } from "../widgets/toast.js";
import { act, call } from "../wire/api.js";
import { on, pedal, publish } from "../wire/pedal.js";
import { makeSends } from "./sends.js";

/** @import { Scene, Value } from "../wire/types.js" */

const MOST_SCENES = 8;

/** @param {[string, Value]} change */
function spellChange([name, value]) {
  const [words, state] = [paramTitle(name.replace(/\.enabled$/, "")), value ? "on" : "off"];
  const param = pedal.params?.find((known) => known.name === name);
  if (typeof value === "number" && param && !name.startsWith("assign")) return `${words} ${spell(param, value)}`;
  return `${words} ${typeof value === "boolean" ? state : value}`;
}

function addScene() {
  const name = nameInput(`Scene ${(pedal.scenes?.scenes.length ?? 0) + 1}`);
  const body = [field("Name", name), hint("It starts as what is playing. Save the preset to keep it.")];
  ask({ title: "A new scene", body, verb: "Add", run: () => call("scene.add", { name: name.value }).then(tell) });
}

/** @param {Scene} scene */
function editScene(scene) {
  let { name } = scene;
  const newName = nameInput(name);
  const sends = makeSends(scene.send ?? []);
  const kept = Object.entries(scene.set).map((change) => ({ change, box: el("input", { type: "checkbox", checked: "" }) }));
  const remove = button("Delete…", async () => {
    const drop = () => call("scene.delete", { name }).then(tell);
    if (await confirm("Delete a scene?", `"${name}" goes for good when the preset is saved.`, "Delete", drop)) remove.closest("dialog")?.close();
  }, { class: "danger" });

  async function run() {
    if (newName.value !== name) await call("scene.rename", { name, to: newName.value });
    name = newName.value.trim();
    await call("scene.unset", { name, set: kept.filter(({ box }) => !box.checked).map(({ change }) => change[0]) });
    await call("scene.send", { name, set: sends.read() });
  }
  const own = el("div", {}, ...kept.map(({ change, box }) => el("label", { class: "tick" }, box, spellChange(change))));
  const body = [field("Name", newName), hint(kept.length ? "Its own values. Untick one to use the preset's." : "It sounds as the preset does."), own, ...sends.body, remove];
  ask({ title: "Scene", body, verb: "Apply", run });
}

function editSends() {
  const sends = makeSends(pedal.scenes?.send ?? []);
  const body = [hint("These go out in order when the preset is loaded, before its scene's. Save the preset to keep them."), ...sends.body];
  ask({ title: "What this preset sends", body, verb: "Apply", run: () => call("preset.send", { set: sends.read() }).then(tell) });
}

export function mountScenes() {
  const list = byId("scene-list");
  on("scenes", whenChanged(({ scenes, playing, send }) => {
    list.replaceChildren(...scenes.map((scene, i) => makeRow({
      name: scene.name,
      number: String(i + 1),
      detail: [...Object.entries(scene.set).map(spellChange), ...scene.send ?? []].join(", "),
      current: i === playing,
      movable: true,
      play: () => act("stomp", { name: `scene.${i + 1}` }),
      more: () => editScene(scene),
      moreDoes: "Edit or delete",
    })));
    byId("add-scene").toggleAttribute("disabled", scenes.length >= MOST_SCENES);
    write(byId("preset-sends"), send?.join("\n") || "Nothing.");
  }));
  on("status", ({ midi_out: ports }) => { byId("no-midi-out").hidden = Boolean(ports?.length); });

  sortable(list, async (from, index) => {
    await act("scene.move", { name: pedal.scenes?.scenes[from].name, index });
    await call("scene.list").then((scenes) => publish("scenes", scenes), complain);
  });
  byId("add-scene").addEventListener("click", addScene);
  byId("edit-sends").addEventListener("click", editSends);
}
