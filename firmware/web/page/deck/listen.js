// Plays the virtual pedal's output. Buffers are queued end to end, because an
// AudioWorklet is not to be had over plain HTTP from another machine.

import { byId } from "../widgets/dom.js";
import { on, pedal } from "../wire/pedal.js";
import { stream } from "../wire/stream.js";

// The sound is kept this many seconds ahead: more after each gap, and never past the most.
const FIRST_LEAD = 0.08;
const LONGEST_LEAD = 0.3;
const MOST_AHEAD = 0.6;

/** @param {number} rate */
function makeSpeaker(rate) {
  // At the stream's own rate the buffers join exactly, and the browser resamples the whole.
  const context = new AudioContext({ sampleRate: rate });
  context.resume();
  let lead = FIRST_LEAD;
  let nextFrame = 0;

  /** @param {Int16Array} samples */
  function play(samples) {
    const ahead = nextFrame / rate - context.currentTime;
    if (context.state !== "running" || ahead > MOST_AHEAD) return;
    if (ahead <= 0) {
      if (nextFrame > 0) lead = Math.min(1.5 * lead, LONGEST_LEAD);
      nextFrame = Math.round((context.currentTime + lead) * rate);
    }
    const buffer = context.createBuffer(1, samples.length, rate);
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / 32768));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(nextFrame / rate);
    nextFrame += samples.length;
  }
  return { rate, play, close: () => context.close() };
}

export function mountListen() {
  const listen = byId("listen");
  /** @type {ReturnType<typeof makeSpeaker> | undefined} */
  let speaker;

  const want = stream("listen", {
    silentMs: 5000,
    /** @param {ArrayBuffer} data the rate, then samples */
    message(data) {
      const rate = new DataView(data).getUint32(0, true);
      if (speaker?.rate !== rate) {
        speaker?.close();
        speaker = makeSpeaker(rate);
      }
      speaker.play(new Int16Array(data, 4));
    },
  });

  /** @param {boolean} wanted */
  function turn(wanted) {
    speaker?.close();
    // Without this an iPhone's silent switch mutes the page.
    if (wanted && "audioSession" in navigator) Object.assign(Object(navigator.audioSession), { type: "playback" });
    // A browser lets sound start only during a click.
    speaker = wanted ? makeSpeaker(pedal.status?.audio.rate || 48000) : undefined;
    listen.setAttribute("aria-pressed", String(wanted));
    want(wanted);
  }

  listen.addEventListener("click", () => turn(!speaker));
  on("frame", ({ panel }) => {
    listen.hidden = !panel;
    if (!panel && speaker) turn(false);
  });
}
