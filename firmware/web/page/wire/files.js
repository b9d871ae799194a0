// Files on their way to and from the pedal.

import { el } from "../widgets/dom.js";

/**
 * Sends a file as an operation's body. fetch cannot tell how far an upload has got.
 * @param {string} op
 * @param {File} file
 * @param {Record<string, string>} args
 * @param {(share: number) => void} progress
 * @returns {Promise<any>}
 */
export function upload(op, file, args, progress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `api/${op}?${new URLSearchParams({ name: file.name, ...args })}`);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => progress(loaded / total);
    request.onloadend = () => {
      const reply = request.response ?? { error: `"${file.name}" did not get through; try again` };
      if (reply.error) reject(new Error(reply.error));
      else resolve(reply.result);
    };
    request.send(file);
  });
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
function keep(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * Saves a preset's or a setlist's text, under a name that any file system takes.
 * @param {string} text
 * @param {string} name
 */
export function keepTOML(text, name) {
  const stem = name.match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 60) ?? "treadle";
  keep(new Blob([text], { type: "application/toml" }), `${stem}.toml`);
}

/**
 * Saves the file that an operation gives, once it has come whole. Resolves to its name.
 * @param {string} op
 */
export async function download(op) {
  /** @param {unknown} cause */
  function broke(cause) {
    return Promise.reject(new Error("the download broke off; try again", { cause }));
  }
  const response = await fetch(`api/${op}`, { method: "POST" }).catch(broke);
  if (!response.ok) throw new Error((await response.json()).error);
  const name = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? op;
  keep(await response.blob().catch(broke), name);
  return name;
}

/**
 * @param {File} file
 * @param {number} most bytes
 * @param {string} what
 */
export function checkSize(file, most, what) {
  if (file.size > most) throw new Error(`"${file.name}" is over ${spellBytes(most)}, too large for ${what}`);
}

/** @param {number} bytes */
export function spellBytes(bytes) {
  return bytes < 1 << 20 ? `${Math.ceil(bytes / 1024)} KiB` : `${Number((bytes / (1 << 20)).toFixed(1))} MiB`;
}
