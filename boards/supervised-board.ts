import type { Clock } from '../common/clock.js';
import { HardwareError } from '../common/errors.js';
import type { BiasBoard } from './bias-board.js';
import type { BiasMeter } from './bias-meter.js';
import type { BiasScale, Codes } from './bias-scale.js';
import { readBackError, sameCodes, type OutputDriver } from './chips/output-driver.js';

/** The pause before each retry: long enough, by the last, for a supply to come back from a dip. */
const RETRY_PAUSES_MS = [2, 20, 100];

export interface MeteredBoard extends BiasBoard {
  /** Present if the board has an ADC. Its readings take their turn among the board's other calls. */
  readonly meter?: BiasMeter;
}

export interface BoardParts {
  readonly driver: OutputDriver;
  readonly meter?: BiasMeter;
  readonly bus?: { close(): Promise<void> };
  readonly scale: BiasScale;
  readonly settlingMs: number;
  readonly isSimulated: boolean;
  readonly holdsAfterExit: boolean;
  readonly clock: Clock;
  readonly onFault?: (message: string) => void;
}

/** Makes a board of any driver: one call at a time, each write read back, each fault retried. */
export class SupervisedBoard implements MeteredBoard {
  readonly label: string;
  readonly isSimulated: boolean;
  readonly scale: BiasScale;
  readonly settlingMs: number;
  readonly holdsAfterExit: boolean;
  readonly meter?: BiasMeter;

  readonly #parts: BoardParts;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;
  /** What the last `set` that succeeded put there, and so what `refresh` puts back. */
  #codes: Codes | undefined;
  /** Whether the chip was holding those codes when last seen. Any fault clears it. */
  #isConfirmed = false;

  constructor(parts: BoardParts) {
    this.#parts = parts;
    this.label = parts.driver.label;
    this.isSimulated = parts.isSimulated;
    this.scale = parts.scale;
    this.settlingMs = parts.settlingMs;
    this.holdsAfterExit = parts.holdsAfterExit;
    const { meter } = parts;
    if (meter) this.meter = { ...meter, measure: () => this.#run(() => meter.measure()) };
  }

  get volts(): readonly number[] | undefined {
    return this.#isConfirmed && this.#codes ? this.scale.voltsOf(this.#codes) : undefined;
  }

  async set(volts: readonly number[]): Promise<number[]> {
    const codes = this.scale.codesFor(volts);
    await this.#runOnChip(() => this.#drive(codes));
    return this.scale.voltsOf(codes);
  }

  read(): Promise<number[] | undefined> {
    return this.#runOnChip(async () => {
      const held = await this.#parts.driver.read();
      this.#isConfirmed = this.#codes !== undefined && sameCodes(held, this.#codes);
      return held && this.scale.voltsOf(held);
    });
  }

  refresh(): Promise<void> {
    return this.#runOnChip(async () => {
      if (!this.#codes) return;
      await (this.#isConfirmed ? this.#confirm(this.#codes) : this.#drive(this.#codes));
    });
  }

  close(): Promise<void> {
    this.#closing ??= this.#queue.then(() => {
      if (!this.holdsAfterExit) this.#isConfirmed = false;
      return this.#parts.bus?.close();
    });
    return this.#closing;
  }

  async #drive(codes: Codes): Promise<void> {
    const { driver } = this.#parts;
    if (!this.#isConfirmed) await driver.setUp();
    await driver.write(codes);
    await this.#confirm(codes);
    this.#codes = codes;
    this.#isConfirmed = true;
  }

  async #confirm(codes: Codes): Promise<void> {
    const { driver } = this.#parts;
    const held = await driver.read();
    if (sameCodes(held, codes)) return;
    if (held?.length !== codes.length) throw readBackError(driver, 'has lost its set-up');
    const k = codes.findIndex((code, element) => held[element] !== code);
    const [heldV, sentV] = [held, codes].map((list) => this.scale.voltsOf(list)[k].toFixed(3));
    throw readBackError(driver, `holds ${heldV} V for element ${k + 1}, not the ${sentV} V sent`);
  }

  /** After a fault of any kind the chip may be in any state. */
  #runOnChip<T>(attempt: () => Promise<T>): Promise<T> {
    return this.#run(async () => {
      try {
        return await attempt();
      } catch (error) {
        this.#isConfirmed = false;
        throw error;
      }
    });
  }

  #run<T>(attempt: () => Promise<T>): Promise<T> {
    if (this.#closing) {
      const message = `The ${this.label} is closed. Open it again before using it.`;
      return Promise.reject(new HardwareError('BOARD_CLOSED', message));
    }
    const result = this.#queue.then(() => this.#retry(attempt));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #retry<T>(attempt: () => Promise<T>): Promise<T> {
    const faults: string[] = [];
    for (;;) {
      let result: T;
      try {
        result = await attempt();
      } catch (error) {
        const pauseMs = RETRY_PAUSES_MS.at(faults.length);
        if (!(error instanceof HardwareError) || pauseMs === undefined) throw error;
        faults.push(error.message);
        await this.#parts.clock.sleep(pauseMs);
        continue;
      }
      for (const fault of faults) this.#parts.onFault?.(`Mended by a retry: ${fault}`);
      return result;
    }
  }
}
