import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { RAD_PER_DEG, wholeDeg } from '../../../common/angles.js';
import type { Steering } from './use-steering.js';

/** Of the radius. Nearer the centre, a finger has no direction to speak of. */
const DEAD_SHARE = 0.08;

const TURNS_DEG: Partial<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
};

const POINTS_DEG: Partial<Record<string, number>> = { Home: 0, n: 0, e: 90, s: 180, w: 270 };

function bearingAt({ currentTarget, clientX, clientY }: MouseEvent): number | undefined {
  const { left, top, width } = (currentTarget as Element).getBoundingClientRect();
  const radiusPx = width / 2;
  const [eastPx, northPx] = [clientX - left - radiusPx, top + radiusPx - clientY];
  if (Math.hypot(eastPx, northPx) < DEAD_SHARE * radiusPx) return undefined;
  return Math.atan2(eastPx, northPx) / RAD_PER_DEG;
}

interface DialProps {
  readonly steering: Steering;
  readonly isDisabled: boolean;
  /** A swipe then scrolls the page, and a screen reader is spared the moving bearing. */
  readonly isTracking: boolean;
  /** Takes the next tap, in place of steering. */
  readonly onPick?: (bearingDeg: number) => void;
}

/** The round surface over the rose that takes pointers and keys. */
export function Dial({ steering, isDisabled, isTracking, onPick }: DialProps): JSX.Element {
  const dragging = useRef<number | undefined>(undefined);
  const takesDrags = !isDisabled && !isTracking && !onPick;
  const press = (event: PointerEvent): void => {
    const bearingDeg = bearingAt(event);
    if (!takesDrags || event.button !== 0 || !event.isPrimary || bearingDeg === undefined) return;
    dragging.current = event.pointerId;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    steering.steer(bearingDeg);
  };
  const tap = (event: MouseEvent): void => {
    const bearingDeg = bearingAt(event);
    if (!isDisabled && !takesDrags && bearingDeg !== undefined)
      (onPick ?? steering.point)(bearingDeg);
  };
  const drag = (event: PointerEvent): void => {
    if (!takesDrags || dragging.current !== event.pointerId) return;
    const bearingDeg = bearingAt(event);
    if (bearingDeg !== undefined) steering.steer(bearingDeg);
  };
  const type = (event: KeyboardEvent): void => {
    if (isDisabled || event.ctrlKey || event.metaKey || event.altKey) return;
    const { proposedDeg } = steering;
    const [byDeg, toDeg] = [TURNS_DEG[event.key], POINTS_DEG[event.key]];
    if (byDeg !== undefined) steering.turn(event.shiftKey ? 10 * Math.sign(byDeg) : byDeg);
    else if (toDeg !== undefined) steering.point(toDeg);
    else if (event.key === 'Enter' && proposedDeg !== undefined) steering.steer(proposedDeg);
    else return;
    event.preventDefault();
  };
  const shownDeg = wholeDeg(steering.bearingDeg ?? 0);
  const heldWords = steering.bearingDeg === null ? 'none' : `${shownDeg} degrees from north`;
  return (
    <div
      class={takesDrags ? 'dial takes-drags' : 'dial'}
      role="slider"
      tabIndex={0}
      aria-label="Beam bearing"
      aria-valuemin={0}
      aria-valuemax={359}
      aria-valuenow={shownDeg}
      aria-valuetext={isTracking ? 'set by the tracker' : heldWords}
      aria-disabled={isDisabled}
      onClick={tap}
      onPointerDown={press}
      onPointerMove={drag}
      onLostPointerCapture={() => (dragging.current = undefined)}
      onKeyDown={type}
    />
  );
}
