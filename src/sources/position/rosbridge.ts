// rosbridge's protocol, which is the same for ROS 1 and 2: one JSON object in each WebSocket message.

import * as z from 'zod';
import type { Clock } from '../../../common/clock.js';
import { slept } from '../../../common/deadline.js';
import type { ByteStream } from '../../../common/serial.js';
import { quoted } from '../../../common/text.js';
import { checkedFix, dropped } from '../../tracking/fix.js';
import { jsonOf } from './lines.js';
import { MessageNames, refusalOf, type Decoded, type Decoder, type Purpose } from './reports.js';

const TOPICS_SERVICE = '/rosapi/topics';
const NAV_SAT_FIX = /^sensor_msgs\/(msg\/)?NavSatFix$/;
const COVARIANCE_UNKNOWN = 0;
const MAX_TOPICS_NAMED = 8;
const ASK_AGAIN_MS = 2000;
/** ROS 2 fits a subscription to the publishers of its own time, so one that stays silent is made anew. */
const TRIES_A_SUBSCRIPTION = 5;

/** rosbridge writes NaN as null. */
const numberSchema = z
  .number()
  .nullable()
  .transform((value) => value ?? NaN);
const navSatFixSchema = z.object({
  header: z
    .object({ stamp: z.record(z.string(), z.number()) })
    .optional()
    .catch(undefined),
  status: z.object({ status: z.number() }).optional(),
  latitude: numberSchema,
  longitude: numberSchema,
  position_covariance: z.array(numberSchema).length(9).optional().catch(undefined),
  position_covariance_type: z.number().optional().catch(undefined),
});
const topicsSchema = z.object({
  topics: z.array(z.string()),
  types: z.array(z.string()).default([]),
});
const envelopeSchema = z.looseObject({ op: z.string() });

export interface RosbridgeOptions extends Purpose {
  readonly topic: string;
}

/** What the server's list of topics says of the wanted one. */
interface Listing {
  /** It is there, as something else than a NavSatFix. */
  readonly isMistyped: boolean;
  readonly lack?: string;
}

const absolute = (topic: string): string => (topic.startsWith('/') ? topic : `/${topic}`);

function named(topics: readonly string[]): string {
  const shown = topics.slice(0, MAX_TOPICS_NAMED).map((name) => quoted(name, '', 80));
  const moreCount = topics.length - shown.length;
  return shown.join(', ') + (moreCount > 0 ? ` and ${moreCount} more` : '');
}

/** Subscribes to one topic of sensor_msgs/NavSatFix, and reads it. Each push is one whole message. */
export class RosbridgeDecoder implements Decoder {
  readonly messages = new MessageNames();
  readonly #topic: string;
  #listing?: Listing;
  /** The server's last complaint. */
  #error?: string;
  /** On this connection. */
  #hasMessage = false;
  #canList = true;
  #lastStamp?: string;

  constructor(private readonly options: RosbridgeOptions) {
    this.#topic = absolute(options.topic);
  }

  /**
   * A subscription names no type, which ROS 1 and 2 spell differently, and which would create a missing
   * topic. It fails without a word while the topic is missing, so it is repeated until a message comes.
   */
  async subscribe(stream: ByteStream, clock: Clock, ended: AbortSignal): Promise<void> {
    const send = (message: object): void => stream.write(Buffer.from(JSON.stringify(message)));
    const subscription = { id: 'espar', topic: this.#topic };
    const isWaiting = (): boolean => !this.#hasMessage && !ended.aborted;
    for (let tries = 0; isWaiting(); tries++) {
      if (tries > 0 && tries % TRIES_A_SUBSCRIPTION === 0)
        send({ op: 'unsubscribe', ...subscription });
      if (!this.#listing?.isMistyped) send({ op: 'subscribe', ...subscription });
      if (this.#canList)
        send({ op: 'call_service', id: 'topics', service: TOPICS_SERVICE, args: {} });
      await slept(clock, ASK_AGAIN_MS, ended);
    }
  }

  breakOff(): void {
    [this.#hasMessage, this.#canList] = [false, true];
  }

  push(bytes: Uint8Array): Decoded[] {
    const text = Buffer.from(bytes).toString();
    // Python's JSON writes these bare, and older servers let them through.
    const json = jsonOf(text) ?? jsonOf(text.replace(/-?\b(NaN|Infinity)\b/g, 'null'));
    const message = envelopeSchema.safeParse(json).data;
    if (!message) return [dropped('a message is not of rosbridge; check the port')];
    const { op, topic, msg, level, values } = message;
    if (op === 'service_response') this.#takeTopics(values);
    if (op === 'status' && level === 'error' && typeof msg === 'string') this.#error = msg;
    const isOurs = op === 'publish' && typeof topic === 'string' && absolute(topic) === this.#topic;
    return isOurs ? [this.#fixOf(msg)] : [];
  }

  lack(): string | undefined {
    if (this.options.role === 'heading')
      return 'A NavSatFix has none. Take the heading from NMEA, gpsd or MAVLink.';
    if (this.#listing?.lack !== undefined || this.#hasMessage) return this.#listing?.lack;
    const said =
      this.#error === undefined ? '' : ` The server says ${quoted(this.#error, '"', 160)}.`;
    return this.#listing
      ? `The topic ${this.#topic} exists, but nothing comes on it.${said} Check the receiver's node, and rosbridge's log.`
      : `Nothing comes on the topic ${this.#topic}, and the server does not list its topics.${said} ` +
          'Check the name, or start rosapi beside rosbridge.';
  }

  #takeTopics(values: unknown): void {
    const list = topicsSchema.safeParse(values).data;
    this.#canList = list !== undefined;
    if (!list) {
      this.#listing = undefined;
      return;
    }
    const { topics, types } = list;
    const at = topics.indexOf(this.#topic);
    const type = at < 0 ? undefined : types.at(at);
    const isMistyped = type !== undefined && !NAV_SAT_FIX.test(type);
    const fixes = topics.filter((_, n) => NAV_SAT_FIX.test(types.at(n) ?? ''));
    const cause = isMistyped
      ? `The topic ${this.#topic} is of ${quoted(type, '', 80)}, not of sensor_msgs/NavSatFix.`
      : `There is no topic ${this.#topic}.`;
    const fix =
      fixes.length > 0
        ? `Set topic to one with a NavSatFix: ${named(fixes)}.`
        : `The server has ${named(topics) || 'none'}. Start the node that publishes the NavSatFix.`;
    const isLacking = isMistyped || (at < 0 && !this.#hasMessage);
    this.#listing = { isMistyped, lack: isLacking ? `${cause} ${fix}` : undefined };
  }

  #fixOf(msg: unknown): Decoded {
    const isFirst = !this.#hasMessage;
    this.#hasMessage = true;
    const fix = navSatFixSchema.safeParse(msg).data;
    if (!fix) return dropped(`the messages on ${this.#topic} are not sensor_msgs/NavSatFix`);
    this.messages.add('NavSatFix');
    this.#listing = { isMistyped: false };
    this.#error = undefined;

    const { header, status, position_covariance: covariance } = fix;
    const times = Object.values(header?.stamp ?? {});
    const stamp = times.some(Boolean) ? times.join() : undefined;
    // A latched topic repeats its last message to each new subscriber. That does for a surveyed site.
    const isStale = isFirst && stamp !== undefined && stamp === this.#lastStamp;
    this.#lastStamp = stamp;
    if (isStale && this.options.role !== 'site') return dropped('it only repeats an old message');

    const isKnown = covariance && fix.position_covariance_type !== COVARIANCE_UNKNOWN;
    const checked = checkedFix({
      latitudeDeg: fix.latitude,
      longitudeDeg: fix.longitude,
      // The variances to the east and to the north, in m².
      accuracyM: isKnown ? Math.sqrt(covariance[0] + covariance[4]) : undefined,
    });
    if ((status?.status ?? 0) >= 0) return checked;
    return refusalOf(checked.kind === 'fix' ? 'estimated' : 'none', this.options) ?? checked;
  }
}
