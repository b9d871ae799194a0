// How much of the audio thread's time the board takes.

import { byId, sentence, unit, write } from "../widgets/dom.js";
import { on } from "../wire/pedal.js";

export function mountLoad() {
  on("frame", ({ load }) => {
    const percent = Math.round(100 * load);
    byId("load-bar").style.setProperty("--level", unit(load).toFixed(2));
    byId("load-bar").setAttribute("aria-valuenow", String(Math.min(percent, 100)));
    write(byId("load"), `${percent}%`);
  });
  on("status", ({ warnings }) => {
    write(byId("strain"), warnings.filter((warning) => warning.includes("audio thread")).map(sentence).join(" "));
  });
}
