import type { Complex } from '../../common/complex.js';
import { HardwareError } from '../../common/errors.js';
import {
  DATA_MODE,
  FLUSH,
  INDICATE,
  INDICATION,
  littleEndian,
  parseRecords,
  readCommand,
  readFifoCommand,
  RECORD_BYTES,
  REGISTER,
  writeCommand,
} from './binary-wire.js';
import { RELEASE_MS, type Driver } from './driver.js';
import type { Link, ReplyFinder } from './link.js';
import { binaryModel, type Model } from './models.js';
import { garbled, offFrequency, retrying } from './retry.js';

/** Not 1: the V2 smooths its internal load reading across neighbouring points, swept or not. */
const POINTS = 8;
/**
 * The first sweep is dropped. Its first record may have been under way when the FIFO was cleared,
 * and the V2 spends the rest measuring its internal load.
 */
const RECORDS = 2 * POINTS;
const START_BYTES = 8;
const DEVICE_VARIANT = 2;
const BOOTLOADER_MAJOR = 0xff;

/** The register protocol of the NanoVNA V2 and the LiteVNA. */
export class BinaryDriver implements Driver {
  readonly needsStandards = true;

  static async open(link: Link): Promise<BinaryDriver> {
    const request = Uint8Array.of(
      ...FLUSH,
      INDICATE,
      ...readCommand(REGISTER.deviceVariant, 1),
      ...readCommand(REGISTER.boardRevision, 1),
      ...readCommand(REGISTER.firmwareMajor, 1),
    );
    const [boardRevision, firmwareMajor] = await retrying(link.path, () =>
      link.ask(request, after([INDICATION, DEVICE_VARIANT], 2)),
    );
    if (firmwareMajor === BOOTLOADER_MAJOR) {
      throw new HardwareError(
        'ANALYSER_FIRMWARE',
        `The analyser on ${link.path} is waiting for a firmware update. ` +
          'Switch it off, and on again with no button held.',
      );
    }
    return new BinaryDriver(link, binaryModel(boardRevision, firmwareMajor));
  }

  private constructor(
    private readonly link: Link,
    readonly model: Model,
  ) {}

  warnings(): string[] {
    return [];
  }

  /** Sets the whole sweep each time, so that nothing depends on what the instrument remembers. */
  async sweep(frequencyHz: number, stepHz: number): Promise<Complex[]> {
    const request = Uint8Array.of(
      ...FLUSH,
      ...writeCommand(REGISTER.dataMode, 1, DATA_MODE.reflection),
      ...writeCommand(REGISTER.startHz, 8, frequencyHz),
      ...writeCommand(REGISTER.stepHz, 8, stepHz),
      ...writeCommand(REGISTER.points, 2, POINTS),
      ...writeCommand(REGISTER.valuesPerPoint, 2, 1),
      ...writeCommand(REGISTER.fifo, 1, 0),
      // The protocol has no frames, so the settings read back mark where the reply starts.
      INDICATE,
      ...readCommand(REGISTER.stepHz, 4),
      ...readCommand(REGISTER.points, 2),
      ...readCommand(REGISTER.startHz, 4),
      ...readCommand(REGISTER.startHz + 4, 4),
      ...readFifoCommand(RECORDS),
    );
    const mark = [INDICATION, ...littleEndian(stepHz, 4), ...littleEndian(POINTS, 2)];
    const reply = await this.link.ask(request, after(mark, START_BYTES + RECORDS * RECORD_BYTES));
    const points = parseLastSweep(reply.subarray(-POINTS * RECORD_BYTES));
    const startHz = Number(reply.readBigUInt64LE());
    if (startHz !== frequencyHz) throw offFrequency(startHz, frequencyHz);
    return points;
  }

  /** Any register write has locked the screen in USB mode. The answer shows that this arrived. */
  async release(): Promise<void> {
    const unlock = writeCommand(REGISTER.dataMode, 1, DATA_MODE.screen);
    await this.link.ask(
      Uint8Array.of(...FLUSH, ...unlock, INDICATE),
      after([INDICATION], 0),
      RELEASE_MS,
    );
  }
}

/** Finds the `length` bytes that follow a mark. */
const after =
  (mark: readonly number[], length: number): ReplyFinder<Buffer> =>
  (received) => {
    const markAt = received.indexOf(Uint8Array.from(mark));
    const start = markAt + mark.length;
    const isWhole = markAt >= 0 && received.length >= start + length;
    return isWhole ? received.subarray(start, start + length) : undefined;
  };

function parseLastSweep(bytes: Buffer): Complex[] {
  const records = parseRecords(bytes);
  if (records.some(({ index }, k) => index !== (records[0].index + k) % POINTS)) {
    throw garbled('records of another sweep');
  }
  return records.map(({ s11 }) => s11);
}
