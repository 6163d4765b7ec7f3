/** Fewer readings than this for each degree make a poor fit. A lap of 3 minutes at 10 a second has 5. */
const MIN_READINGS_A_DEG = 3;
const UNDER_WAY_DEG = 20;

export interface Situation {
  readonly hasFix: boolean;
  readonly hasReadings: boolean;
  readonly isNear: boolean;
  readonly isWeak: boolean;
  /** The radio holds its level. */
  readonly isHeld: boolean;
  readonly isClockwise: boolean;
  readonly nextBearingDeg: number | null;
  readonly spanDeg: number;
  readonly readingCount: number;
}

/** What the driver should do now. */
export function adviceFor(now: Situation): string {
  if (!now.hasFix) return 'No fix is coming from the robot. Check its position source.';
  if (!now.hasReadings) return 'No signal reading is coming. Check the signal source.';
  if (now.isNear)
    return 'The robot is too near for its fix to give a bearing. Drive out to 20 m or more.';
  if (now.isWeak)
    return 'The link is weak, so the beam only tracks. Drive nearer, and keep the robot sending.';
  if (now.nextBearingDeg === null)
    return 'Every bearing is covered. Drive on round, for more readings.';
  const isUnderWay = now.spanDeg >= UNDER_WAY_DEG;
  const way =
    isUnderWay || now.readingCount > 1000
      ? `Drive ${now.isClockwise ? 'clockwise' : 'anticlockwise'}, to ${now.nextBearingDeg}° and on.`
      : 'Drive once round the antenna, either way, 20 to 50 m from it.';
  if (now.isHeld)
    return `${way} This radio holds its level, so take 15 minutes or more over the lap.`;
  return isUnderWay && now.readingCount < MIN_READINGS_A_DEG * now.spanDeg
    ? `${way} Go more slowly, for more readings.`
    : way;
}
