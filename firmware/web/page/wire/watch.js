// Follows the pedal, and says so when it cannot.

import { byId, sentence, write } from "../widgets/dom.js";
import { publish } from "./pedal.js";
import { stream } from "./stream.js";

// Longer than the editor takes to report a silent pedal.
const SILENT_MS = 4500;

/**
 * @param {"live" | "absent" | "cut" | "locked"} link
 * @param {string} trouble
 */
function show(link, trouble) {
  write(byId("trouble"), trouble);
  if (document.body.dataset.link === link) return;
  document.body.dataset.link = link;
  byId("trouble").hidden = link === "live";
  // What is on show is no longer true, so it cannot be worked either.
  for (const part of document.querySelectorAll(".live")) part.toggleAttribute("inert", link !== "live");
}

/** @param {string} reason */
async function lost(reason) {
  if (document.body.dataset.link !== "locked") {
    show("cut", reason ? `${sentence(reason)} Trying again…` : "Cut off from the pedal. Reconnecting…");
  }
  // A WebSocket does not tell a script that it was refused, but a plain request does.
  const probe = await fetch("icon.svg", { method: "HEAD", cache: "no-store" }).catch(() => undefined);
  if (probe?.status === 401 && document.body.dataset.link === "cut") {
    show("locked", "This pedal has a new secret. Scan its new QR code, or open its new link.");
  }
}

/** @param {string} text */
function message(text) {
  const { type, data } = JSON.parse(text);
  if (type === "absent") {
    show("absent", `${sentence(data)} Waiting for it…`);
    return;
  }
  publish(type, data);
  if (type === "frame") show("live", "");
}

export function watch() {
  const want = stream("watch", { message, lost, silentMs: SILENT_MS });
  // A phone in a pocket costs neither its battery nor the pedal anything.
  document.addEventListener("visibilitychange", () => want(!document.hidden));
  want(!document.hidden);
}
