// What the sections of the Wireless page share.

import { byId, sentence } from "../widgets/dom.js";

/**
 * Does something slow with a section's buttons off. A failure stays on show there, as it
 * may say that this machine has no such radio.
 * @param {string} section its id
 * @param {string} busy what to say meanwhile
 * @param {() => Promise<unknown>} work
 */
export async function attempt(section, busy, work) {
  const part = /** @type {HTMLFieldSetElement} */ (byId(section));
  const outcome = /** @type {HTMLElement} */ (part.querySelector("[role=status]"));
  Object.assign(outcome, { className: "hint", textContent: busy });
  part.disabled = true;
  try {
    await work();
    outcome.textContent = "";
  } catch (error) {
    Object.assign(outcome, { className: "problem", textContent: sentence(error) });
  }
  part.disabled = false;
}
