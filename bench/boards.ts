import type { I2cBus } from '../boards/buses.js';
import { openBoard } from '../boards/open-board.js';
import type { I2cProfile } from '../boards/profile.js';
import { BOARD_PROFILES } from '../boards/profiles.js';
import { median, sum } from '../common/numbers.js';
import { Circuit, type Frame } from '../test/support/chips/circuit.js';

export interface BoardFigures {
  readonly name: string;
  /** For one update with its read-back, address bytes included. */
  readonly busBytes: number;
  readonly transfers: number;
  /** The time that those take on the wire at 400 kHz. */
  readonly busUs: number;
  /** From volts to a confirmed update, on a bus that costs nothing. */
  readonly hostUs: number;
}

const BUS_HZ = 400e3;
/** Eight bits and an acknowledge. */
const CLOCKS_PER_BYTE = 9;
/** START and STOP. */
const CLOCKS_PER_TRANSFER = 2;

const BEAM_V = [0.5, 20, 3.3, 12.5, 0.4, 7.8, 18.2];
const BATCHES = 15;
const UPDATES_PER_BATCH = 400;

export async function benchBoards(): Promise<BoardFigures[]> {
  const figures: BoardFigures[] = [];
  for (const { profile } of Object.values(BOARD_PROFILES)) {
    if ('channels' in profile) figures.push(await benchBoard(profile));
  }
  return figures;
}

async function benchBoard(profile: I2cProfile): Promise<BoardFigures> {
  const circuit = new Circuit(profile);
  const bus = new ReplayingBus(circuit);
  const openers = { i2c: () => Promise.resolve(bus) };
  const board = await openBoard(profile, BEAM_V.length, { openers });
  await board.set(BEAM_V);
  circuit.frames.length = 0;
  await board.set(BEAM_V);
  const { frames } = circuit;
  bus.replay(frames);

  const batchesUs: number[] = [];
  for (let batch = 0; batch < BATCHES; batch++) {
    const startMs = performance.now();
    for (let update = 0; update < UPDATES_PER_BATCH; update++) await board.set(BEAM_V);
    batchesUs.push(((performance.now() - startMs) * 1000) / UPDATES_PER_BATCH);
  }
  await board.close();

  const busBytes = sum(frames.map(({ bytes }) => 1 + bytes.length));
  const clocks = busBytes * CLOCKS_PER_BYTE + frames.length * CLOCKS_PER_TRANSFER;
  return {
    name: profile.name,
    busBytes,
    transfers: frames.length,
    busUs: (1e6 * clocks) / BUS_HZ,
    hostUs: median(batchesUs),
  };
}

/** Talks to the chip models until given one update's replies, so that their time is not counted. */
class ReplayingBus implements I2cBus {
  readonly label = 'the benchmark';
  readonly holdsAfterExit = true;
  #replies: Uint8Array[] | undefined;
  #reads = 0;

  constructor(private readonly circuit: Circuit) {}

  replay(frames: readonly Frame[]): void {
    const reads = frames.filter(({ kind }) => kind === 'read');
    this.#replies = reads.map(({ bytes }) => Uint8Array.from(bytes));
  }

  write(address: number, bytes: Uint8Array): Promise<void> {
    if (!this.#replies) this.circuit.write(address, [...bytes]);
    return Promise.resolve();
  }

  read(address: number, length: number, register?: number): Promise<Uint8Array> {
    if (this.#replies) return Promise.resolve(this.#replies[this.#reads++ % this.#replies.length]);
    if (register !== undefined) this.circuit.write(address, [register]);
    return Promise.resolve(Uint8Array.from(this.circuit.read(address, length) ?? []));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
