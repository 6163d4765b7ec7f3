import * as z from 'zod';
import { quoted } from '../../../common/text.js';
import { checkedFix, dropped, type Dropped } from '../../tracking/fix.js';
import { jsonOf, Lines } from './lines.js';
import { areOfOneEpoch } from './nmea-epoch.js';
import { HEADING_RANKS, parseSentence, type PlaceSentence } from './nmea-sentence.js';
import {
  checkedHeading,
  MessageNames,
  refusalOf,
  type Basis,
  type Decoded,
  type Decoder,
  type Heading,
  type Purpose,
} from './reports.js';

/** A SKY report with every constellation in view takes about 10 kB. */
const MAX_CHARACTERS = 65_536;
/** TPV's `status` for dead reckoning alone, and for a simulation. */
const UNMEASURED_STATUSES = [5, 8];

/** A receiver that says how it found a position without satellites may call that one not valid. */
const PRECEDENCE: readonly (Basis | undefined)[] = ['entered', 'estimated', 'none', 'measured'];

const attitude = (headingDeg: number, reference: Heading['reference']): Heading | Dropped =>
  checkedHeading(headingDeg, reference, {
    name: `ATT ${reference}`,
    rank: HEADING_RANKS[reference],
  });

const optionalNumber = z.number().optional();
const tpvSchema = z.object({
  class: z.literal('TPV'),
  mode: z.number(),
  status: optionalNumber,
  time: z.string().optional(),
  lat: optionalNumber,
  lon: optionalNumber,
  eph: optionalNumber,
  epx: optionalNumber,
  epy: optionalNumber,
  speed: optionalNumber,
  track: optionalNumber,
});
const messageSchema = z.union([
  tpvSchema,
  z.object({ class: z.literal('ATT'), heading: optionalNumber, mheading: optionalNumber }),
  z.object({ class: z.literal('ERROR'), message: z.string() }),
  z.object({ class: z.string().regex(/^(?!TPV$|ATT$)/) }).transform(() => ({ class: null })),
]);

/** Asks for the receiver's sentences too: {@link GpsdDecoder} says why. */
export const gpsdWatch = (device?: string): string =>
  `?WATCH=${JSON.stringify({ enable: true, json: true, nmea: true, device })};\n`;

/**
 * Reads gpsd's reports, and the NMEA sentence that it relays ahead of each. gpsd 3.22 goes on
 * reporting a 3D fix while the receiver says that it has none, and makes no ATT of HDM, HDG or THS.
 */
export class GpsdDecoder implements Decoder {
  readonly messages = new MessageNames();
  #lines = new Lines(MAX_CHARACTERS, /\n/g);
  /** The latest sentence about the fix; within an epoch, the one that takes precedence. */
  #verdict: PlaceSentence | undefined;
  #wasHeadingRelayed = false;
  #lastEpoch: string | undefined;

  constructor(private readonly purpose: Purpose = {}) {}

  breakOff(): void {
    this.#lines = new Lines(MAX_CHARACTERS, /\n/g);
  }

  push(bytes: Uint8Array): Decoded[] {
    return this.#lines
      .push(bytes)
      .flatMap((line) => (/^[$!]/.test(line) ? this.#takeSentence(line) : this.#takeJson(line)));
  }

  #takeSentence(line: string): Decoded[] {
    const { sentence, type } = parseSentence(line);
    if (type !== undefined) this.messages.add(type);
    this.#wasHeadingRelayed = sentence.kind === 'heading';
    if (sentence.kind === 'place' && sentence.basis) {
      const verdict = this.#verdict;
      const stands =
        verdict &&
        verdict.address !== sentence.address &&
        areOfOneEpoch(verdict, sentence) &&
        PRECEDENCE.indexOf(verdict.basis) < PRECEDENCE.indexOf(sentence.basis);
      if (!stands) this.#verdict = sentence;
    }
    return sentence.kind === 'heading' || sentence.kind === 'dropped' ? [sentence] : [];
  }

  #takeJson(line: string): Decoded[] {
    const isHeadingKnown = this.#wasHeadingRelayed;
    this.#wasHeadingRelayed = false;
    const message = messageSchema.safeParse(jsonOf(line)).data;
    if (!message) return [dropped('a line is not a report of gpsd; check the port')];
    if (message.class) this.messages.add(message.class);
    switch (message.class) {
      case 'TPV':
        return this.#takePosition(message);
      case 'ATT':
        if (isHeadingKnown) return [];
        if (message.heading !== undefined) return [attitude(message.heading, 'true')];
        return message.mheading === undefined ? [] : [attitude(message.mheading, 'magnetic')];
      case 'ERROR':
        return [dropped(`gpsd says ${quoted(message.message, '"', 120)}`)];
      default:
        return [];
    }
  }

  #takePosition(tpv: z.infer<typeof tpvSchema>): Decoded[] {
    const { mode, status = 0, time, lat = NaN, lon = NaN, epx = NaN, epy = NaN } = tpv;
    const found = UNMEASURED_STATUSES.includes(status) ? 'estimated' : 'measured';
    const refusal =
      refusalOf(this.#verdict?.basis ?? 'measured', this.purpose) ??
      refusalOf(mode === 2 || mode === 3 ? found : 'none', this.purpose);
    if (refusal) return [refusal];
    // Until gpsd has learnt a receiver's cycle, it reports after every sentence.
    const epoch = `${time ?? ''} ${lat} ${lon}`;
    if (time !== undefined && epoch === this.#lastEpoch) return [];
    this.#lastEpoch = epoch;
    return [
      checkedFix({
        latitudeDeg: lat,
        longitudeDeg: lon,
        accuracyM: tpv.eph ?? Math.hypot(epx, epy),
        speedMps: tpv.speed,
        courseDeg: tpv.track,
      }),
    ];
  }
}
