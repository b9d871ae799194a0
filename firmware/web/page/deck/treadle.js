// The treadle, which follows the real foot and can stand in for it.

import { learnable } from "../panels/learn.js";
import { byId } from "../widgets/dom.js";
import { draggable } from "../widgets/drag.js";
import { set } from "../wire/api.js";
import { hand } from "../wire/hand.js";
import { on } from "../wire/pedal.js";

export function mountTreadle() {
  const treadle = byId("treadle");
  let position = 0.5;

  /** @param {number} next */
  function show(next) {
    position = next;
    treadle.style.setProperty("--travel", String(position));
    treadle.setAttribute("aria-valuenow", String(Math.round(100 * position)));
  }
  const { move, follow } = hand((travel) => set("position", travel.toFixed(4)), show);

  draggable(treadle, { travel: () => position, move, span: () => Math.min(0.7 * treadle.clientWidth, 260) });
  learnable(treadle, "position", "the treadle");
  on("frame", (frame) => {
    follow(frame.position);
    treadle.dataset.mode = frame.bypass ? "bypass" : frame.mode;
  });
}
