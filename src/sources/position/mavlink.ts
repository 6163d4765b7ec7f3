import { checkedFix, dropped } from '../../tracking/fix.js';
import { MavlinkFrames, type Frame } from './mavlink-frames.js';
import { MESSAGES, type Message, type ReceiverStatus } from './mavlink-messages.js';
import { MavlinkSystems } from './mavlink-systems.js';
import { holdMsFor, Preference, type Ranked } from './preference.js';
import {
  checkedHeading,
  MessageNames,
  NO_FIX,
  NO_SATELLITE_FIX,
  type Decoded,
  type Decoder,
  type PositionReport,
  type Purpose,
} from './reports.js';

/** A receiver that is no longer reported on has no say after this long. */
const STATUS_LIFE_MS = 10_000;
const MAX_SYSTEMS_NAMED = 8;
const NMEA_SENTENCE = /\$[A-Z]{5},[ -~]*\*[\dA-F]{2}/i;
const MAX_SENTENCE_LENGTH = 120;

export interface MavlinkOptions extends Purpose {
  /** The system to follow; if undefined, the first vehicle to give a report. */
  readonly systemId?: number;
  readonly timeoutMs?: number;
}

const idsOf = (senders: readonly { systemId: number }[]): string =>
  senders
    .slice(0, MAX_SYSTEMS_NAMED)
    .map(({ systemId }) => systemId)
    .sort((a, b) => a - b)
    .join(', ');

/**
 * Reads one vehicle's position and heading, from the best messages that it streams. An estimator's
 * position has no flag of validity, and goes on without a fix, so the receivers' status is read too.
 */
export class MavlinkDecoder implements Decoder {
  readonly messages = new MessageNames();
  readonly systems: MavlinkSystems;
  /** When the followed system last sent each, usable or not. */
  readonly sentMs: Record<PositionReport['kind'], number> = { fix: -Infinity, heading: -Infinity };
  readonly #frames = new MavlinkFrames(MESSAGES);
  /** By system and receiver, so 510 at most. */
  readonly #statuses = new Map<string, ReceiverStatus & { readonly atMs: number }>();
  #positions: Preference;
  /** The last bytes, since a serial port gives a sentence in pieces. */
  #tail = '';
  #nmeaMs = -Infinity;

  constructor(private readonly options: MavlinkOptions = {}) {
    this.systems = new MavlinkSystems(options.systemId, options.role);
    this.#positions = new Preference(holdMsFor(options.timeoutMs));
  }

  push(bytes: Uint8Array, nowMs: number): Decoded[] {
    this.#lookForNmea(bytes, nowMs);
    return this.#frames
      .push(bytes)
      .flatMap(({ frame, damagedCount }) =>
        frame
          ? this.#take(frame, nowMs)
          : Array.from({ length: damagedCount }, () => dropped('a frame is damaged')),
      );
  }

  lack(nowMs: number): string | undefined {
    const { systems } = this;
    const [heard, addressee] = [systems.heard(nowMs), systems.addressee(nowMs)];
    if (addressee) {
      // With an estimator's position the drops say so.
      const receivers = this.#receiversOf(addressee.systemId, nowMs);
      const isRawOnly = nowMs - this.sentMs.fix > STATUS_LIFE_MS && this.options.role !== 'heading';
      return isRawOnly && receivers.length > 0 && !receivers.some(({ hasFix }) => hasFix)
        ? `System ${addressee.systemId} is heard, but ${NO_FIX.reason}.`
        : undefined;
    }
    if (heard.length === 0) {
      return nowMs - this.#nmeaMs < STATUS_LIFE_MS
        ? 'NMEA sentences arrive, and no MAVLink. Write nmea in place of mavlink in the source.'
        : undefined;
    }
    return systems.followedId !== undefined && systems.candidates(nowMs).length > 0
      ? `System ${systems.followedId} is followed and is not heard, but these are: ${idsOf(heard)}. Set systemId to the right one.`
      : `No vehicle is heard, only a ground station or other equipment: system ${idsOf(heard)}. Check that the vehicle is on and linked.`;
  }

  warning(nowMs: number): string | undefined {
    const { namedId, followedId } = this.systems;
    const vehicles = this.systems.candidates(nowMs);
    if (namedId !== undefined || vehicles.length < 2) return undefined;
    const choice = followedId === undefined ? '' : `, and ${followedId} is followed`;
    return `More than one vehicle is heard: systems ${idsOf(vehicles)}${choice}. Choose one with systemId.`;
  }

  #lookForNmea(bytes: Uint8Array, nowMs: number): void {
    const latest = bytes.subarray(-2 * MAX_SENTENCE_LENGTH);
    const text = this.#tail + Buffer.from(latest).toString('latin1');
    const isFound = NMEA_SENTENCE.test(text);
    if (isFound) this.#nmeaMs = nowMs;
    this.#tail = isFound ? '' : text.slice(-MAX_SENTENCE_LENGTH);
  }

  #take(frame: Frame, nowMs: number): Decoded[] {
    const { systems, options } = this;
    const { id, systemId, componentId, payload } = frame;
    const at = MESSAGES.findIndex((known) => known.id === id);
    const message = MESSAGES[at];
    this.messages.add(message.name);
    systems.note(frame, nowMs);
    const kind = systems.kindOf(frame);
    if (message.receiver && (kind !== 'ground station' || !systems.refusal(frame)))
      this.#statuses.set(`${systemId} ${id}`, { ...message.receiver(payload), atMs: nowMs });

    // The autopilot's word comes before that of anything else on its vehicle.
    const isAutopilot = kind === 'vehicle' || kind === 'tracker';
    const origin = {
      name: `${systemId} ${componentId} ${message.name}`,
      rank: (isAutopilot ? 2 : 1) * MESSAGES.length - at,
    };
    const hasPosition = message.position && options.role !== 'heading' && hasFix(message, payload);
    // A gimbal or a camera tells its own attitude, and not the mount's.
    const isOnMount =
      (options.role === 'site' || options.role === 'heading') && kind !== 'equipment';
    const headingDeg = isOnMount ? message.headingDeg?.(payload) : undefined;
    if (!hasPosition && headingDeg === undefined) return [];
    const refusal = systems.refusal(frame);
    if (refusal !== undefined) return [dropped(refusal)];

    if (headingDeg !== undefined) this.sentMs.heading = nowMs;
    const decoded = [
      ...(hasPosition ? this.#fixOf(message, frame, origin, nowMs) : []),
      ...(headingDeg === undefined ? [] : [checkedHeading(headingDeg, 'true', origin)]),
    ];
    if (decoded.some((one) => one.kind !== 'dropped')) systems.follow(systemId);
    return decoded;
  }

  #fixOf(message: Message, { systemId, payload }: Frame, origin: Ranked, nowMs: number): Decoded[] {
    const { requireFix = true, timeoutMs } = this.options;
    if (systemId !== this.systems.followedId)
      this.#positions = new Preference(holdMsFor(timeoutMs));
    const place = message.position?.(payload);
    if (!place || !this.#positions.wouldAdmit(origin, nowMs)) return [];
    this.sentMs.fix = nowMs;
    const own = message.receiver?.(payload);
    const receivers = own ? [own] : this.#receiversOf(systemId, nowMs);
    const working = receivers.filter((one) => one.hasFix);
    if (requireFix && receivers.length > 0 && working.length === 0) return [NO_SATELLITE_FIX];
    const accuracyM = Math.min(...working.map((one) => one.accuracyM));
    const fix = checkedFix({ ...place, accuracyM });
    // An estimator that has not started sends 0, 0, and must not keep out its receiver's position.
    if (fix.kind === 'fix') this.#positions.admits(origin, nowMs);
    return [fix];
  }

  #receiversOf(systemId: number, nowMs: number): ReceiverStatus[] {
    return MESSAGES.flatMap(({ id }) => this.#statuses.get(`${systemId} ${id}`) ?? []).filter(
      ({ atMs }) => nowMs - atMs <= STATUS_LIFE_MS,
    );
  }
}

/** A receiver's message is a status, and also a position only if it has a fix and has filled it in. */
function hasFix({ receiver, position }: Message, payload: Buffer): boolean {
  if (!receiver || !position) return true;
  return receiver(payload).hasFix && checkedFix(position(payload)).kind === 'fix';
}
