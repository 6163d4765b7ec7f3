// Sounds are made in the browser, and run on its audio clock, which a hidden tab does not slow.

const ALARM = { hz: [880, 660, 880], beepS: 0.18, gapS: 0.07, everyS: 3, volume: 0.5 };
const TONE_VOLUME = 0.2;
/** The tone glides, since a step would click. */
const GLIDE_S = 0.06;

let context: AudioContext | undefined;
const audio = (): AudioContext => (context ??= new AudioContext());

/** Calls back after the first tap or key. Each later one wakes the audio, which a phone puts to sleep. */
export function whenSoundIsAllowed(onAllowed: () => void): () => void {
  const listening = new AbortController();
  // The sound is ready only after the tap has been acted on, so a first tap on its button turns it on.
  const wake = (): void => void audio().resume().then(onAllowed);
  for (const name of ['click', 'keydown']) addEventListener(name, wake, listening);
  return () => listening.abort();
}

/** @returns what stops it */
export function playAlarm(): () => void {
  const { sampleRate, destination } = audio();
  const { hz, beepS, gapS, everyS, volume } = ALARM;
  const buffer = audio().createBuffer(1, everyS * sampleRate, sampleRate);
  const samples = buffer.getChannelData(0);
  hz.forEach((pitchHz, beep) => {
    const first = Math.round(beep * (beepS + gapS) * sampleRate);
    for (let n = 0; n < beepS * sampleRate; n++) {
      const envelope = Math.min(4 * Math.sin((Math.PI * n) / (beepS * sampleRate)), 1);
      samples[first + n] = volume * envelope * Math.sin((2 * Math.PI * pitchHz * n) / sampleRate);
    }
  });
  const source = new AudioBufferSourceNode(audio(), { buffer, loop: true });
  source.connect(destination);
  source.start();
  return () => source.stop();
}

/** A steady note. It is silent until it is given a pitch. */
export class Tone {
  readonly #oscillator = new OscillatorNode(audio(), { type: 'triangle' });
  readonly #gain = new GainNode(audio(), { gain: 0 });

  constructor() {
    this.#oscillator.connect(this.#gain).connect(audio().destination);
    this.#oscillator.start();
  }

  /** Undefined for silence. */
  play(pitchHz: number | undefined): void {
    const nowS = audio().currentTime;
    this.#gain.gain.setTargetAtTime(pitchHz ? TONE_VOLUME : 0, nowS, GLIDE_S);
    if (pitchHz) this.#oscillator.frequency.setTargetAtTime(pitchHz, nowS, GLIDE_S);
  }

  stop(): void {
    this.#oscillator.stop();
  }
}
