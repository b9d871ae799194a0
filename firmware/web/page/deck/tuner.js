// The tuner, which takes over the screen while it is on.

import { byId, unit, write } from "../widgets/dom.js";
import { on } from "../wire/pedal.js";

const IN_TUNE_CENTS = 3;

export function mountTuner() {
  const face = byId("tuner");
  on("frame", ({ tuner }) => {
    face.hidden = !tuner;
    document.body.classList.toggle("tuning", Boolean(tuner));
    if (!tuner) return;
    const { note, hz, cents } = tuner;
    const verdict = Math.abs(cents) <= IN_TUNE_CENTS ? "in tune" : cents < 0 ? "flat" : "sharp";
    face.dataset.verdict = note ? verdict : "";
    face.style.setProperty("--travel", String(note ? unit(0.5 + cents / 100) : 0.5));
    write(byId("note"), note ? note.replace("#", "♯") : "–");
    const offset = verdict === "in tune" ? "In tune" : `${Math.abs(cents).toFixed(0)} cents ${verdict}`;
    write(byId("cents"), note ? `${offset} · ${hz.toFixed(1)} Hz` : "Muted. Play one string.");
  });
}
