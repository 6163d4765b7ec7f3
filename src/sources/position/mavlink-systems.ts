import type { Frame, Sender } from './mavlink-frames.js';
import { HEARTBEAT, HEARTBEAT_TYPE_AT } from './mavlink-messages.js';
import type { PositionRole } from './reports.js';

/** Values of MAV_TYPE. */
export const ANTENNA_TRACKER = 5;
const GROUND_STATION = 6;
/** A companion computer, a gimbal, a camera, a receiver, a radio and the like. */
const EQUIPMENT = [18, 26, 27, 30, 31, 32, 33, 34, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49];
/** Ground stations use these by convention, which tells them before their first heartbeat. */
const [GROUND_SYSTEM_ID, GROUND_COMPONENT_ID] = [255, 190];
const MAX_SENDERS = 64;
/** A sender that is no longer heard is no longer spoken of. */
const HEARD_FOR_MS = 10_000;

/** What a sender is, by its heartbeat. It is `unknown` until one has come. */
export type Kind = 'vehicle' | 'tracker' | 'unknown' | 'equipment' | 'ground station';

interface Heard extends Sender {
  readonly type?: number;
  readonly atMs: number;
}

function kindOfType(type: number): Kind {
  if (type === GROUND_STATION) return 'ground station';
  if (type === ANTENNA_TRACKER) return 'tracker';
  return EQUIPMENT.includes(type) ? 'equipment' : 'vehicle';
}

/** Who is on a MAVLink link, and which of them is followed. */
export class MavlinkSystems {
  /** By system and component, with the longest unheard first. */
  readonly #senders = new Map<number, Heard>();
  #followedId?: number;

  /** @param namedId the system to follow, whatever it is */
  constructor(
    readonly namedId?: number,
    private readonly role?: PositionRole,
  ) {
    this.#followedId = namedId;
  }

  get followedId(): number | undefined {
    return this.#followedId;
  }

  note({ id, version, systemId, componentId, payload }: Frame, nowMs: number): void {
    const key = keyOf({ systemId, componentId });
    const type = id === HEARTBEAT.id ? payload[HEARTBEAT_TYPE_AT] : this.#senders.get(key)?.type;
    this.#senders.delete(key);
    this.#senders.set(key, { version, systemId, componentId, type, atMs: nowMs });
    if (this.#senders.size > MAX_SENDERS) this.#senders.delete([...this.#senders.keys()][0]);
    const followedId = this.#followedId;
    if (id === HEARTBEAT.id && followedId === systemId && this.#rankOfSystem(systemId) === 0)
      this.#followedId = this.namedId;
  }

  kindOf(sender: Pick<Sender, 'systemId' | 'componentId'>): Kind {
    const { systemId, componentId } = sender;
    const type = this.#senders.get(keyOf(sender))?.type;
    if (type !== undefined) return kindOfType(type);
    const kin = this.#ofSystem(systemId).flatMap((one) =>
      one.type === undefined ? [] : kindOfType(one.type),
    );
    const isOnGround =
      !kin.includes('vehicle') && (systemId === GROUND_SYSTEM_ID || kin.includes('ground station'));
    return isOnGround || componentId === GROUND_COMPONENT_ID ? 'ground station' : 'unknown';
  }

  /** Why this sender's reports are not to be used, as a clause; undefined if they are. */
  refusal(sender: Sender): string | undefined {
    const { systemId } = sender;
    const [kind, followedId] = [this.kindOf(sender), this.#followedId];
    // A ground station may share the named vehicle's id.
    if (systemId === this.namedId && (this.#rankOf(kind) > 0 || this.#rankOfSystem(systemId) === 0))
      return undefined;
    if (this.#rankOf(kind) === 0) {
      const what = kind === 'tracker' ? 'an antenna tracker' : 'a ground station';
      return `system ${systemId} is ${what}, which is followed only if systemId names it`;
    }
    if (followedId === undefined || followedId === systemId) return undefined;
    const isBetter = this.#rankOfSystem(systemId) > this.#rankOfSystem(followedId);
    return isBetter && this.namedId === undefined
      ? undefined
      : `system ${systemId} is heard, but ${followedId} is followed; set systemId`;
  }

  /** For a system that has given a usable report, and was not refused. */
  follow(systemId: number): void {
    this.#followedId = systemId;
  }

  /** The systems that have been heard lately, each by its autopilot if it has one. The best is first. */
  heard(nowMs: number): Sender[] {
    const rankOf = (sender: Sender): number => this.#rankOf(this.kindOf(sender));
    return [...this.#senders.values()]
      .filter(({ atMs }) => nowMs - atMs <= HEARD_FOR_MS)
      .sort((a, b) => rankOf(b) - rankOf(a) || keyOf(a) - keyOf(b))
      .filter(({ systemId }, at, all) => all.findIndex((one) => one.systemId === systemId) === at);
  }

  /** Those of them that could be the one to follow. */
  candidates(nowMs: number): Sender[] {
    return this.heard(nowMs).filter(
      (sender) => this.#rankOf(this.kindOf(sender)) > this.#rankOf('equipment'),
    );
  }

  /** The system to speak to, if it is heard. */
  addressee(nowMs: number): Sender | undefined {
    return this.#followedId === undefined
      ? this.candidates(nowMs).at(0)
      : this.heard(nowMs).find(({ systemId }) => systemId === this.#followedId);
  }

  /** 0 is never followed unasked. An antenna tracker is on a mount, and is no robot. */
  #rankOf(kind: Kind): number {
    const tracker = this.role === 'site' || this.role === 'heading' ? 4 : 0;
    return { tracker, vehicle: 3, unknown: 2, equipment: 1, 'ground station': 0 }[kind];
  }

  #rankOfSystem(systemId: number): number {
    const senders = this.#ofSystem(systemId);
    return Math.max(0, ...senders.map((sender) => this.#rankOf(this.kindOf(sender))));
  }

  #ofSystem(systemId: number): Heard[] {
    return [...this.#senders.values()].filter((sender) => sender.systemId === systemId);
  }
}

const keyOf = ({ systemId, componentId }: Pick<Sender, 'systemId' | 'componentId'>): number =>
  256 * systemId + componentId;
