// Moving something through its travel, 0 to 1, by finger, mouse or keyboard.

import { unit } from "./dom.js";

// A finger must go this far sideways before it is taken to mean it.
const INTENT_PX = 8;

/** @type {Record<string, number | undefined>} */
const KEY_STEPS = {
  ArrowRight: 0.01, ArrowUp: 0.01, ArrowLeft: -0.01, ArrowDown: -0.01, PageUp: 0.1, PageDown: -0.1, End: 1, Home: -1,
};

/**
 * @typedef {object} Grip
 * @property {() => number} travel where it is now
 * @property {(travel: number) => void} move
 * @property {() => number} span the pixels of drag from one end to the other
 * @property {number} [notch] the least travel that changes it
 */

/**
 * Dragging is relative, so a touch never makes the sound jump. A finger drags
 * sideways only, which leaves up and down to scrolling; so does the wheel.
 * @param {HTMLElement} element
 * @param {Grip} grip
 */
export function draggable(element, { travel, move, span, notch = 0 }) {
  /** @type {{id: number, x: number, y: number, travel: number, meant: boolean} | undefined} */
  let drag;

  element.classList.add("grip");
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    drag = { id: event.pointerId, x: event.clientX, y: event.clientY, travel: travel(), meant: event.pointerType === "mouse" };
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    if (drag?.id !== event.pointerId) return;
    const right = event.clientX - drag.x;
    const up = drag.y - event.clientY;
    if (drag.meant) {
      const pixels = event.pointerType === "mouse" ? right + up : right;
      drag.travel = unit(drag.travel + pixels / span() / (event.shiftKey ? 8 : 1));
      if (pixels !== 0) move(drag.travel);
    } else if (Math.hypot(right, up) < INTENT_PX) {
      return;
    } else if (Math.abs(right) < 1.5 * Math.abs(up)) {
      drag = undefined;
      return;
    }
    Object.assign(drag, { x: event.clientX, y: event.clientY, meant: true });
  });
  element.addEventListener("lostpointercapture", (event) => {
    if (drag?.id === event.pointerId) drag = undefined;
  });
  element.addEventListener("keydown", (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(unit(travel() + Math.sign(step) * Math.max(Math.abs(step), notch) * (event.shiftKey ? 5 : 1)));
  });
}
