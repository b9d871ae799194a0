// Putting a list in order by finger, mouse or keyboard.

const INTENT_PX = 8;
// A finger that rests this long has picked the thing up, and may then take it any way.
const HOLD_MS = 400;
// Within this of the screen's edge, a drag scrolls the list.
const EDGE_PX = 90;

/** @type {Record<string, number | undefined>} */
const KEY_STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/**
 * @param {Element} element
 * @param {PointerEvent} event
 */
function distance(element, { clientX, clientY }) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return Math.hypot(Math.max(left - clientX, clientX - right, 0), Math.max(top - clientY, clientY - bottom, 0));
}

/**
 * Lets a list's children be moved by their .handle: dragged, or with Shift and an arrow.
 * Where a handle lets a finger scroll, the browser cancels the drag and nothing moves.
 * @param {HTMLElement} list
 * @param {(from: number, to: number) => Promise<unknown>} move by places among those on show; resolves once they are redrawn
 */
export function sortable(list, move) {
  const items = () => /** @type {HTMLElement[]} */ ([...list.querySelectorAll(":scope > li:not([hidden])")]);
  /** @param {Event} event */
  const itemOf = ({ target }) => (target instanceof Element && target.closest(".handle")?.closest("li")) || undefined;
  /** @type {{id: number, item: HTMLElement, x: number, y: number, lifted: boolean, onto: HTMLElement, from: number, to: number} | undefined} */
  let drag;
  let hold = 0;
  let dropped = false;

  function lift() {
    if (!drag) return;
    drag.lifted = true;
    drag.item.classList.add("lifted");
    list.setPointerCapture(drag.id);
  }

  // A stomp may have the list redrawn under the finger.
  function refind() {
    if (!drag || drag.item.isConnected) return;
    const twin = (/** @type {HTMLElement} */ old, /** @type {number} */ place) => items().slice(place, place + 1).find(({ dataset }) => dataset.name === old.dataset.name);
    const item = twin(drag.item, drag.from);
    if (!item) {
      release();
      return;
    }
    item.classList.toggle("lifted", drag.lifted);
    Object.assign(drag, { item, onto: twin(drag.onto, drag.to) ?? item });
  }

  function release() {
    clearTimeout(hold);
    drag?.item.classList.remove("lifted");
    drag?.onto.removeAttribute("data-drop");
    drag = undefined;
  }

  list.addEventListener("pointerdown", (event) => {
    const item = itemOf(event);
    release();
    dropped = false;
    if (!item || event.button !== 0) return;
    const from = items().indexOf(item);
    drag = { id: event.pointerId, item, x: event.clientX, y: event.clientY, lifted: false, onto: item, from, to: from };
    if (event.pointerType !== "mouse") hold = setTimeout(lift, HOLD_MS);
  });
  addEventListener("pointermove", (event) => {
    if (drag?.id !== event.pointerId) return;
    if (!drag.lifted && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < INTENT_PX) return;
    if (!drag.lifted) {
      clearTimeout(hold);
      const scrolls = event.pointerType !== "mouse" && getComputedStyle(/** @type {Element} */ (event.target)).touchAction !== "none";
      if (scrolls && Math.abs(event.clientX - drag.x) < 1.5 * Math.abs(event.clientY - drag.y)) return;
      lift();
    }
    const all = items();
    drag.onto.removeAttribute("data-drop");
    drag.onto = all.reduce((best, item) => (distance(item, event) < distance(best, event) ? item : best));
    drag.to = all.indexOf(drag.onto);
    if (drag.onto !== drag.item) drag.onto.dataset.drop = drag.to < all.indexOf(drag.item) ? "before" : "after";
    const onward = event.clientY > innerHeight - EDGE_PX ? 1 : event.clientY < EDGE_PX ? -1 : 0;
    if (onward) all[drag.to + onward]?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  });
  addEventListener("pointerup", (event) => {
    if (drag?.id !== event.pointerId) return;
    const [from, to] = [drag.item, drag.onto].map((item) => items().indexOf(item));
    const { item, lifted } = drag;
    dropped = lifted;
    release();
    if (from !== to && from >= 0 && to >= 0) move(from, to);
    // One that is put back where it was has only been pressed for long.
    else if (lifted) item.querySelector(".handle")?.dispatchEvent(new Event("click"));
  });
  addEventListener("pointercancel", release);
  new MutationObserver(refind).observe(list, { childList: true });
  list.addEventListener("click", (event) => dropped && event.isTrusted && event.detail > 0 && event.stopPropagation(), true);
  list.addEventListener("touchmove", (event) => drag?.lifted && event.cancelable && event.preventDefault(), { passive: false });
  list.addEventListener("contextmenu", (event) => drag && event.preventDefault());

  list.addEventListener("keydown", async (event) => {
    const item = itemOf(event);
    const step = KEY_STEPS[event.key];
    if (!item || !step || !event.shiftKey) return;
    event.preventDefault();
    const from = items().indexOf(item);
    if (!items()[from + step]) return;
    await move(from, from + step);
    /** @type {HTMLElement | null | undefined} */ (items()[from + step]?.querySelector(".handle"))?.focus();
  });
}
