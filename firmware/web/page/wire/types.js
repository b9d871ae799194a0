// What the pedal sends. The Go package firmware/remote defines and explains each field.

/** @typedef {number | string | boolean} Value */

/**
 * @typedef {object} Param
 * @property {string} name
 * @property {"number" | "choice" | "switch"} type
 * @property {string} unit
 * @property {number} [min]
 * @property {number} [max]
 * @property {"linear" | "log"} [taper]
 * @property {string[]} [choices]
 * @property {string} range
 * @property {Value} default
 * @property {string} help
 */

/**
 * @typedef {object} Values
 * @property {Record<string, Value>} values
 * @property {string[]} matter
 * @property {Record<string, string[] | undefined>} bound
 * @property {string} preset
 * @property {boolean} modified
 */

/** @typedef {{name: string, program: number | null, source: "factory" | "user"}} Preset */
/** @typedef {{note: string, hz: number, cents: number}} Tuner */
/** @typedef {{kind: string, name: string, does: string, value: number}} Part */
/** @typedef {{time: number, from: string, text: string}} Arrival */

/**
 * @typedef {object} Frame
 * @property {"wah" | "volume"} mode
 * @property {number} position
 * @property {boolean} bypass
 * @property {boolean} resting
 * @property {number} sweep
 * @property {number} hz
 * @property {number} volume
 * @property {Tuner | null} tuner
 * @property {number[]} response
 * @property {[input: number, output: number, sweep: number, envelope: number][]} scope
 * @property {Part[]} [panel]
 */

/**
 * @typedef {object} Card
 * @property {string} device
 * @property {number} rate
 * @property {number} buffer
 * @property {number} latency_ms
 * @property {number} xruns
 * @property {boolean} realtime
 * @property {boolean} locked
 * @property {number} callback_median_us
 * @property {number} callback_worst_us
 */

/**
 * @typedef {object} Status
 * @property {string} version
 * @property {"playing" | "waiting"} state
 * @property {string} [reason]
 * @property {number} tempo
 * @property {string} board
 * @property {Card} audio
 * @property {string[]} midi
 * @property {string[]} warnings
 */

export {};
