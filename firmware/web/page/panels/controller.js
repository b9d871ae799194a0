// A MIDI pedal for the virtual board, with which to try learning and calibration.

import { makeDial } from "../widgets/dial.js";
import { byId } from "../widgets/dom.js";
import { act, encode } from "../wire/api.js";
import { on } from "../wire/pedal.js";

const CONTROL_CHANGE = 0xb0; // on channel 1

export function mountController() {
  const number = /** @type {HTMLInputElement} */ (byId("controller-number"));

  /** @param {number} value */
  async function send(value) {
    if (number.reportValidity()) await act("board.midi", { data: encode([CONTROL_CHANGE, number.valueAsNumber, Math.round(value)]) });
  }
  const { element } = makeDial({
    label: "Value", spoken: "Virtual MIDI pedal", help: "Sends a Control Change on channel 1", scale: { min: 0, max: 127 }, rest: 64, send,
  });
  byId("controller-dial").append(element);
  on("frame", ({ panel }) => { byId("controller").hidden = !panel; });
}
