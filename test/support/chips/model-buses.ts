import { NO_ANSWER, type I2cBus, type PwmBus, type PwmSetup } from '../../../boards/buses.js';
import type { PwmProfile } from '../../../boards/profile.js';
import { HardwareError } from '../../../common/errors.js';
import { amplified, type Circuit } from './circuit.js';

/** `deaf`: nothing acknowledges. `gone`: the bus itself fails. `reset`: power dips just before. */
export type Fault = 'deaf' | 'gone' | 'reset';

abstract class ModelBus {
  transfers = 0;
  isClosed = false;
  /** Asked before each transfer, with its number. */
  faultAt: (transfer: number) => Fault | undefined = () => undefined;

  async close() {
    this.isClosed = true;
  }

  protected abstract reset(): void;

  /** @returns whether the far end hears this transfer */
  protected begin() {
    const fault = this.faultAt(this.transfers++);
    if (fault === 'gone') throw new HardwareError('BUS_MISSING', 'The bus has gone. Plug it in.');
    if (fault === 'reset') this.reset();
    return fault !== 'deaf';
  }
}

/** With a Firmata profile it is as bad as Firmata gets: no write fails, and a failed read repeats. */
export class ModelI2cBus extends ModelBus implements I2cBus {
  readonly holdsAfterExit = true;
  readonly label: string;
  readonly #isBlind: boolean;
  readonly #lastRead = new Uint8Array(32);

  constructor(private readonly circuit: Circuit) {
    super();
    const { bus } = circuit.profile;
    this.#isBlind = bus.kind === 'firmata';
    this.label = bus.kind === 'i2c' ? bus.device : 'the Arduino on /dev/ttyACM0';
  }

  async write(address: number, bytes: Uint8Array) {
    if (this.#isBlind && bytes.length > 30) throw new Error('Firmata corrupts a write this long.');
    if (!(this.begin() && this.circuit.write(address, [...bytes]))) this.#noAnswer();
  }

  async read(address: number, length: number, register?: number) {
    if (register !== undefined) await this.write(address, Uint8Array.of(register));
    const bytes = this.begin() ? this.circuit.read(address, length) : undefined;
    if (!this.#isBlind && bytes) return Uint8Array.from(bytes);
    if (bytes) this.#lastRead.set(bytes);
    else this.#noAnswer();
    return this.#lastRead.slice(0, length);
  }

  protected reset() {
    this.circuit.reset();
  }

  #noAnswer() {
    if (!this.#isBlind) throw new HardwareError(NO_ANSWER, 'No acknowledge.');
  }
}

/** Pins that forget their duties, and that they are outputs, when their host resets. */
export class ModelPwmBus extends ModelBus implements PwmBus {
  readonly holdsAfterExit = false;
  readonly label = 'the model host';
  readonly history: number[][] = [];
  #setup: PwmSetup | undefined;
  #highShares = new Map<number, number>();

  constructor(
    private readonly profile: PwmProfile,
    private readonly elementCount = 7,
  ) {
    super();
  }

  diodeVolts() {
    const { pins, referenceV } = this.profile;
    const pinsV = pins.map((pin) => referenceV * (this.#highShares.get(pin) ?? 0));
    return amplified(this.profile, pinsV.slice(0, this.elementCount));
  }

  reset() {
    this.#setup = undefined;
    this.#highShares.clear();
  }

  async configure(setup: PwmSetup) {
    if (this.begin()) this.#setup = setup;
  }

  async write(duties: readonly number[]) {
    if (!this.begin() || !this.#setup) return;
    const { pins, maxDuty } = this.#setup;
    const before = this.diodeVolts().join();
    // A duty that is too large wraps, as on an Arduino.
    pins.forEach((pin, k) => this.#highShares.set(pin, (duties[k] % (maxDuty + 1)) / maxDuty));
    if (this.diodeVolts().join() !== before) this.history.push(this.diodeVolts());
  }

  async read() {
    if (!this.begin() || !this.#setup) return [];
    const { pins, maxDuty } = this.#setup;
    return pins.map((pin) => Math.round((this.#highShares.get(pin) ?? 0) * maxDuty));
  }
}
