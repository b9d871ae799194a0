// The latest word from the pedal on each topic, and who wants to hear of the next.

/** @import { Frame, Gear, Param, Preset, Scenes, Status, Values } from "./types.js" */

/** @typedef {{params: Param[], values: Values, scenes: Scenes, presets: Preset[], status: Status, frame: Frame, amp: Gear[], cab: Gear[]}} Topics */

/** @type {Partial<Topics>} */
export const pedal = {};

const news = new EventTarget();

/**
 * @template {keyof Topics} T
 * @param {T} topic
 * @param {(latest: Topics[T]) => void} listener
 */
export function on(topic, listener) {
  news.addEventListener(topic, () => listener(/** @type {Topics[T]} */ (pedal[topic])));
}

/**
 * @template {keyof Topics} T
 * @param {T} topic
 * @param {Topics[T]} latest
 */
export function publish(topic, latest) {
  pedal[topic] = latest;
  news.dispatchEvent(new Event(topic));
}
