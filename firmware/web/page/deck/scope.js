// The last four seconds of input, output and whatever moves the filter.

import { colour, painter } from "../widgets/canvas.js";
import { byId, unit, write } from "../widgets/dom.js";
import { on } from "../wire/pedal.js";

const ROWS = 400; // of 10 ms each
const [INPUT, OUTPUT, SWEEP, ENVELOPE] = [0, 1, 2, 3];

/** @type {Record<string, string>} */
const SWEEP_NAMES = { pedal: "Treadle", envelope: "Sweep", lfo: "LFO", voice: "Voice" };

// Levels are drawn by their square root, or a guitar's decay would be a hairline.
/** @param {number} level */
const loudness = (level) => Math.sqrt(unit(level));

export function mountScope() {
  const inks = ["input", "amber", "cyan", "pink"].map(colour);
  /** @type {number[][]} */
  let rows = [];
  let hasEnvelope = false;

  const repaint = painter(byId("scope"), (pen, width, height) => {
    const middle = height / 2;
    const reach = middle - 3;
    /**
     * @param {number} column
     * @param {(value: number) => number} rise from -1 at the bottom to 1 at the top
     */
    const points = (column, rise) => rows.map((row, i) => [width * (1 - (rows.length - 1 - i) / (ROWS - 1)), middle - reach * rise(row[column])]);
    /** @param {number[][]} through */
    const trace = (through) => {
      pen.beginPath();
      for (const [x, y] of through) pen.lineTo(x, y);
    };

    // The input stands on the middle line, and the output hangs from it.
    for (const [column, way] of [[INPUT, 1], [OUTPUT, -1]]) {
      trace([...points(column, (level) => way * loudness(level)), ...points(column, () => 0).reverse()]);
      pen.fillStyle = `${inks[column]}c0`;
      pen.fill();
    }
    pen.lineWidth = 2;
    if (hasEnvelope) {
      trace(points(ENVELOPE, loudness));
      pen.strokeStyle = inks[ENVELOPE];
      pen.stroke();
    }
    trace(points(SWEEP, (sweep) => 2 * sweep - 1));
    pen.strokeStyle = inks[SWEEP];
    pen.stroke();
  });

  on("frame", ({ scope }) => {
    rows = rows.concat(scope).slice(-ROWS);
    repaint();
  });
  on("values", ({ values, matter }) => {
    hasEnvelope = matter.includes("envelope.sensitivity");
    byId("envelope-name").hidden = !hasEnvelope;
    write(byId("sweep-name"), SWEEP_NAMES[String(values[values["wah.enabled"] ? "wah.source" : "mod.source"])] ?? "Sweep");
  });
}
