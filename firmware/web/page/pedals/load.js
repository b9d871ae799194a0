// How much of the audio thread's time the board takes.

import { makeWarning } from "../unit/warning.js";
import { byId, sentence, unit, whenChanged, write } from "../widgets/dom.js";
import { on } from "../wire/pedal.js";

export function mountLoad() {
  on("frame", ({ load }) => {
    const percent = Math.round(100 * load);
    byId("load-bar").style.setProperty("--level", unit(load).toFixed(2));
    byId("load-bar").setAttribute("aria-valuenow", String(Math.min(percent, 100)));
    write(byId("load"), `${percent}%`);
  });
  const warn = whenChanged((/** @type {string[]} */ warnings) => {
    byId("strain").replaceChildren(...warnings.map(sentence).map(makeWarning));
    byId("strain").hidden = warnings.length === 0;
  });
  on("status", ({ warnings }) => warn(warnings.filter((warning) => warning.includes("audio thread"))));
}
