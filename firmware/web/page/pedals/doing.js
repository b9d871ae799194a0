// What each pedal is doing, in a word or two and as a level.

import { unit } from "../widgets/dom.js";
import { pedal } from "../wire/pedal.js";
import { title } from "./names.js";

/** @import { Frame, Value } from "../wire/types.js" */
/** @typedef {{text: string, level?: number, of?: string}} Doing level is from 0 to 1, and of says what it measures */
/** @typedef {{value: number, state: string, frame: Frame, values: Record<string, Value>}} Heard */

const MOST_REDUCTION_DB = 24;

/** @type {Record<string, string | undefined>} */
const LOOPING = { playing: "Play", overdubbing: "Dub", stopped: "Stop" };

/** @type {Record<string, ((heard: Heard) => Doing) | undefined>} */
const READINGS = {
  gate: ({ value, state }) => ({ text: title(state), level: unit(value / 60), of: "gain reduction" }),
  comp: ({ value }) => ({ text: value < 0.5 ? "0 dB" : `−${value.toFixed(0)} dB`, level: unit(value / MOST_REDUCTION_DB), of: "gain reduction" }),
  pitch: ({ value }) => ({ text: `${value < 0 ? "−" : "+"}${Number(Math.abs(value).toFixed(1))}`, level: unit(0.5 + value / 48), of: "semitones" }),
  wah: ({ frame }) => (frame.response.some((db) => db !== 0)
    ? { text: `${Math.round(frame.hz)} Hz`, level: frame.sweep }
    : { text: frame.resting ? "Resting" : "Out" }),
  amp: ({ values }) => ({ text: pedal.status?.amp?.name ?? title(String(values["amp.model"])) }),
  cab: ({ values }) => ({ text: String(values["cab.ir"]) }),
  chorus: ({ value, values }) => ({ text: title(String(values["chorus.style"])), level: value, of: "its LFO" }),
  volume: ({ frame }) => ({ text: `${Math.round(100 * frame.volume)}%`, level: frame.volume, of: "gain" }),
  delay: ({ value }) => ({ text: `${Math.round(value)} ms` }),
  looper: ({ value, state }) => (state === "recording"
    ? { text: `${value.toFixed(1)} s`, level: 0, of: "recording" }
    : { text: LOOPING[state] ?? "Empty", level: value, of: "place in the loop" }),
};

/** @param {string} block */
export function heardOf(block) {
  return pedal.frame?.blocks?.find(({ name }) => name === block);
}

/** @param {string} block */
export function isOn(block) {
  const values = pedal.values?.values ?? {};
  if (block === "volume") return values.mode === "volume";
  if (block === "looper") return !["", "stopped"].includes(heardOf(block)?.state ?? "");
  return values[`${block}.enabled`] === true && values[`${block}.effect`] !== "off";
}

/**
 * A pedal with no meter of its own shows its style.
 * @param {string} block
 * @returns {Doing}
 */
export function doing(block) {
  const { frame } = pedal;
  const values = pedal.values?.values ?? {};
  const heard = heardOf(block);
  if (heard?.ringing) return { text: "Ringing" };
  if (!frame || !isOn(block) && block !== "looper") return { text: "Off" };
  const style = values[`${block}.style`] ?? values[`${block}.effect`] ?? values[`${block}.transistors`] ?? "on";
  return READINGS[block]?.({ value: heard?.value ?? 0, state: heard?.state ?? "", frame, values }) ?? { text: title(String(style)) };
}
