import { createReadStream } from 'node:fs';
import { InputError } from '../../../common/errors.js';
import { readError } from '../../../common/files.js';
import { printable } from '../../../common/text.js';
import type { Notify } from '../../home/home.js';
import { CaptureReader, type Refusal } from '../../sources/capture/capture-reader.js';
import { levelOf, type Frame } from '../../sources/capture/frame.js';
import { missingChain } from '../../sources/signal/signal-host.js';
import { LevelHistogram } from './histogram.js';

/** A flood of made-up addresses must not fill the memory. */
const MAX_TRANSMITTERS = 50_000;

const EMPTY: Refusal = {
  code: 'CAPTURE_FORMAT',
  text: 'is empty. Run "tcpdump -w" again, and look at what it says.',
};

export interface Transmitter {
  readonly address: string;
  readonly frames: number;
  readonly medianDbm: number;
}

export interface Survey {
  /** Those with the most frames first. */
  readonly transmitters: readonly Transmitter[];
}

/**
 * Who is heard in a capture. A frame counts if it is sound, names its transmitter and has a level.
 * @throws InputError if the file is no radiotap capture, or has no such chain
 */
export async function surveyFile(
  path: string,
  { chain, notify }: { readonly chain?: number; readonly notify: Notify },
): Promise<Survey> {
  const histograms = new Map<string, LevelHistogram>();
  const chains = new Set<number>();
  let [levelCount, unlistedCount] = [0, 0];
  await readFrames(path, notify, (frame) => {
    const { transmitter, isCorrupt } = frame;
    if (isCorrupt || transmitter === undefined || frame.levelDbm === undefined) return;
    levelCount++;
    for (const number of frame.chainsDbm.keys()) chains.add(number);
    const levelDbm = levelOf(frame, chain);
    if (levelDbm === undefined) return;
    if (!histograms.has(transmitter) && histograms.size < MAX_TRANSMITTERS)
      histograms.set(transmitter, new LevelHistogram());
    const histogram = histograms.get(transmitter);
    if (histogram) histogram.add(levelDbm);
    else unlistedCount++;
  });
  if (chain !== undefined && levelCount > 0 && !chains.has(chain)) {
    const { code, message } = missingChain(chain, [...chains], 'the command');
    throw new InputError(code, message);
  }
  if (unlistedCount > 0)
    notify(
      `Only the first ${MAX_TRANSMITTERS} transmitters are listed. Others sent ${unlistedCount} frames.`,
    );
  const transmitters = [...histograms].map(([address, { frames, medianDbm }]) => ({
    address,
    frames,
    medianDbm,
  }));
  transmitters.sort((a, b) => b.frames - a.frames || (a.address < b.address ? -1 : 1));
  return { transmitters };
}

async function readFrames(
  path: string,
  notify: Notify,
  onFrame: (frame: Frame) => void,
): Promise<void> {
  const name = printable(path);
  const reader = new CaptureReader();
  let [isEmpty, hasFrames] = [true, false];
  const take = (frames: readonly Frame[]): void => {
    hasFrames ||= frames.length > 0;
    frames.forEach(onFrame);
  };
  try {
    for await (const chunk of createReadStream(path)) {
      isEmpty = false;
      take(reader.read(chunk as Buffer));
      if (reader.refusal && !reader.mayAddInterfaces && !hasFrames) break;
    }
  } catch (cause) {
    throw readError(path, cause);
  }
  const { frames, isCut } = reader.end();
  take(frames);
  const refusal = isEmpty ? EMPTY : reader.refusal;
  if (refusal && !hasFrames) throw new InputError(refusal.code, `${name} ${refusal.text}`);
  if (reader.damageCount > 0)
    notify(
      `${name} is damaged. Parts that could not be read and are left out: ${reader.damageCount}.`,
    );
  if (isCut) notify(`${name} ends within a frame, which is left out.`);
}
