import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import { elementFailed, type Alert } from '../alerts.js';
import type { SignalTrack } from '../signal-track.js';
import { DamageWatch } from './damage-watch.js';

/** Hands the watch each level that is fit for it, and starts a new watch when the model changes. */
export class Listening {
  #watch?: DamageWatch;
  #isCalibrated = false;
  /** A late level is credited to an earlier reading's pattern, and so to that reading's volts. */
  readonly #volts = new WeakMap<Float32Array, readonly number[]>();
  #revision = 0;
  #countedS = 0;

  constructor(private antenna: BiasedAntenna) {}

  get alerts(): Alert[] {
    const fault = this.#watch?.fault;
    return fault ? [elementFailed(fault)] : [];
  }

  setAntenna(antenna: BiasedAntenna): void {
    if (antenna !== this.antenna) this.#watch = undefined;
    this.antenna = antenna;
  }

  setCalibrated(isCalibrated: boolean): void {
    if (isCalibrated !== this.#isCalibrated) this.#watch = undefined;
    this.#isCalibrated = isCalibrated;
  }

  correctHeading(): void {
    this.#watch?.correctHeading();
  }

  noteVolts(gainsDb: Float32Array, volts: readonly number[]): void {
    if (volts.length === this.antenna.loads.length) this.#volts.set(gainsDb, volts);
  }

  /** Call it once the signal has taken a reading. */
  hear(signal: SignalTrack, fixDeg: number | undefined, nowMs: number): void {
    const { credited, radio, clock } = signal;
    const volts = credited && this.#volts.get(credited.gainsDb);
    if (!volts) return;
    const [heard, stepS] = [signal.estimate(nowMs), clock.countedS - this.#countedS];
    const isUnderstood =
      radio.answer === 'follows' && radio.confidence > 0.5 && radio.revision === this.#revision;
    [this.#revision, this.#countedS] = [radio.revision, clock.countedS];
    this.#watch ??= new DamageWatch(this.antenna, this.#isCalibrated);
    if (!heard || !isUnderstood) {
      this.#watch.interrupt();
      return;
    }
    // The estimate's rate is by real time, and the steps are by counted time.
    const counted = { ...heard, rateDegPerS: heard.rateDegPerS / clock.speed };
    this.#watch.add({ volts, rssiDbm: credited.rssiDbm, stepS, fixDeg, heard: counted });
  }
}
