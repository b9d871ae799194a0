// What is arriving from MIDI, switches and pots, and what it changes.

import { byId, el } from "../widgets/dom.js";
import { stream } from "../wire/stream.js";

/** @import { Arrival } from "../wire/types.js" */

const MOST_LINES = 100;

/** @param {Arrival} arrival */
function makeLine({ time, from, text }) {
  return el("li", { "data-from": from }, el("span", {}, time.toFixed(2)), el("span", {}, from), el("span", {}, text));
}

export function mountMonitor() {
  const list = byId("monitor");
  const hold = byId("hold-monitor");
  let paused = false;
  /** @type {Arrival[]} */
  let unshown = [];

  // A pedal can send a thousand a second, so they are drawn in batches.
  function draw() {
    list.prepend(...unshown.slice(-MOST_LINES).reverse().map(makeLine));
    unshown = [];
    while (list.childElementCount > MOST_LINES) list.lastElementChild?.remove();
  }

  const want = stream("monitor", {
    message(text) {
      if (unshown.push(JSON.parse(text).data) === 1) setTimeout(draw, 50);
    },
  });
  // The pedal words these lines only while somebody reads them.
  function decide() {
    want(!paused && !document.hidden && document.body.dataset.tab === "midi" && document.body.dataset.link === "live");
  }

  hold.addEventListener("click", () => {
    paused = !paused;
    hold.setAttribute("aria-pressed", String(paused));
    decide();
  });
  document.addEventListener("visibilitychange", decide);
  new MutationObserver(decide).observe(document.body, { attributeFilter: ["data-tab", "data-link"] });
}
