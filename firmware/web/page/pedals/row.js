// The board: the pedals that this sound uses, in signal order, and keys for all that is not a pedal.

import { button, byId, whenChanged, write } from "../widgets/dom.js";
import { sortable } from "../widgets/sort.js";
import { set } from "../wire/api.js";
import { hand } from "../wire/hand.js";
import { on, pedal } from "../wire/pedal.js";
import { makeBox } from "./box.js";
import { heardOf, isOn } from "./doing.js";
import { choose, chosen, onChoice, reveal } from "./knobs.js";
import { blockTitle, paramTitle } from "./names.js";
import { moved, spellOrder } from "./order.js";

// These have no knobs on the board: the order is the row itself, and the tuner is the unit's.
const ELSEWHERE = ["", "chain", "tuner"];

/** @type {Map<string, ReturnType<typeof makeBox>>} */
const boxes = new Map();
/** @type {Map<string, HTMLButtonElement>} */
const keys = new Map();
/** @type {Set<string>} A pedal that is switched off stays under the finger until the preset changes. */
const used = new Set();
/** @type {string[]} */
let order = [];
let everything = false;

const shown = () => order.filter((block) => !boxes.get(block)?.element.hidden);

/** @param {string} block */
function inUse(block) {
  const { values = {}, bound = {} } = pedal.values ?? {};
  const switched = `${block}.enabled`;
  const scenes = pedal.scenes?.preset === pedal.values?.preset ? pedal.scenes?.scenes ?? [] : [];
  return isOn(block) || Boolean(bound[switched]) || scenes.some((scene) => switched in scene.set)
    || Boolean(pedal.params?.some((param) => param.block === block && values[param.name] !== param.default));
}

function showKeys() {
  if (!pedal.values) return;
  const { values, matter } = pedal.values;
  const free = [...keys.keys()].find((block) => values[`${block}.target`] === "off");
  for (const [block, key] of keys) {
    const target = values[`${block}.target`];
    const wanted = target ? target !== "off" || block === free : matter.some((name) => name.startsWith(`${block}.`));
    key.hidden = !(wanted || everything || block === chosen());
    key.setAttribute("aria-pressed", String(block === chosen()));
    write(key, target && target !== "off" ? `→ ${paramTitle(String(target))}` : blockTitle(block));
  }
}

function showBoxes() {
  for (const [block, { element, face, show }] of boxes) {
    const heard = heardOf(block);
    if (heard?.ringing || block === "looper" && heard?.state) used.add(block);
    element.hidden = !(everything || used.has(block) || block === chosen());
    face.setAttribute("aria-current", String(block === chosen()));
    if (!element.hidden) show();
  }
}

function refresh() {
  for (const block of boxes.keys()) if (inUse(block)) used.add(block);
  showBoxes();
  showKeys();
}

/** @param {string} text the blocks between spaces */
function arrange(text) {
  if (text === order.join(" ")) return;
  order = text.split(" ");
  const focused = document.activeElement;
  for (const block of order) {
    const box = boxes.get(block) ?? makeBox(block, () => reveal(block));
    boxes.set(block, box);
    byId("row").append(box.element);
  }
  if (focused instanceof HTMLElement && byId("row").contains(focused)) focused.focus();
}

export function mountRow() {
  const { move, follow } = hand((text) => set("chain.order", spellOrder(text.split(" "))), arrange);
  sortable(byId("row"), async (from, to) => move(moved(order, shown()[from], shown()[to]).join(" ")));

  const makeKeys = whenChanged((/** @type {string[]} */ blocks) => {
    keys.clear();
    for (const block of blocks) keys.set(block, button("", () => reveal(block), { "data-block": block }));
    byId("others").replaceChildren(...keys.values());
  });
  const clear = whenChanged(() => {
    used.clear();
    const idle = boxes.has(chosen()) && chosen() !== "looper" && !inUse(chosen());
    if (idle) choose(["wah", ...order].find(isOn) ?? "wah");
  });
  on("values", (values) => {
    follow(values.order.join(" "));
    makeKeys([...new Set(pedal.params?.map(({ block }) => block))].filter((block) => !ELSEWHERE.includes(block) && !order.includes(block)));
    clear(values.preset);
    refresh();
  });
  on("scenes", refresh);
  on("frame", showBoxes);
  onChoice(refresh);

  byId("all-pedals").addEventListener("click", () => {
    everything = !everything;
    byId("all-pedals").setAttribute("aria-pressed", String(everything));
    refresh();
  });
}
