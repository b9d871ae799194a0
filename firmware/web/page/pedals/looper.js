// The looper's buttons.

import { learnable } from "../panels/learn.js";
import { confirm } from "../widgets/dialog.js";
import { button, el, write } from "../widgets/dom.js";
import { complain, tell } from "../widgets/toast.js";
import { act, call } from "../wire/api.js";
import { download } from "../wire/files.js";
import { on } from "../wire/pedal.js";
import { heardOf } from "./doing.js";

/** @type {Record<string, string | undefined>} what the first button would do next */
const NEXT = { "": "Record", playing: "Overdub" };

export function makeLooperKeys() {
  const clear = () => confirm("Clear the loop?", "It cannot be brought back.", "Clear", () => call("stomp", { name: "looper.clear" }));
  const [record, stop, ...others] = ["record", "stop", "undo", "clear"].map((action) => {
    const name = `looper.${action}`;
    const key = button(action === "undo" ? "Undo" : "Clear", action === "clear" ? clear : () => act("stomp", { name }), { id: `looper-${action}` });
    learnable(key, name, `the looper's ${action}`);
    return key;
  });
  const save = button("Save as WAV", () => download("looper.save").then((name) => tell(`saved ${name}`), complain), { id: "looper-save" });

  on("frame", () => {
    const state = heardOf("looper")?.state ?? "";
    write(record, NEXT[state] ?? "Play");
    write(stop, state === "stopped" ? "Restart" : "Stop");
    record.classList.toggle("recording", state === "recording" || state === "overdubbing");
    save.disabled = state === "" || state === "recording";
  });
  return el("div", { class: "looper" }, record, stop, ...others, save);
}
