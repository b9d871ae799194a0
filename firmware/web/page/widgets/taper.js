// A number's place on its dial, and how it is written.

import { unit } from "./dom.js";

/** @typedef {{min?: number, max?: number, taper?: string, unit?: string, step?: number}} Scale */

/**
 * @param {Scale} scale
 * @param {number} value
 */
export function travelOf({ min = 0, max = 1, taper }, value) {
  return unit(taper === "log" ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min));
}

/**
 * Rounds to what a person would type, but finely enough that a hundredth of the travel is always a step.
 * @param {Scale} scale
 * @param {number} value
 */
function round({ min = 0, max = 1, taper }, value) {
  if (taper === "log") return Number(value.toPrecision(3));
  return Number(value.toFixed(Math.max(0, Math.ceil(-Math.log10((max - min) / 100)))));
}

/**
 * @param {Scale} scale
 * @param {number} travel
 */
export function valueAt(scale, travel) {
  const { min = 0, max = 1, taper, step } = scale;
  if (step) return min + step * Math.round(travel * (max - min) / step);
  return round(scale, taper === "log" ? min * (max / min) ** travel : min + travel * (max - min));
}

/**
 * @param {Scale} scale
 * @param {number} value
 */
export function spell(scale, value) {
  const rounded = scale.taper === "log" && value >= 100 ? Math.round(value) : round(scale, value);
  const sign = rounded < 0 ? "−" : rounded > 0 && scale.unit === "dB" && Number(scale.min) < 0 ? "+" : "";
  return `${sign}${Math.abs(rounded)}${scale.unit === "%" ? "" : " "}${scale.unit ?? ""}`.trim();
}
