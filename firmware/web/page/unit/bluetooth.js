// Finding, pairing and forgetting Bluetooth pedals.

import { whenOpened } from "../panels/tabs.js";
import { confirm } from "../widgets/dialog.js";
import { button, byId, el } from "../widgets/dom.js";
import { callSlow } from "../wire/api.js";
import { attempt } from "./radio.js";

/** @import { Radio } from "../wire/types.js" */

/** @type {Record<string, string | undefined>} */
const KINDS = { midi: "MIDI", keys: "Keys" };

/** @param {Radio} device */
function makeDevice({ address, name, kind, paired, connected }) {
  const called = name || address;
  const state = connected ? "Connected" : paired ? "Paired, not in reach" : "In reach";
  const pair = () => attempt("bluetooth", `Pairing with ${called}…`, () => callSlow("bluetooth.pair", { name: address }).then(list));
  const forget = () => confirm("Forget a pedal?", `"${called}" will have to be paired again.`, "Forget",
    () => callSlow("bluetooth.forget", { name: address }).then(list));
  return el("li", { "data-address": address },
    el("span", { class: "name", dir: "auto" }, called, el("small", {}, [KINDS[kind], state].filter(Boolean).join(" · "))),
    button(paired ? "Forget…" : "Pair", paired ? forget : pair, { "aria-label": `${paired ? "Forget" : "Pair"} ${called}` }));
}

/** @param {Radio[] | null} devices */
function draw(devices) {
  byId("devices").replaceChildren(...(devices ?? []).map(makeDevice));
}

function list() {
  return callSlow("bluetooth.list").then(draw);
}

async function scan() {
  /** @type {Radio[] | null} */
  const devices = await callSlow("bluetooth.scan");
  draw(devices);
  if (!devices?.some(({ paired }) => !paired)) throw new Error("no new pedal is in reach; put it in pairing mode, away from any phone that it knows");
}

export function mountBluetooth() {
  whenOpened("wireless", () => attempt("bluetooth", "", list));
  byId("scan").addEventListener("click", () => attempt("bluetooth", "Looking, for 8 seconds…", scan));
}
