import { useMemo, useState } from 'preact/hooks';
import { wholeDeg } from '../../../common/angles.js';
import { Latest } from '../../../common/latest.js';
import type { BeamShape, Mode, StationState } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { Connection } from '../client/connection.js';
import { useAction, useBrief, type Action } from '../parts/hooks.js';
import { isTracking } from '../words.js';

export const MAX_NULLS = 6;
const PROPOSED_MS = 8000;

/** What has been asked for and not yet answered. */
interface Pending {
  readonly bearingDeg?: number;
  readonly shape?: BeamShape;
}

/** The operator's orders. The bearing and shape are as last asked for, so they keep up with a finger. */
export interface Steering {
  readonly action: Action;
  readonly bearingDeg: number | null;
  readonly shape: BeamShape;
  /** While tracking: the bearing that has been pointed at, and waits to be confirmed. */
  readonly proposedDeg: number | undefined;
  /** At once, whatever the mode. */
  readonly steer: (bearingDeg: number) => void;
  /** For what a finger may do by accident. While tracking, it only proposes the bearing. */
  readonly point: (bearingDeg: number) => void;
  readonly withdraw: () => void;
  readonly turn: (byDeg: number) => void;
  readonly reshape: (changes: BeamShape) => void;
  readonly addNull: (bearingDeg: number) => void;
  readonly setMode: (mode: Mode) => void;
  readonly setChannel: (channel: number) => void;
  readonly setAdapt: (adapt: boolean) => void;
}

/** One request at a time, and then only the latest wish: a drag neither queues up nor lands out of order. */
class Wishes {
  pending: Pending = {};
  readonly sends = new Latest(() => this.#send());

  constructor(private readonly connection: Connection) {}

  get shape(): BeamShape {
    return this.pending.shape ?? this.connection.paces?.state.shape ?? {};
  }

  async #send(): Promise<void> {
    const { pending, shape, connection } = this;
    const { bearingDeg } = pending;
    // An all-round width would hide the bearing.
    const widthDeg = shape.widthDeg === 360 ? undefined : shape.widthDeg;
    try {
      if (bearingDeg !== undefined) {
        connection.take(await ask('PUT beam', { ...shape, widthDeg, bearingDeg }));
      } else if (pending.shape) connection.take(await ask('PUT shape', shape));
    } finally {
      if (this.pending === pending) this.pending = {};
    }
  }
}

export function useSteering(connection: Connection, state: StationState): Steering {
  const action = useAction();
  const wishes = useMemo(() => new Wishes(connection), [connection]);
  const [, show] = useState<Pending>();
  const pending = (changes: Pending): void => {
    show((wishes.pending = { ...wishes.pending, ...changes }));
    action.run(() => wishes.sends.request());
  };
  // A new station is in auto mode, with no robot yet to lose.
  const hasRobot = state.activity !== 'waiting' || Object.values(state.lastSeen).some(Boolean);
  const isGuarded = isTracking(state.mode) && hasRobot && wishes.pending.bearingDeg === undefined;
  const [proposal, propose] = useBrief<{ bearingDeg: number }>(PROPOSED_MS);
  const withdraw = (): void => propose(undefined);
  const proposedDeg = isGuarded ? proposal?.bearingDeg : undefined;
  const steer = (bearingDeg: number): void => {
    withdraw();
    pending({ bearingDeg: wholeDeg(bearingDeg) });
  };
  const point = (bearingDeg: number): void => {
    action.dismiss();
    if (isGuarded) propose({ bearingDeg: wholeDeg(bearingDeg) });
    else steer(bearingDeg);
  };
  const reshape = (changes: BeamShape): void => pending({ shape: { ...wishes.shape, ...changes } });
  return {
    action,
    bearingDeg: wishes.pending.bearingDeg ?? (state.mode === 'omni' ? null : state.bearingDeg),
    shape: wishes.shape,
    proposedDeg,
    steer,
    point,
    withdraw,
    turn: (byDeg) =>
      point((proposedDeg ?? wishes.pending.bearingDeg ?? state.bearingDeg ?? 0) + byDeg),
    reshape,
    addNull(bearingDeg) {
      const nullsDeg = new Set([...(wishes.shape.nullsDeg ?? []), wholeDeg(bearingDeg)]);
      reshape({ nullsDeg: [...nullsDeg] });
    },
    setMode(mode) {
      withdraw();
      // A bearing still waiting to go would switch back to manual.
      if (wishes.pending.bearingDeg !== undefined) {
        wishes.pending = { shape: wishes.pending.shape };
        pending({});
      }
      action.run(() => ask('PUT mode', { mode }).then(connection.take));
    },
    setChannel: (channel) =>
      action.run(() => ask('PUT settings', { channel }).then(connection.take)),
    setAdapt: (adapt) =>
      action.run(() => ask('PUT settings', { tracking: { adapt } }).then(connection.take)),
  };
}
