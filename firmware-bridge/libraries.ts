import type { EventEmitter } from 'node:events';
import { loadSerialPackage, type Importer } from '../common/serial-packages.js';

/** What firmata-io needs of a port: `data` events, and this. */
export interface Transport extends EventEmitter {
  write(bytes: Uint8Array, done: () => void): void;
}

/** The part of firmata-io that is used here. It speaks the protocol. */
export interface FirmataIo extends EventEmitter {
  readonly version: { readonly major: number; readonly minor: number };
  readonly pins: readonly { readonly mode?: number; readonly state?: number }[];
  readonly reportVersionTimeoutId?: NodeJS.Timeout;
  reportVersion(answered: () => void): void;
  queryFirmware(answered: () => void): void;
}

/** The part of johnny-five's Board that is used here. Its methods send, and do not wait. */
export interface FiveBoard extends EventEmitter {
  readonly pins: { readonly length: number; isPwm(pin: number): boolean };
  /** `PWM` is the duty of a pin that is always high. */
  readonly RESOLUTION: { readonly PWM: number | null };
  pinMode(pin: number, mode: number): void;
  pwmWrite(pin: number, duty: number): void;
  queryPinState(pin: number, answered: () => void): void;
  i2cConfig(options: { address: number; delay: number; settings: { stopTX: boolean } }): void;
  i2cWrite(address: number, bytes: number[]): void;
  i2cReadOnce(
    address: number,
    register: number | null,
    length: number,
    answered: (bytes: number[]) => void,
  ): void;
}

export interface Libraries {
  readonly Firmata: new (transport: Transport, options: object) => FirmataIo;
  readonly Board: {
    new (options: { io: FirmataIo; repl: false; sigint: false; debug: false }): FiveBoard;
    /** Every board ever made, unless taken out. */
    readonly cache: FiveBoard[];
  };
}

export async function loadLibraries(importer?: Importer): Promise<Libraries> {
  const firmata = await loadSerialPackage('firmata-io', importer);
  const five = await loadSerialPackage('johnny-five', importer);
  return { Firmata: (firmata as Libraries).Firmata, Board: (five as Libraries).Board };
}
