import { roundTo } from '../../../common/numbers.js';
import type { Capture } from '../../sources/capture/capture.js';
import type { SourceView } from '../state-schema.js';

/** A probe may well hear nothing. Only a run of such readings means that the robot is lost. */
export const SILENT_AFTER_MS = 3000;
/** Frames that are later than this slow the tracking, or come from a clock that is behind. */
const NOTABLE_DELAY_MS = 250;

export type SignalStatus = readonly [status: SourceView['status'], detail: string];

export const HEARD: SignalStatus = ['live', 'The robot is heard.'];

/** @param ageMs since the robot was last heard; infinite if it never was */
export function signalView(
  label: string,
  [status, detail]: SignalStatus,
  ageMs: number,
  dropped: number,
): SourceView {
  const ageS = ageMs < Infinity ? roundTo(ageMs / 1000, 1) : null;
  return { role: 'signal', label, status, detail, ageS, dropped };
}

/** @param startMs when the capture was started, by the clock of `nowMs` */
export function captureStatus(capture: Capture, startMs: number, nowMs: number): SignalStatus {
  const { fault, openedAtMs, heardAtMs, input, delayMs } = capture;
  if (fault) return ['failed', fault.message];
  const isNew = heardAtMs === -Infinity && nowMs - startMs < SILENT_AFTER_MS;
  if (openedAtMs === undefined) return [isNew ? 'connecting' : 'silent', input.idleAdvice];
  if (isNew) return ['connecting', 'No frame of the robot yet.'];
  if (nowMs - heardAtMs >= SILENT_AFTER_MS) return ['silent', capture.unheard.message];
  if (delayMs < NOTABLE_DELAY_MS) return HEARD;
  return [
    'live',
    `The robot is heard, but frames arrive up to ${roundTo(delayMs / 1000, 1)} s after their ` +
      'timestamps. If the capturing clock is behind, they count for the wrong beams: keep both ' +
      'computers on one time. Otherwise give tcpdump "--immediate-mode -U".',
  ];
}
