// The lists of amp captures and cabs.

import { byId, whenChanged } from "../widgets/dom.js";
import { makeRow } from "../widgets/row.js";
import { complain } from "../widgets/toast.js";
import { on, pedal } from "../wire/pedal.js";
import { GEAR, listGear, makeGearPicker, playGear, showGear } from "./gear.js";
import { keepFresh } from "./tabs.js";

/** @import { Gear } from "../wire/types.js" */
/** @import { Kind } from "./gear.js" */

/** @param {Kind} kind */
function mountList(kind) {
  const list = byId(`${kind}-list`);
  list.previousElementSibling?.append(makeGearPicker(kind, `${kind}-file`));
  const draw = whenChanged((/** @type {{files: Gear[], playing: string}} */ { files, playing }) => {
    list.replaceChildren(...files.map(({ name, used_by: users }) => makeRow({
      name,
      detail: users?.join(", "),
      current: name.toLowerCase() === playing.toLowerCase(),
      play: () => playGear(kind, name).catch(complain),
      more: () => showGear(kind, name),
      moreDoes: "Show or delete",
    })));
  });

  function show() {
    const values = pedal.values?.values ?? {};
    draw({ files: pedal[kind] ?? [], playing: values[`${kind}.enabled`] ? String(values[GEAR[kind].param]) : "" });
  }
  on(kind, show);
  on("values", show);
  keepFresh("library", () => listGear(kind));
}

export function mountLibrary() {
  mountList("amp");
  mountList("cab");
}
