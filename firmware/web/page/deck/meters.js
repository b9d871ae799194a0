// Peak meters, with a clip mark that stays lit long enough to be noticed.

import { byId, el, unit, write } from "../widgets/dom.js";
import { on } from "../wire/pedal.js";

const FLOOR_DB = -48;
const FALL_DB_A_FRAME = 1.2;
const PEAK_HOLD_MS = 1200;
// The same level that lights the board's clip LED.
const CLIP_LEVEL = 0.99;
const CLIP_HOLD_MS = 3000;

/**
 * @param {string} label
 * @param {number} column of the scope's rows
 */
function makeMeter(label, column) {
  const bar = el("span", { class: "bar", role: "meter", "aria-label": `${label}put level in dB`, "aria-valuemin": FLOOR_DB, "aria-valuemax": 0 });
  const figure = el("span", { class: "decibels" });
  const clip = el("span", { class: "clip" }, "Clip");
  let level = FLOOR_DB;
  let peak = FLOOR_DB;
  let peakUntil = 0;
  let clipUntil = 0;

  on("frame", ({ scope }) => {
    const now = performance.now();
    const highest = Math.max(0, ...scope.map((row) => row[column]));
    level = Math.max(20 * Math.log10(highest), level - FALL_DB_A_FRAME, FLOOR_DB);
    if (level >= peak || now > peakUntil) [peak, peakUntil] = [level, now + PEAK_HOLD_MS];
    if (highest >= CLIP_LEVEL) clipUntil = now + CLIP_HOLD_MS;
    bar.style.setProperty("--level", String(unit(1 - level / FLOOR_DB)));
    bar.setAttribute("aria-valuenow", String(Math.min(Math.round(peak), 0)));
    write(figure, peak > FLOOR_DB ? String(Math.round(peak)).replace("-", "−") : "−∞");
    clip.classList.toggle("lit", now < clipUntil);
    clip.setAttribute("aria-hidden", String(now >= clipUntil));
  });
  return el("div", { class: "meter" }, el("span", { class: "label" }, label), bar, figure, clip);
}

export function mountMeters() {
  byId("meters").append(makeMeter("In", 0), makeMeter("Out", 1));
}
