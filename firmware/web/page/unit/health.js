// The card, its latency and its dropouts, and whatever the pedal warns of.

import { byId, el, sentence, whenChanged, write } from "../widgets/dom.js";
import { act } from "../wire/api.js";
import { on } from "../wire/pedal.js";
import { makeWarning } from "./warning.js";

/** @import { Status } from "../wire/types.js" */

/** @type {[label: string, read: (status: Status) => string, ofCard?: true][]} */
const FACTS = [
  ["State", ({ state }) => (state === "playing" ? "Playing" : "Waiting")],
  ["Card", ({ audio }) => audio.device || "None"],
  ["Format", ({ audio }) => `${audio.rate / 1000} kHz, ${audio.buffer} frames${audio.periods ? ` × ${audio.periods}` : ""}, ${audio.channels > 1 ? "stereo" : "mono"}`, true],
  ["Latency", ({ audio }) => `${audio.latency_ms.toFixed(1)} ms`, true],
  ["Xruns", ({ audio }) => String(audio.xruns)],
  ["Load", ({ audio }) => `${Math.round(100 * audio.load)}%, in slow buffers ${Math.round(100 * audio.load_peak)}%`, true],
  ["Callback", ({ audio }) => `${audio.callback_median_us.toFixed(0)} µs, at worst ${audio.callback_worst_us.toFixed(0)} µs`, true],
  ["Priority", ({ audio }) => `${audio.realtime ? "Real-time" : "Ordinary"}${audio.locked ? ", memory locked" : ""}`, true],
  ["MIDI", ({ midi }) => midi.join("\n") || "No ports"],
  ["MIDI out", (status) => status.midi_out?.join("\n") || "None"],
  ["Board", ({ board }) => board],
  ["Version", ({ version }) => version],
];

export function mountHealth() {
  const cells = FACTS.map(([label]) => {
    const cell = el("dd");
    byId("facts").append(el("dt", {}, label), cell);
    return cell;
  });
  const warn = whenChanged((/** @type {string[]} */ warnings) => {
    byId("warnings").replaceChildren(...warnings.map(makeWarning));
    byId("dismiss").hidden = byId("warning-count").hidden = warnings.length === 0;
    write(byId("warning-count"), String(warnings.length));
  });

  on("status", (status) => {
    const playing = status.state === "playing";
    FACTS.forEach(([, read, ofCard], i) => write(cells[i], ofCard && !playing ? "–" : read(status)));
    warn([...playing ? [] : [`no sound: ${status.reason}`], ...status.warnings].map(sentence));
  });
  // Reading the status without keep is what marks past warnings as seen.
  byId("dismiss").addEventListener("click", () => act("status", {}));
}
