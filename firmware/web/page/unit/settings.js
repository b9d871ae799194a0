// The unit's own settings, drawn from the pedal's list of them.

import { whenOpened } from "../panels/tabs.js";
import { makeControl } from "../pedals/control.js";
import { title } from "../pedals/names.js";
import { field } from "../widgets/dialog.js";
import { byId, el, sentence, whenChanged } from "../widgets/dom.js";
import { menu } from "../widgets/menu.js";
import { complain } from "../widgets/toast.js";
import { call, callSlow } from "../wire/api.js";
import { on } from "../wire/pedal.js";

/** @import { Options } from "../widgets/menu.js" */
/** @import { Setting } from "../wire/types.js" */

// No setting can hold a line break, so this is no device's name.
const OTHER = "\n";

/** @type {Record<string, string | undefined>} */
const LABELS = { "audio.device": "Card", "audio.channels": "Output channels", controls: "Controller map", keys: "Keyboard pedal" };

/** @param {string} key */
const formOf = (key) => (key.startsWith("audio.") ? "card-settings" : /^(screen|encoder)/.test(key) ? "screen-settings" : "midi-settings");

/** @param {Setting} setting */
function makeSetting(setting) {
  const { key, type, source, stored, help } = setting;
  const label = LABELS[key] ?? title(key.replace("audio.", ""));
  const value = source === "flag" ? stored ?? setting.value : setting.value;
  /** @type {Options} */
  const options = type === "switch" ? [["Off", "false"], ["On", "true"]] : [...new Set([...setting.choices ?? [], value])].map((choice) => [choice, choice]);
  if (type === "number" || type === "text") options.push(["Another…", OTHER]);
  if (stored !== undefined) options.push(["Back to the default", ""]);
  const select = menu(options, value);
  const typed = el("input", { type: type === "number" ? "number" : "text", required: "", autocomplete: "off", autocapitalize: "off", "aria-label": label });
  if (setting.max) Object.assign(typed, { min: setting.min ?? 0, max: setting.max });

  function suit() {
    typed.hidden = typed.disabled = select.value !== OTHER;
    if (!typed.hidden) typed.focus();
  }
  select.addEventListener("change", suit);
  suit();
  const beaten = source === "flag" ? ` The pedal was started with --${setting.flag} ${setting.value}, which wins until it starts without.` : "";
  const element = el("div", { class: "setting", "data-key": key }, field(label, select), typed, el("small", {}, sentence(help) + beaten));

  function changes() {
    const now = typed.hidden ? select.value : typed.value;
    return now === value ? [] : [`${key}=${now}`];
  }
  return { element, changes };
}

/**
 * The changes of one form are made together, as a card may need two of them at once.
 * @param {string} id
 */
function mountForm(id) {
  const fields = el("div", { class: "settings" });
  const outcome = el("p", { role: "status" });
  const apply = el("button", { class: "primary", disabled: "" }, "Apply");
  /** @type {ReturnType<typeof makeSetting>[]} */
  let rows = [];
  const changes = () => rows.flatMap((row) => row.changes());
  const form = byId(id);
  form.append(fields, outcome, apply);

  async function draw() {
    /** @type {Setting[]} */
    const all = await call("config");
    rows = all.filter(({ key }) => formOf(key) === id).map(makeSetting);
    fields.replaceChildren(...rows.map(({ element }) => element));
  }

  /**
   * @param {string} className
   * @param {string} said
   */
  const report = (className, said) => Object.assign(outcome, { className, textContent: said });

  for (const type of ["input", "change"]) form.addEventListener(type, () => { apply.disabled = changes().length === 0; });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    apply.disabled = fields.inert = true;
    report("hint", "Trying it…");
    await callSlow("config.set", { set: changes() }).then((said) => report("success", said), (error) => report("problem", sentence(error)));
    await draw().catch(complain);
    fields.inert = false;
    outcome.scrollIntoView({ block: "nearest" });
  });
  whenOpened("settings", () => {
    apply.disabled = true;
    draw().catch(complain);
  });
}

export function mountSettings() {
  for (const id of ["card-settings", "midi-settings", "screen-settings"]) mountForm(id);

  /** @type {(value: unknown) => void} */
  let follow = () => {};
  on("params", whenChanged((params) => {
    const [control] = params.filter(({ block }) => block === "tuner").map(makeControl);
    byId("tuner-settings").replaceChildren(control.element);
    ({ follow } = control);
  }));
  on("values", ({ values }) => follow(values["tuner.a4_hz"]));
}
