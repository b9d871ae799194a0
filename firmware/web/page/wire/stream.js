// A WebSocket that reconnects by itself.

const RETRY_MS = 1000;

/**
 * @typedef {object} Listener
 * @property {(data: any) => void} message text or an ArrayBuffer
 * @property {(reason: string) => void} [lost] with the server's reason, if it gave one
 * @property {number} [silentMs] for a stream that always flows. Wi-Fi that is gone closes nothing.
 */

/**
 * Returns the switch that turns a stream on and off. It starts off.
 * @param {"watch" | "monitor" | "listen"} name
 * @param {Listener} listener
 * @returns {(wanted: boolean) => void}
 */
export function stream(name, { message, lost, silentMs }) {
  /** @type {WebSocket | undefined} */
  let socket;
  let timer = 0;
  let running = false;

  function hangUp() {
    clearTimeout(timer);
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close();
    socket = undefined;
  }

  /** @param {string} reason */
  function retry(reason) {
    hangUp();
    timer = setTimeout(dial, RETRY_MS);
    lost?.(reason);
  }

  function expectMore() {
    clearTimeout(timer);
    if (silentMs) timer = setTimeout(() => retry(""), silentMs);
  }

  function dial() {
    socket = new WebSocket(new URL(`api/${name}`, location.href).href.replace(/^http/, "ws"));
    socket.binaryType = "arraybuffer";
    socket.onclose = (event) => retry(event.reason);
    socket.onmessage = (event) => {
      expectMore();
      message(event.data);
    };
    expectMore();
  }

  return (wanted) => {
    if (wanted === running) return;
    running = wanted;
    if (wanted) dial();
    else hangUp();
  };
}
