// What the pedal's names are called on the page.

/** @type {Record<string, string | undefined>} */
const SPELLINGS = {
  lfo: "LFO", fir: "FIR", lpc: "LPC", eq: "EQ", ir: "Speaker", q: "Q", min: "Heel", max: "Toe", center: "Centre", a4: "A4", midi: "MIDI",
};

/**
 * Makes "Auto off" of auto_off_ms. The unit goes beside the value instead.
 * @param {string} key
 */
export function title(key) {
  // The EQ has a mid_db too.
  const words = key.replace("mid_hz", "mid_freq").replace(/_(db|hz|ms|s|v|mh|nf|k?ohm)$/, "").replace(/^assign(?=\d)/, "assign_").split("_")
    .map((word) => SPELLINGS[word] ?? word).join(" ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** @param {string} block */
export function blockTitle(block) {
  return block === "pedal" ? "Treadle" : title(block);
}

/**
 * Makes "Delay Time" of delay.time_ms.
 * @param {string} name
 */
export function paramTitle(name) {
  const [block, key = ""] = name.split(".");
  return `${blockTitle(block)} ${title(key)}`.trim();
}
