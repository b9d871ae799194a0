// The virtual board's own screen, as decoded from its bus, and the encoder beside it.

import { byId } from "../widgets/dom.js";
import { holdable } from "../widgets/footswitch.js";
import { act } from "../wire/api.js";

const RETRY_MS = 2000;

/** @type {Record<string, number | undefined>} */
const KEY_CLICKS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/**
 * Waits for a picture that differs, draws it, and returns its tag.
 * @param {string} after the last picture's tag
 * @param {AbortSignal} signal
 */
async function drawNext(after, signal) {
  const response = await fetch(`api/screen?${new URLSearchParams({ after })}`, { signal, cache: "no-store" });
  if (response.status === 404) byId("lcd").hidden = true;
  if (!response.ok) throw new Error(response.statusText);
  const picture = await createImageBitmap(await response.blob());
  const canvas = Object.assign(/** @type {HTMLCanvasElement} */ (byId("lcd-picture")), { width: picture.width, height: picture.height });
  canvas.getContext("2d")?.drawImage(picture, 0, 0);
  picture.close();
  byId("encoder").hidden = !response.headers.has("Treadle-Encoder");
  byId("lcd").hidden = false;
  return response.headers.get("ETag") ?? "";
}

/** @param {AbortSignal} signal */
async function follow(signal) {
  for (let tag = ""; !signal.aborted;) {
    tag = await drawNext(tag, signal).catch(() => new Promise((done) => setTimeout(done, RETRY_MS, "")));
  }
}

function mountEncoder() {
  const knob = /** @type {HTMLButtonElement} */ (byId("encoder-push"));
  let clicks = 0;
  /** @type {Promise<unknown>} A press must not overtake the turn before it. */
  let sent = Promise.resolve();
  /**
   * @param {"turn" | "push"} name
   * @param {number} value
   */
  const work = (name, value) => (sent = sent.then(() => act("screen.work", { name, value })));

  /** @param {number} by */
  function turn(by) {
    knob.style.setProperty("--clicks", String(clicks += by));
    work("turn", by);
  }
  holdable(knob, (down) => work("push", Number(down)));
  byId("encoder-left").addEventListener("click", () => turn(-1));
  byId("encoder-right").addEventListener("click", () => turn(1));
  byId("encoder").addEventListener("keydown", (event) => {
    const by = KEY_CLICKS[event.key];
    if (!by) return;
    event.preventDefault();
    turn(by);
  });
}

export function mountLCD() {
  /** @type {AbortController | undefined} */
  let following;
  let inSight = false;

  // The editor draws the screen only while some page asks for it.
  function decide() {
    if (!inSight || document.hidden) {
      following?.abort();
      following = undefined;
    } else if (!following) {
      follow((following = new AbortController()).signal);
    }
  }
  new IntersectionObserver((seen) => {
    inSight = seen[seen.length - 1].isIntersecting;
    decide();
  }).observe(byId("board"));
  document.addEventListener("visibilitychange", decide);
  mountEncoder();
}
