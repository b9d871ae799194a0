// A control that both the player's hand and the pedal can move.

// At most 40 changes a second, and only ever one on its way, so they arrive in order.
const SPACING_MS = 25;
// Long enough for the echo of the last change to come back.
const SETTLE_MS = 400;

/**
 * While the hand moves a control it is shown at once, and the pedal's late echoes
 * are held back. Afterwards the pedal has the last word.
 * @template T
 * @param {(value: T) => Promise<unknown>} send must not reject
 * @param {(value: T) => void} show
 * @returns {{move: (value: T) => void, follow: (value: T) => void}}
 */
export function hand(send, show) {
  /** @type {T | undefined} */
  let unsent;
  /** @type {T | undefined} */
  let heard;
  let sending = false;
  let held = false;
  let settling = 0;

  async function flush() {
    sending = true;
    while (unsent !== undefined) {
      const value = unsent;
      unsent = undefined;
      await Promise.all([send(value), new Promise((done) => setTimeout(done, SPACING_MS))]);
    }
    sending = false;
    settling = setTimeout(() => {
      held = false;
      if (heard !== undefined) show(heard);
    }, SETTLE_MS);
  }

  return {
    move(value) {
      clearTimeout(settling);
      held = true;
      unsent = value;
      show(value);
      if (!sending) flush();
    },
    follow(value) {
      if (!held && value !== heard) show(value);
      heard = value;
    },
  };
}
