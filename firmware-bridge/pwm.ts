import type { PwmBus, PwmSetup } from '../boards/buses.js';
import { HardwareError } from '../common/errors.js';
import { indices } from '../common/numbers.js';
import type { Connection } from './connection.js';
import type { FiveBoard } from './libraries.js';
import type { Link } from './link.js';

/** Firmata's number for the pin mode. */
const PWM_MODE = 3;

/** The Arduino's own PWM pins, at whatever frequency its timers start with. */
export class FirmataPwm implements PwmBus {
  /** The next program to open the port resets most Arduinos, and that takes every pin low. */
  readonly holdsAfterExit: boolean = false;
  #setup: PwmSetup | undefined;
  /** The run of the firmware that has been given {@link #setup}. */
  #prepared: Connection | undefined;

  constructor(private readonly link: Link) {}

  get label(): string {
    return this.link.label;
  }

  configure(setup: PwmSetup): Promise<void> {
    return this.link.run((connection) => this.#apply(connection, setup));
  }

  write(duties: readonly number[]): Promise<void> {
    return this.link.run(async (connection) => {
      const { pins, maxDuty } = await this.#prepare(connection);
      // The firmware keeps only the low bits, so that 256 would put out 0 V.
      const fits = (duty: number): boolean =>
        Number.isInteger(duty) && duty >= 0 && duty <= maxDuty;
      if (duties.length !== pins.length || !duties.every(fits)) {
        throw new HardwareError(
          'PWM_DUTY',
          `The duties ${duties.join(', ')} do not suit ${this.label}. ` +
            `Give ${pins.length} whole numbers from 0 to ${maxDuty}.`,
        );
      }
      await connection.exchange((board) =>
        pins.forEach((pin, k) => board.pwmWrite(pin, duties[k])),
      );
    });
  }

  read(): Promise<number[]> {
    return this.link.run(async (connection) => {
      const { pins } = await this.#prepare(connection);
      const duties = await dutiesOf(connection, pins);
      if (duties.every((duty) => duty !== undefined)) return duties;
      this.#prepared = undefined;
      throw new HardwareError(
        'PWM_READ',
        `Pin ${pins[duties.indexOf(undefined)]} of ${this.label} does not report a PWM duty. ` +
          "Check the Arduino's power supply and cable, and that it runs StandardFirmata.",
      );
    });
  }

  close(): Promise<void> {
    return this.link.close();
  }

  async #prepare(connection: Connection): Promise<PwmSetup> {
    const setup = this.#setup;
    if (!setup) {
      throw new HardwareError(
        'PWM_SETUP',
        `No pins of ${this.label} are set up for PWM. Call configure() first.`,
      );
    }
    if (this.#prepared !== connection) await this.#apply(connection, setup);
    return setup;
  }

  async #apply(connection: Connection, setup: PwmSetup): Promise<void> {
    checkSetup(connection.board, setup, this.label);
    // Setting a pin's mode zeroes its duty, so pins that already give PWM are left alone.
    const duties = await dutiesOf(connection, setup.pins);
    const idle = setup.pins.filter((_, k) => duties[k] === undefined);
    await connection.exchange((board) => idle.forEach((pin) => board.pinMode(pin, PWM_MODE)));
    this.#setup = setup;
    this.#prepared = connection;
  }
}

/** By the firmware's own account; undefined for a pin in another mode, or that it left out. */
async function dutiesOf(
  connection: Connection,
  pins: readonly number[],
): Promise<(number | undefined)[]> {
  const duties = pins.map((): number | undefined => undefined);
  await connection.exchange((board) => {
    pins.forEach((pin, k) => {
      board.queryPinState(pin, () => {
        const { mode, state } = connection.io.pins[pin];
        if (mode === PWM_MODE) duties[k] = state;
      });
    });
  });
  return duties;
}

function checkSetup(board: FiveBoard, { pins, maxDuty }: PwmSetup, label: string): void {
  const capable = indices(board.pins.length).filter((pin) => board.pins.isPwm(pin));
  if (capable.length < pins.length) {
    throw new HardwareError(
      'PWM_TOO_FEW_PINS',
      `The antenna needs ${pins.length} PWM pins, but ${label} has only ${capable.length}. ` +
        "Use an Arduino Mega, or put a DAC7678 or two MCP4728 on this Arduino's I²C pins.",
    );
  }
  const wrong = pins.find((pin, k) => !capable.includes(pin) || pins.indexOf(pin) < k);
  if (wrong !== undefined) {
    throw new HardwareError(
      'PWM_PIN',
      `Pin ${wrong} of ${label} ${capable.includes(wrong) ? 'is listed twice' : 'has no PWM'}. ` +
        `Change board.pins to ${pins.length} of these: ${capable.join(', ')}.`,
    );
  }
  if (maxDuty !== board.RESOLUTION.PWM) {
    throw new HardwareError(
      'PWM_RESOLUTION',
      `The pins of ${label} are always high at a duty of ${String(board.RESOLUTION.PWM)}, ` +
        `not ${maxDuty}. Change board.steps to match.`,
    );
  }
}
