// The unit's own Wi-Fi network, and the codes that a phone joins it by.

import { whenOpened } from "../panels/tabs.js";
import { confirm } from "../widgets/dialog.js";
import { button, byId, el, sentence, write } from "../widgets/dom.js";
import { callSlow } from "../wire/api.js";
import { attempt } from "./radio.js";

// A scanner needs this many white squares round a code.
const MARGIN = 4;

/**
 * One pixel to a square, which the style sheet enlarges.
 * @param {string[]} rows
 * @param {string} label
 */
function makeCode(rows, label) {
  const side = rows.length + 2 * MARGIN;
  const canvas = el("canvas", { class: "code", width: side, height: side, role: "img", "aria-label": label });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, side, side);
  pen.fillStyle = "#000";
  rows.forEach((row, y) => [...row].forEach((square, x) => square === "1" && pen.fillRect(MARGIN + x, MARGIN + y, 1, 1)));
  return canvas;
}

async function showCodes() {
  const { network, password, code } = await callSlow("hotspot.code");
  const editor = await callSlow("hotspot.link").then(
    (answer) => [makeCode(answer.code, "A code that opens the editor"), el("a", { href: answer.link, target: "_blank" }, answer.link)],
    (error) => [el("p", { class: "problem" }, sentence(error))]);
  byId("hotspot-codes").replaceChildren(
    el("figure", {}, el("figcaption", { class: "label" }, "1. Join"), makeCode(code, "A code that joins the hotspot"),
      el("p", {}, network), el("p", { class: "password" }, password)),
    el("figure", {}, el("figcaption", { class: "label" }, "2. Open the editor"), ...editor));
}

// The codes come first: once the hotspot is up, this page may have lost its network.
async function start() {
  await showCodes();
  const go = () => attempt("hotspot", "Starting. If this page is cut off, join the hotspot and open its link.", () => callSlow("hotspot.on").then(draw));
  byId("hotspot-codes").append(el("div", { id: "start-hotspot", class: "stack" },
    el("p", { class: "hint" }, "The pedal will leave any other Wi-Fi network. Copy the password and the link first."),
    button("Start the hotspot", go, { class: "primary" })));
}

function stop() {
  confirm("Stop the hotspot?", "A phone that is on it will lose the editor.", "Stop", () => callSlow("hotspot.off").then(draw));
}

function renew() {
  confirm("A new password?", "Every phone will have to join again.", "Renew", () => callSlow("hotspot.renew").then(showCodes));
}

/** @param {{on: boolean, up: boolean}} hotspot */
function draw({ on, up }) {
  write(byId("hotspot-state"), up ? "On the air." : on ? "On. It starts where no known network is in reach." : "Off.");
  document.getElementById("start-hotspot")?.remove();
  byId("hotspot-keys").replaceChildren(
    ...up ? [] : [button("Start…", () => attempt("hotspot", "", start), { id: "prepare-hotspot" })],
    ...on ? [button("Show codes", () => attempt("hotspot", "", showCodes)), button("Stop…", stop)] : [button("New password…", renew)]);
}

export function mountHotspot() {
  whenOpened("wireless", () => attempt("hotspot", "", () => callSlow("hotspot").then(draw)));
  // The audience can read a screen that is left lying.
  addEventListener("hashchange", () => byId("hotspot-codes").replaceChildren());
}
