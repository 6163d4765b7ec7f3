import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { firmataFlash } from './arduino-images.js';
import { Mcu } from './arduino-mcu.js';
import { ARDUINO_MODELS, type ArduinoModel } from './arduino-models.js';
import type { I2cWire } from './arduino-twi.js';
import { Pty } from './pty.js';

const BARE_WIRE: I2cWire = {
  acknowledges: () => false,
  write: () => {},
  read: () => new Uint8Array(),
};

/**
 * Real StandardFirmata on an emulated Arduino, behind a pseudo-terminal. It runs on the test's
 * event loop, so whatever talks to it must be started with `spawn`, never `spawnSync`.
 * A terminal has no DTR line: opening the port does not reset the board, but {@link reset} does.
 */
export class EmulatedArduino {
  /** The serial port. It is the same after {@link replug}. */
  readonly path: string;
  /** While set, no byte passes either way, and the port stays open: a loss that raises no event. */
  isSilent = false;
  readonly #folder = mkdtempSync(join(tmpdir(), 'espar-arduino-'));
  #mcu: Mcu;
  #pty: Pty | undefined;
  #nextStep: NodeJS.Immediate | undefined;

  static async start(board: keyof typeof ARDUINO_MODELS, wire = BARE_WIRE) {
    const model = ARDUINO_MODELS[board];
    const arduino = new EmulatedArduino(model, firmataFlash(board, model.flashBytes), wire);
    await arduino.replug();
    return arduino;
  }

  private constructor(
    private readonly model: ArduinoModel,
    private readonly flash: Uint16Array,
    private readonly wire: I2cWire,
  ) {
    this.path = join(this.#folder, 'ttyACM0');
    this.#mcu = new Mcu(model, flash, wire);
  }

  /** The share of the time, 0 to 1, that each of these PWM pins is high. */
  outputs(pins: readonly number[]) {
    return this.#mcu.highShares(pins);
  }

  /** As the reset button does: the pins fall, and the firmware greets whoever is listening. */
  reset() {
    this.#mcu = new Mcu(this.model, this.flash, this.wire);
    this.#wake();
  }

  /** The port vanishes and the board loses power. Chips on the wire keep theirs. */
  async unplug() {
    const pty = this.#pty;
    this.#pty = undefined;
    await pty?.close();
    this.reset();
  }

  async replug() {
    // The greeting goes unheard, as nobody has the port open yet.
    while (!this.#mcu.isIdle) this.#mcu.step();
    this.#pty = await Pty.open(this.path, (bytes) => {
      if (!this.isSilent) this.#mcu.receive(bytes);
      this.#wake();
    });
  }

  async stop() {
    clearImmediate(this.#nextStep);
    await this.#pty?.close();
    rmSync(this.#folder, { recursive: true, force: true });
  }

  /** Runs only while there is work, so that an idle board costs nothing. */
  #wake() {
    if (this.#nextStep || this.#mcu.isIdle) return;
    this.#nextStep = setImmediate(() => {
      this.#nextStep = undefined;
      const bytes = this.#mcu.step();
      if (bytes.length > 0 && !this.isSilent) this.#pty?.write(bytes);
      this.#wake();
    });
  }
}
