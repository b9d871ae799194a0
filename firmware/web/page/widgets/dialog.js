// A question that must be answered before anything else.

import { button, el, sentence } from "./dom.js";
import { complain } from "./toast.js";

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {(Node | string)[]} body
 * @property {string} [verb] the label of the button that says yes; without one it only tells
 * @property {() => Promise<unknown>} [run] if it throws, the question stays open with the error; if it gives false, without
 */

/**
 * Resolves to whether it was carried out.
 * @param {Question} question
 * @returns {Promise<boolean>}
 */
export function ask({ title, body, verb, run }) {
  const dialog = el("dialog", { "aria-label": title });
  const problem = el("p", { class: "problem", role: "alert" });
  const yes = el("button", { class: "primary" }, verb ?? "OK");
  const answers = el("div", { class: "answers" }, ...verb ? [button("Cancel", () => dialog.close())] : [], yes);
  const form = el("form", {}, el("h2", {}, title), ...body, problem, answers);

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    yes.disabled = true;
    try {
      if (await run?.() !== false) dialog.close("done");
    } catch (error) {
      problem.textContent = sentence(error);
      // Closing the question does not stop what it began.
      if (!dialog.open) complain(error);
    }
    yes.disabled = false;
  });
  dialog.append(form);
  document.body.append(dialog);
  dialog.showModal();
  form.querySelector("input")?.select();
  // With no field, the focus may have gone to a button that deletes.
  if (document.activeElement?.matches(".danger")) yes.focus({ preventScroll: true });
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "done");
    });
  });
}

/**
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} input
 */
export function field(label, input) {
  return el("label", { class: "field" }, label, input);
}

/** @param {string} text */
export const hint = (text) => el("p", { class: "hint" }, text);

/** @param {string} name */
export const nameInput = (name) => el("input", { name: "name", value: name, required: "", maxlength: 200, autocomplete: "off", dir: "auto" });

/**
 * Asks before something that is hard to take back.
 * @param {string} title
 * @param {string} warning
 * @param {string} verb
 * @param {() => Promise<unknown>} run
 */
export function confirm(title, warning, verb, run) {
  return ask({ title, body: [hint(warning)], verb, run });
}
