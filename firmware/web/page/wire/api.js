// Operations on the pedal.

import { complain } from "../widgets/toast.js";

/** @import { Value } from "./types.js" */

// A change that arrived long after it was made would be a surprise on stage.
const PATIENCE_MS = 10000;
// Longer than the editor waits for a card, a radio or a capture.
const SLOW_MS = 95000;

/**
 * Does an operation, and throws an Error that can be shown to the player.
 * @param {string} op
 * @param {object} [args]
 * @param {AbortSignal} [signal] for an operation that waits for the player
 * @returns {Promise<any>}
 */
export async function call(op, args = {}, signal) {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), PATIENCE_MS);
  let reply;
  try {
    const response = await fetch(`api/${op}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(args),
      signal: signal ?? deadline.signal,
    });
    reply = await response.json();
  } catch (cause) {
    throw new Error("the pedal did not answer", { cause });
  } finally {
    clearTimeout(timer);
  }
  if (reply.error) throw new Error(reply.error);
  return reply.result;
}

/**
 * Does an operation that may take a minute.
 * @param {string} op
 * @param {object} [args]
 */
export function callSlow(op, args) {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), SLOW_MS);
  return call(op, args, deadline.signal).finally(() => clearTimeout(timer));
}

/**
 * Does an operation whose effect the page will show anyway, so only a failure is told.
 * @param {string} op
 * @param {object} args
 * @returns {Promise<unknown>} undefined if it failed
 */
export function act(op, args) {
  return call(op, args).catch(complain);
}

/**
 * @param {string} name
 * @param {Value} value
 */
export function set(name, value) {
  return act("set", { set: [`${name}=${value}`] });
}

/**
 * The API takes bytes in base 64.
 * @param {Iterable<number>} bytes
 */
export function encode(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}
