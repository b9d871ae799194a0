// A switch that is down for as long as it is held.

// A finger that rests this long is holding the switch, not starting to scroll.
const HOLD_INTENT_MS = 300;
// The board's debouncing ignores anything much shorter.
const SHORTEST_MS = 60;

/**
 * @param {HTMLButtonElement} element
 * @param {(down: boolean) => Promise<unknown>} send must not reject
 */
export function holdable(element, send) {
  let down = false;
  let intent = 0;
  /** @type {Promise<unknown>} */
  let sent = Promise.resolve();

  /** @param {boolean} next */
  function go(next) {
    clearTimeout(intent);
    intent = 0;
    if (next === down) return;
    down = next;
    sent = sent.then(() => send(next)).then(() => new Promise((done) => setTimeout(done, SHORTEST_MS)));
  }

  function tap() {
    go(true);
    go(false);
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    if (event.pointerType === "mouse") go(true);
    else intent = setTimeout(() => go(true), HOLD_INTENT_MS);
  });
  element.addEventListener("pointerup", () => intent && tap());
  for (const end of ["lostpointercapture", "blur"]) element.addEventListener(end, () => go(false));
  element.addEventListener("contextmenu", (event) => event.preventDefault());

  /** @param {KeyboardEvent} event */
  function key(event) {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    go(event.type === "keydown");
  }
  element.addEventListener("keydown", key);
  element.addEventListener("keyup", key);
  // A screen reader sends a click with no pointer behind it.
  element.addEventListener("click", (event) => event.detail === 0 && tap());
}
