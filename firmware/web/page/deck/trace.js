// The last four seconds of a pedal's own meter, for the screen.

const FRAMES = 100;

/** @type {number[]} */
let levels = [];
let traced = "";

/**
 * @param {string} block
 * @param {number} level from 0 to 1
 */
export function trace(block, level) {
  levels = [...block === traced ? levels.slice(1 - FRAMES) : [], level];
  traced = block;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} width
 * @param {number} height
 */
export function paintTrace(pen, width, height) {
  pen.beginPath();
  levels.forEach((level, i) => pen.lineTo(width * (FRAMES - levels.length + i) / (FRAMES - 1), height * (0.95 - 0.9 * level)));
  pen.stroke();
}
