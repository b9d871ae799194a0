// The song and the scenes, over the deck. It takes no room until there are some.

import { learnable } from "../panels/learn.js";
import { button, byId, whenChanged, write } from "../widgets/dom.js";
import { act } from "../wire/api.js";
import { on } from "../wire/pedal.js";

export function mountStrip() {
  const keys = byId("scene-keys");
  const draw = whenChanged((/** @type {string[]} */ names) => {
    keys.hidden = names.length === 0;
    keys.replaceChildren(...names.map((name, i) => {
      const target = `scene.${i + 1}`;
      const key = button(name, () => act("stomp", { name: target }), { class: "name", dir: "auto" });
      learnable(key, target, `scene ${i + 1}`);
      return key;
    }));
  });
  on("scenes", ({ scenes, playing }) => {
    draw(scenes.map(({ name }) => name));
    [...keys.children].forEach((key, i) => key.setAttribute("aria-pressed", String(i === playing)));
  });
  on("status", ({ setlist = "", song = "" }) => {
    byId("song").hidden = !setlist;
    write(byId("song-title"), song);
    write(byId("song-setlist"), setlist);
  });
}
