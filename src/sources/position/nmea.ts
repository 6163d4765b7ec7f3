import { checkedFix, dropped, type Dropped } from '../../tracking/fix.js';
import { Lines } from './lines.js';
import { areOfOneEpoch, hasPlace, soundOf } from './nmea-epoch.js';
import { parseSentence, type Motion, type PlaceSentence } from './nmea-sentence.js';
import { holdMsFor, Preference } from './preference.js';
import {
  MessageNames,
  NO_FIX,
  refusalOf,
  type Decoded,
  type Decoder,
  type Purpose,
} from './reports.js';

/** The standard allows 82 characters; precise receivers go well over. */
const MAX_CHARACTERS = 512;
/** A checksum ends a sentence too, since a datagram often has no line end. */
const SENTENCE_END = /[\r\n]|\*[\da-f]{2}/gi;
const MAX_SENTENCES_AN_EPOCH = 16;
/** VTG and GST may follow the fix that they belong to, so they also serve for the next. */
const EXTRAS_LIFE_MS = 1500;
/** A sentence's denial of the fix stands this long, through epochs that lack that sentence. */
const DENIAL_LIFE_MS = 1500;
/** Three decimals of a minute. Rounding to fewer moves a robot by more than its fix's own error. */
const FINE_M = 2;

interface Heard<T> {
  readonly value: T;
  readonly atMs: number;
}

/**
 * Joins the sentences of each epoch into one fix. NMEA marks no end of an epoch, so one counts as
 * whole once it has the sentences that both of the last two had. No fix waits for the next epoch.
 */
export class NmeaDecoder implements Decoder {
  readonly messages = new MessageNames();
  readonly #lines = new Lines(MAX_CHARACTERS, SENTENCE_END);
  readonly #resolutions: Preference;
  #epoch: PlaceSentence[] = [];
  #isReported = false;
  #lastAddresses: string[] | undefined;
  #awaitedAddresses: string[] = [];
  #motion: Heard<Motion> | undefined;
  #accuracyM: Heard<number> | undefined;
  #denial: (Heard<Dropped> & { readonly address: string }) | undefined;

  constructor(private readonly purpose: Purpose & { readonly timeoutMs?: number } = {}) {
    this.#resolutions = new Preference(holdMsFor(purpose.timeoutMs));
  }

  push(bytes: Uint8Array, nowMs: number): Decoded[] {
    const decoded = this.#lines.push(bytes).flatMap((line) => this.#take(line, nowMs));
    // Nothing tells yet what an epoch holds, so one that is to be steered by waits for a pause.
    const isWaiting = this.purpose.role !== undefined && !this.#lastAddresses;
    return isWaiting ? decoded : [...decoded, ...this.flush(nowMs)];
  }

  flush(nowMs: number): Decoded[] {
    const epoch = this.#epoch;
    const isWhole = this.#awaitedAddresses.every((one) => epoch.some((s) => s.address === one));
    if (this.#isReported || epoch.length === 0 || !isWhole) return [];
    this.#isReported = true;
    return this.#judge(epoch, nowMs);
  }

  #take(line: string, nowMs: number): Decoded[] {
    const { type, sentence, standIn } = parseSentence(line);
    if (type !== undefined) this.messages.add(type);
    switch (sentence.kind) {
      case 'place':
        return this.#add(sentence, nowMs);
      case 'motion':
        this.#motion = { value: sentence.motion, atMs: nowMs };
        return [];
      case 'accuracy':
        this.#accuracyM = { value: sentence.accuracyM, atMs: nowMs };
        return [];
      case 'other':
        return [];
      default: {
        // The epoch does not wait for a sentence that has come damaged.
        const isAwaited = standIn && this.#awaitedAddresses.includes(standIn.address);
        return [...(isAwaited ? this.#add(standIn, nowMs) : []), sentence];
      }
    }
  }

  #add(sentence: PlaceSentence, nowMs: number): Decoded[] {
    const { address, basis } = sentence;
    // A repeated address shows a new epoch where the time is empty, or only in whole seconds.
    const isOfNextEpoch =
      this.#epoch.length >= MAX_SENTENCES_AN_EPOCH ||
      this.#epoch.some((held) => held.address === address || !areOfOneEpoch(held, sentence));
    const last = isOfNextEpoch ? this.#endEpoch(nowMs) : [];
    this.#epoch.push(sentence);
    const refusal = basis && refusalOf(basis, this.purpose);
    if (refusal) this.#denial = { value: refusal, atMs: nowMs, address };
    else if (basis && address === this.#denial?.address) this.#denial = undefined;
    return last;
  }

  #endEpoch(nowMs: number): Decoded[] {
    const decoded = this.flush(nowMs);
    // Given now, its position would pass for newer than it is.
    if (!this.#isReported) decoded.push(dropped('an epoch lacked one of its sentences'));
    const addresses = this.#epoch.map(({ address }) => address);
    this.#awaitedAddresses = addresses.filter((one) => this.#lastAddresses?.includes(one) ?? true);
    this.#lastAddresses = addresses;
    this.#epoch = [];
    this.#isReported = false;
    return decoded;
  }

  #judge(epoch: readonly PlaceSentence[], nowMs: number): Decoded[] {
    const recent = <T>(heard: Heard<T> | undefined, lifeMs = EXTRAS_LIFE_MS): T | undefined =>
      heard && nowMs - heard.atMs <= lifeMs ? heard.value : undefined;
    const stated = epoch.filter(({ basis }) => basis !== undefined);
    const refusals = stated.flatMap(({ basis }) => (basis && refusalOf(basis, this.purpose)) ?? []);
    // A receiver that says how it found a position without satellites may call that one not valid.
    const isExcused = stated.some(
      ({ basis = 'none' }) => basis !== 'measured' && !refusalOf(basis, this.purpose),
    );
    const refusal =
      refusals.find((one) => one !== NO_FIX) ??
      refusals.at(0) ??
      recent(this.#denial, DENIAL_LIFE_MS);
    if (refusal && !isExcused) return [refusal];
    if (stated.length === 0) return [NO_FIX];

    const placed = stated.filter((one) => one.basis !== 'none' && hasPlace(one));
    if (placed.length === 0) return [checkedFix(stated.find((one) => !hasPlace(one)) ?? stated[0])];
    const sound = soundOf(placed);
    if (sound.length === 0) return [dropped('the sentences of an epoch disagree on the position')];
    const { latitudeDeg, longitudeDeg, resolutionM } = sound[0];
    const coarseness = Math.max(resolutionM, FINE_M);
    if (!this.#resolutions.admits({ name: `${coarseness}`, rank: -coarseness }, nowMs))
      return [dropped('a position is rounded more than the last')];

    const accuracies = [recent(this.#accuracyM), ...sound.map(({ accuracyM }) => accuracyM)];
    const motion = sound.find((sentence) => sentence.motion)?.motion ?? recent(this.#motion);
    const accuracyM = accuracies.find((valueM = NaN) => valueM > 0);
    return [checkedFix({ latitudeDeg, longitudeDeg, accuracyM, ...motion })];
  }
}
