// One pedal of the row: a face that opens its knobs and moves it, and a footswitch with a light.

import { learnable } from "../panels/learn.js";
import { colour, painter } from "../widgets/canvas.js";
import { button, el, write } from "../widgets/dom.js";
import { act } from "../wire/api.js";
import { pedal } from "../wire/pedal.js";
import { doing, heardOf, isOn } from "./doing.js";
import { blockTitle } from "./names.js";

const CURVE_SPAN_DB = 36;

/** @type {Record<string, string | undefined>} the pedals that have no switch of their own */
const STOMPS = { volume: "mode", looper: "looper.record" };

/**
 * @param {string} block
 * @param {string} target
 */
function stomp(block, target) {
  // The mod pedal would make no sound with no effect chosen.
  if (pedal.values?.values[`${block}.effect`] !== "off") return act("stomp", { name: target });
  const effect = pedal.params?.find(({ name }) => name === `${block}.effect`)?.choices?.find((choice) => choice !== "off");
  return act("set", { set: [`${target}=true`, `${block}.effect=${effect}`] });
}

/** @param {string} block */
function makeCurve(block) {
  const canvas = el("canvas", { hidden: "" });
  const strokeStyle = colour("amber");
  const repaint = painter(canvas, (pen, width, height) => {
    pen.beginPath();
    heardOf(block)?.curve?.forEach((db, i, { length }) => pen.lineTo(width * i / (length - 1), height * (0.5 - db / CURVE_SPAN_DB)));
    Object.assign(pen, { lineWidth: 2, strokeStyle });
    pen.stroke();
  });
  return { canvas, repaint };
}

/**
 * @param {string} block
 * @param {() => void} choose
 */
export function makeBox(block, choose) {
  const name = blockTitle(block);
  const target = STOMPS[block] ?? `${block}.enabled`;
  const text = el("span", { class: "name" });
  const { canvas, repaint } = makeCurve(block);
  const glass = el("span", { class: "glass", "aria-hidden": "true" }, text, canvas);
  const face = button("", choose, { class: "handle", "aria-label": `${name}: show its knobs. Shift and an arrow moves it` });
  face.append(el("strong", {}, name), glass);
  const foot = button("", () => stomp(block, target), { class: "kick", role: "switch", "aria-label": name });
  foot.append(el("span", { class: "led" }), el("span", { class: "plunger" }));
  learnable(foot, target, `the ${name} switch`);
  const element = el("li", { class: "box", "data-block": block }, face, foot);

  function show() {
    const now = doing(block);
    const heard = heardOf(block);
    const light = heard?.ringing ? "ringing" : isOn(block) ? heard?.state || "on" : "off";
    if (element.dataset.light !== light) element.dataset.light = light;
    foot.setAttribute("aria-checked", String(isOn(block)));
    glass.style.setProperty("--level", (now.level ?? 0).toFixed(2));
    canvas.hidden = !heard?.curve;
    write(text, heard?.curve ? "" : now.text);
    if (heard?.curve) repaint();
  }
  return { element, face, show };
}
