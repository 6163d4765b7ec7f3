import type { AVRTWI, TWIEventHandler } from 'avr8js';
import type { Circuit } from './chips/circuit.js';

/** What hangs on the I²C pins. Transfers arrive whole, once the master has ended them. */
export interface I2cWire {
  acknowledges(address: number): boolean;
  write(address: number, bytes: Uint8Array): void;
  read(address: number, length: number): Uint8Array;
}

export const wireOf = (circuit: Circuit): I2cWire => ({
  acknowledges: (address) =>
    circuit.chips
      .filter((chip) => !circuit.absent.has(chip.address))
      .some((chip) => (address === 0 ? chip.hearsGeneralCall : chip.address === address)),
  write: (address, bytes) => circuit.write(address, [...bytes]),
  read: (address, length) => Uint8Array.from(circuit.read(address, length) ?? []),
});

/** A master does not say beforehand how much it will read; Arduino's Wire can take this much. */
const LONGEST_READ_BYTES = 32;

/** Joins the byte-by-byte events of the emulated I²C unit to the chips on a wire. */
export function twiHandler(twi: AVRTWI, wire: I2cWire): TWIEventHandler {
  let writing: { address: number; bytes: number[] } | undefined;
  let unread: number[] = [];
  const deliver = () => {
    if (writing) wire.write(writing.address, Uint8Array.from(writing.bytes));
    writing = undefined;
  };
  return {
    start() {
      deliver();
      twi.completeStart();
    },
    stop() {
      deliver();
      twi.completeStop();
    },
    connectToSlave(address, isWrite) {
      const isThere = wire.acknowledges(address);
      if (isThere && isWrite) writing = { address, bytes: [] };
      if (isThere && !isWrite) unread = [...wire.read(address, LONGEST_READ_BYTES)];
      twi.completeConnect(isThere);
    },
    writeByte(byte) {
      writing?.bytes.push(byte);
      twi.completeWrite(true);
    },
    readByte: () => twi.completeRead(unread.shift() ?? 0xff),
  };
}
