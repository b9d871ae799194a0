// What the pedal sends. The Go package firmware/remote defines and explains each field.

/** @typedef {number | string | boolean} Value */

/**
 * @typedef {object} Param
 * @property {string} name
 * @property {"number" | "choice" | "switch" | "text"} type
 * @property {string} block
 * @property {boolean} [assignable]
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
 * @property {string[]} [dormant]
 * @property {string[]} order
 * @property {Record<string, string[] | undefined>} bound
 * @property {string} preset
 * @property {boolean} modified
 */

/** @typedef {{name: string, program: number | null, bank?: number, source: "factory" | "user"}} Preset */
/** @typedef {{note: string, hz: number, cents: number}} Tuner */
/** @typedef {{kind: string, name: string, does: string, value: number}} Part */
/** @typedef {{time: number, from: string, text: string}} Arrival */
/** @typedef {{name: string, on: boolean, ringing?: boolean, value?: number, state?: string, curve?: number[]}} Block */
/** @typedef {{name: string, set: Record<string, Value>, send: string[] | null}} Scene */
/** @typedef {{preset: string, send: string[] | null, playing: number, scenes: Scene[]}} Scenes */
/** @typedef {{title: string, preset: string, scene?: string, tempo?: number, missing?: boolean, missing_scene?: boolean}} Song */
/** @typedef {{name: string, songs: Song[], playing: number | null}} Setlist */
/** @typedef {{address: string, name: string, kind: string, paired: boolean, connected: boolean}} Radio */
/** @typedef {{kind: string, ns_per_frame: number, load: number, fits: boolean}} Cost */

/**
 * @typedef {object} Gear a file of the library
 * @property {string} name
 * @property {number} bytes
 * @property {string[] | null} used_by
 * @property {{label: string, text: string}[]} [about]
 * @property {string[]} [notes]
 * @property {Cost[]} [costs]
 * @property {number} [rate]
 * @property {number} [buffer]
 */

/**
 * @typedef {object} Setting
 * @property {string} key
 * @property {"number" | "text" | "choice" | "switch"} type
 * @property {string} value
 * @property {"flag" | "stored" | "profile" | "default"} source
 * @property {string} help
 * @property {string} [stored]
 * @property {string} [flag]
 * @property {number} [min]
 * @property {number} [max]
 * @property {string[]} [choices]
 */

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
 * @property {number} revision
 * @property {number} load
 * @property {Block[]} [blocks]
 * @property {Record<string, number>} [assigned]
 */

/**
 * @typedef {object} Card
 * @property {string} device
 * @property {number} rate
 * @property {number} buffer
 * @property {number} periods
 * @property {number} channels
 * @property {number} load
 * @property {number} load_peak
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
 * @property {string[]} [midi_out]
 * @property {string} [setlist]
 * @property {string} [song]
 * @property {boolean} [gig]
 * @property {{name: string, size: string, load: number, note?: string}} [amp]
 */

export {};
