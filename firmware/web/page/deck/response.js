// The screen: the wah's frequency response and the large reading over it, or those of the pedal that is being edited.

import { doing, heardOf } from "../pedals/doing.js";
import { chosen } from "../pedals/knobs.js";
import { blockTitle } from "../pedals/names.js";
import { colour, painter } from "../widgets/canvas.js";
import { byId, write } from "../widgets/dom.js";
import { on, pedal } from "../wire/pedal.js";
import { paintTrace, trace } from "./trace.js";

/** @import { Frame } from "../wire/types.js" */

// The ends of a frame's response.
const LOW_HZ = 50;
const HIGH_HZ = 10000;
const BOTTOM_DB = -30;
const TOP_DB = 36;

/** @param {number} hz */
const across = (hz) => Math.log(hz / LOW_HZ) / Math.log(HIGH_HZ / LOW_HZ);
/** @param {number} db */
const down = (db) => (TOP_DB - db) / (TOP_DB - BOTTOM_DB);

/** @typedef {{doing: string, reading: string, heard: boolean, curve?: number[], level?: number}} View the wah's, unless it has a curve or a level */

/** @returns {View | undefined} */
function describeChosen() {
  if (document.body.dataset.tab !== "sound" || !pedal.values?.order.includes(chosen())) return undefined;
  const { text, level, of } = doing(chosen());
  const curve = heardOf(chosen())?.curve;
  if (curve) return { doing: "Response", reading: blockTitle(chosen()), heard: true, curve };
  return of ? { doing: `${blockTitle(chosen())} · ${of}`, reading: text, heard: true, level } : undefined;
}

/**
 * @param {Frame} frame
 * @returns {View}
 */
function describe(frame) {
  const values = pedal.values?.values ?? {};
  if (pedal.status?.state === "waiting") return { doing: "See Unit", reading: "No sound card", heard: false };
  if (frame.bypass) return { doing: "Straight through", reading: "Bypass", heard: false };
  const other = describeChosen();
  if (other) return other;
  const heard = frame.response.some((db) => db !== 0);
  if (frame.mode === "volume") return { doing: "Volume", reading: `${Math.round(100 * frame.volume)}%`, heard };
  if (!heard) return { doing: "Wah", reading: frame.resting ? "Resting" : "Off", heard };
  return { doing: `Wah · ${values["wah.model"] ?? ""}`, reading: `${Math.round(frame.hz)} Hz`, heard };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} width
 * @param {number} height
 */
function paintGrid(pen, width, height) {
  pen.font = "600 12px system-ui, sans-serif";
  for (const hz of [100, 200, 500, 1000, 2000, 5000]) {
    const x = Math.round(width * across(hz));
    pen.fillStyle = "#ffffff12";
    pen.fillRect(x, 0, 1, height);
    pen.fillStyle = "#8b929c";
    pen.textAlign = "left";
    pen.fillText(hz < 1000 ? `${hz}` : `${hz / 1000}k`, x + 4, height - 6);
  }
  for (const db of height > 150 ? [-12, 0, 12, 24] : [0, 24]) {
    const y = Math.round(height * down(db));
    pen.fillStyle = db === 0 ? "#ffffff30" : "#ffffff12";
    pen.fillRect(0, y, width, 1);
    pen.fillStyle = "#8b929c";
    pen.textAlign = "right";
    pen.fillText(db === 0 ? "0 dB" : `${db < 0 ? "−" : "+"}${Math.abs(db)}`, width - 6, y - 4);
  }
}

export function mountResponse() {
  const amber = colour("amber");
  const grey = colour("faint");
  /** @type {View | undefined} */
  let view;

  const repaint = painter(byId("response"), (pen, width, height) => {
    if (view?.level !== undefined) {
      paintTrace(Object.assign(pen, { lineWidth: 3, strokeStyle: amber }), width, height);
      return;
    }
    paintGrid(pen, width, height);
    if (!pedal.frame || !view) return;
    const { heard, curve: response = pedal.frame.response } = view;
    const ink = heard ? amber : grey;
    if (heard && !view.curve && pedal.values?.matter.includes("wah.min_hz")) {
      const [heel, toe] = [pedal.values.values["wah.min_hz"], pedal.values.values["wah.max_hz"]].map((hz) => width * across(Number(hz)));
      pen.fillStyle = `${amber}0d`;
      pen.fillRect(heel, 0, toe - heel, height);
    }
    const curve = new Path2D();
    response.forEach((db, i) => curve.lineTo(width * i / (response.length - 1), height * down(db)));
    for (const [lineWidth, strokeStyle] of [[9, `${ink}26`], [3, ink]]) {
      Object.assign(pen, { lineWidth, strokeStyle });
      pen.stroke(curve);
    }
    curve.lineTo(width, 3 * height);
    curve.lineTo(0, 3 * height);
    const glow = pen.createLinearGradient(0, 0, 0, height);
    glow.addColorStop(0, `${ink}80`);
    glow.addColorStop(1, `${ink}05`);
    pen.fillStyle = glow;
    pen.fill(curve);
  });

  on("frame", (frame) => {
    view = describe(frame);
    if (view.level !== undefined) trace(chosen(), view.level);
    write(byId("doing"), view.doing);
    write(byId("reading"), view.reading);
    repaint();
  });
}
