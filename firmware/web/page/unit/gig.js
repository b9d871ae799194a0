// Gig mode, which turns off the radios that no pedal needs.

import { learnable } from "../panels/learn.js";
import { isOpen, whenOpened } from "../panels/tabs.js";
import { confirm } from "../widgets/dialog.js";
import { byId, whenChanged, write } from "../widgets/dom.js";
import { callSlow } from "../wire/api.js";
import { on } from "../wire/pedal.js";
import { attempt } from "./radio.js";

const WAY_BACK = "Wi-Fi goes off, and this page with it. To get the radios back, hold any footswitch for 5 seconds, or turn the unit off and on.";

export function mountGig() {
  const key = byId("gig-switch");
  let quiet = false;

  /** @param {{on: boolean, wifi?: string, bluetooth?: string}} gig */
  function draw(gig) {
    quiet = gig.on;
    write(key, quiet ? "End" : "Start…");
    write(byId("gig-state"), quiet ? `On. Wi-Fi: ${gig.wifi}. Bluetooth: ${gig.bluetooth}.` : "Off. It turns off the radios that no pedal needs.");
  }
  /** @param {string} op */
  const tryTo = (op) => attempt("gig", "", () => callSlow(op).then(draw));

  key.addEventListener("click", () => (quiet ? tryTo("gig.off") : confirm("Start gig mode?", WAY_BACK, "Start", async () => { tryTo("gig.on"); })));
  learnable(key, "gig", "gig mode");
  whenOpened("wireless", () => tryTo("gig"));
  const follow = whenChanged((/** @type {boolean} */ gig) => gig !== quiet && isOpen("wireless") && tryTo("gig"));
  on("status", ({ gig = false }) => follow(gig));
}
