// The MIDI messages that a preset or a scene sends to other gear.

import { field } from "../widgets/dialog.js";
import { button, el } from "../widgets/dom.js";
import { menu } from "../widgets/menu.js";

/** @import { Options } from "../widgets/menu.js" */

/** @type {Options} */
const KINDS = [["Program", "program"], ["CC", "cc"], ["Note", "note"]];

/** @param {string} message such as "channel=2 cc=20 value=127" */
function makeMessage(message) {
  /** @type {Record<string, string | undefined>} */
  const given = Object.fromEntries(message.split(" ").map((pair) => pair.split("=")));
  const kind = menu(KINDS, KINDS.find(([, key]) => key in given)?.[1] ?? "program");
  const channel = el("input", { type: "number", required: "", min: 1, max: 16, value: given.channel ?? 1 });
  const [number, value] = [given[kind.value] ?? 0, given.value ?? 127].map((n) => el("input", { type: "number", required: "", min: 0, max: 127, value: n }));
  /** @type {HTMLElement} */
  const element = el("li", {}, field("Kind", kind), button("Remove", () => element.remove()),
    field("Channel", channel), field("Number", number), field("Value", value));
  const suit = () => { value.disabled = kind.value === "program"; };
  kind.addEventListener("change", suit);
  suit();
  return { element, read: () => `channel=${channel.value} ${kind.value}=${number.value}${value.disabled ? "" : ` value=${value.value}`}` };
}

/**
 * The part of a dialog that edits them.
 * @param {string[]} messages
 */
export function makeSends(messages) {
  const rows = messages.map(makeMessage);
  const list = el("ol", { class: "sends" }, ...rows.map(({ element }) => element));
  const add = button("Add a MIDI message", () => {
    const row = makeMessage("");
    rows.push(row);
    list.append(row.element);
  }, { class: "add-message" });
  return { body: [list, add], read: () => rows.filter(({ element }) => element.parentNode).map(({ read }) => read()) };
}
