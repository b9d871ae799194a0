// Everything that the player made, out to a file and back.

import { confirm } from "../widgets/dialog.js";
import { byId, sentence, write } from "../widgets/dom.js";
import { makePicker } from "../widgets/picker.js";
import { complain } from "../widgets/toast.js";
import { checkSize, download, upload } from "../wire/files.js";

const MOST_BACKUP = 1 << 30;

export function mountBackup() {
  const key = /** @type {HTMLButtonElement} */ (byId("back-up"));
  const report = (/** @type {string} */ said) => write(byId("backup-outcome"), said && sentence(said));

  key.addEventListener("click", async () => {
    key.disabled = true;
    report("");
    await download("backup").then((name) => report(`saved ${name}`), complain);
    key.disabled = false;
  });
  key.after(makePicker("restore-file", "Restore…", async (file, progress) => {
    checkSize(file, MOST_BACKUP, "a backup");
    report("");
    const warning = `The presets, setlists, amps, cabs, bindings and settings will become those in "${file.name}". The pedal keeps a copy of what it has now.`;
    await confirm("Restore a backup?", warning, "Restore", () => upload("restore", file, {}, progress).then(report));
    return false;
  }));
}
