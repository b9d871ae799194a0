// A MIDI controller and a page turner for the virtual board, with which to try learning and calibration.

import { makeDial } from "../widgets/dial.js";
import { button, byId } from "../widgets/dom.js";
import { act, encode } from "../wire/api.js";
import { on } from "../wire/pedal.js";

// On channel 1.
const [NOTE_OFF, NOTE_ON, CONTROL_CHANGE, PROGRAM_CHANGE, BEND] = [0x80, 0x90, 0xb0, 0xc0, 0xe0];

export function mountController() {
  const kind = /** @type {HTMLSelectElement} */ (byId("controller-kind"));
  const number = /** @type {HTMLInputElement} */ (byId("controller-number"));

  /** @param {...number} bytes */
  async function send(...bytes) {
    if (number.reportValidity()) await act("board.midi", { data: encode(bytes) });
  }
  /** @param {number} value */
  const sweep = (value) => (kind.value === "bend" ? send(BEND, value, value) : send(CONTROL_CHANGE, number.valueAsNumber, value));
  const { element: dial } = makeDial({
    label: "Value", spoken: "Virtual MIDI pedal", help: "Sends on channel 1", scale: { min: 0, max: 127 }, rest: 64, send: (value) => sweep(Math.round(value)),
  });
  async function turnPage() {
    for (const value of [1, 0]) await act("board.work", { kind: "key", name: "pagedown", value });
  }
  const stomp = button("Stomp", () => {
    if (kind.value === "key") return turnPage();
    const key = number.valueAsNumber;
    return kind.value === "note" ? send(NOTE_ON, key, 127, NOTE_OFF, key, 0) : send(PROGRAM_CHANGE, key);
  }, { id: "controller-stomp", hidden: "" });

  kind.addEventListener("change", () => {
    dial.hidden = kind.value !== "cc" && kind.value !== "bend";
    stomp.hidden = !dial.hidden;
    number.hidden = number.disabled = kind.value === "bend" || kind.value === "key";
  });
  byId("controller-dial").append(dial, stomp);
  on("frame", ({ panel }) => { byId("controller").hidden = !panel; });
}
