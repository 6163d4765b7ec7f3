import { EventEmitter } from 'node:events';
import { expect } from 'vitest';
import { HardwareError } from '../../common/errors.js';
import type { SerialSetup } from '../../common/serial.js';
import {
  openFirmataI2c,
  openFirmataPwm,
  type BridgeOptions,
} from '../../firmware-bridge/openers.js';
import type { Libraries, Transport } from '../../firmware-bridge/libraries.js';
import type { LinkStatus } from '../../firmware-bridge/link.js';
import { ManualClock } from './manual-clock.js';

export const PATH = '/dev/ttyACM0';
export const CHIP = 0x48;

/** One run of the firmware, as firmata-io and johnny-five present it: it stands in for both. */
class FakeFirmware extends EventEmitter {
  readonly version: { major: number; minor: number };
  readonly RESOLUTION = { PWM: 255 };
  readonly pins = Object.assign(
    Array.from({ length: 20 }, () => ({ mode: 1, state: 0 })),
    { isPwm: (pin: number) => [3, 5, 6, 9, 10, 11].includes(pin) },
  );
  #isI2cOn = false;
  #isGreeted = false;

  constructor(
    private readonly device: FakeArduino,
    transport: Transport,
  ) {
    super();
    this.version = { major: 2, minor: device.minorVersion };
    transport.on('data', () => {
      throw new TypeError('no such pin');
    });
    if (device.resetsOnOpen) this.#answer(() => this.#greet());
  }

  reportVersion(answered: () => void) {
    this.device.queriedAtMs.push(this.device.clock.nowMs());
    this.#answer(answered);
  }
  queryFirmware = () => this.#answer(() => this.#greet());
  pinMode = (pin: number, mode: number) => Object.assign(this.pins[pin], { mode, state: 0 });
  pwmWrite(pin: number, duty: number) {
    if (this.pins[pin].mode === 3) this.pins[pin].state = duty;
  }
  queryPinState = (_pin: number, answered: () => void) => this.#answer(answered);
  i2cConfig = () => (this.#isI2cOn = true);
  i2cWrite(_address: number, bytes: number[]) {
    if (this.#isI2cOn) this.device.written.push(bytes);
  }
  i2cReadOnce(address: number, register: number | null, length: number, answered: () => void) {
    const event = `I2C-reply-${address}-${register ?? 0}`;
    this.once(event, answered);
    this.#answer(() => {
      if (address !== CHIP) this.emit('string', 'I2C: Too few bytes received');
      if (address !== CHIP && !this.device.repliesWithStaleBytes) return;
      this.emit(event, Array(length).fill(register ?? 0xaa));
    });
  }

  #greet() {
    this.emit('queryfirmware');
    if (!this.#isGreeted) this.emit('ready');
    this.#isGreeted = true;
  }

  #answer(reply: () => void) {
    if (!this.device.isSilent) queueMicrotask(reply);
  }
}

/** An Uno, its serial port and the libraries between, for tests that need no optional package. */
export class FakeArduino {
  minorVersion = 5;
  resetsOnOpen = true;
  repliesWithStaleBytes = true;
  isSilent = false;
  isPluggedIn = true;
  firmware!: FakeFirmware;
  /** Raises `data` and `lost` on the port that was opened last. */
  port = new EventEmitter();
  readonly clock = new ManualClock();
  readonly openPorts = new Set<EventEmitter>();
  readonly openings: { path: string; atMs: number }[] = [];
  readonly queriedAtMs: number[] = [];
  readonly written: number[][] = [];
  readonly statuses: LinkStatus[] = [];
  readonly boardCache: unknown[] = [];

  readonly options: BridgeOptions = {
    clock: this.clock,
    openPort: (setup) => this.openPort(setup),
    loadLibraries: async () => librariesOf(this),
    onStatus: (status) => this.statuses.push(status),
  };

  openI2c = (options?: BridgeOptions) => openFirmataI2c(PATH, { ...this.options, ...options });
  openPwm = () => openFirmataPwm(PATH, this.options);

  unplug() {
    this.isPluggedIn = false;
    this.port.emit('lost', new Error('EIO'));
  }

  openPort = async ({ path }: SerialSetup) => {
    this.openings.push({ path, atMs: this.clock.nowMs() });
    if (!this.isPluggedIn) throw new HardwareError('SERIAL_MISSING', `There is no ${path}.`);
    const port = (this.port = new EventEmitter());
    this.openPorts.add(port);
    return {
      write: () => {},
      onData: (listener: (bytes: Uint8Array) => void) => port.on('data', listener),
      onLost: (listener: (cause: Error) => void) => port.once('lost', listener),
      close: async () => void this.openPorts.delete(port),
    };
  };
}

function librariesOf(device: FakeArduino) {
  function Firmata(transport: Transport) {
    return (device.firmware = new FakeFirmware(device, transport));
  }
  function Board({ io }: { io: FakeFirmware }) {
    device.boardCache.push(io);
    queueMicrotask(() => io.emit('ready'));
    return io;
  }
  Board.cache = device.boardCache;
  return { Firmata, Board } as unknown as Libraries;
}

/** Matches a HardwareError by its code and its words. */
export const fault = (code: string, words: RegExp) => ({
  exitStatus: 3,
  code,
  message: expect.stringMatching(words),
});

/** What a call is rejected with, caught at once so that the clock can be moved before looking. */
export const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => 'no failure',
    (error) => error,
  );
