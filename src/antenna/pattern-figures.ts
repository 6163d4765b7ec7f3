import { toDb } from '../../common/numbers.js';

export interface PatternFigures {
  readonly peakAzimuthDeg: number;
  /** The direction served over the one opposite. */
  readonly frontToBackDb: number;
  /** The direction served over the strongest in the half plane behind it. */
  readonly frontToRearDb: number;
  /** Between the half-power points either side of the peak; 360 if there are none. */
  readonly beamwidthDeg: number;
}

/** @param gains power ratios (not dB) for each whole degree of azimuth */
export function patternFigures(gains: ArrayLike<number>, azimuthDeg: number): PatternFigures {
  let peakAzimuthDeg = azimuthDeg;
  for (let deg = 0; deg < 360; deg++) {
    if (gains[deg] > gains[peakAzimuthDeg] * (1 + 1e-9)) peakAzimuthDeg = deg;
  }
  let rear = 0;
  for (let offset = 90; offset <= 270; offset++) {
    rear = Math.max(rear, gains[(azimuthDeg + offset) % 360]);
  }
  const widthDeg =
    halfPowerTurnDeg(gains, peakAzimuthDeg, 1) + halfPowerTurnDeg(gains, peakAzimuthDeg, -1);
  return {
    peakAzimuthDeg,
    frontToBackDb: toDb(gains[azimuthDeg]) - toDb(gains[(azimuthDeg + 180) % 360]),
    frontToRearDb: toDb(gains[azimuthDeg]) - toDb(rear),
    beamwidthDeg: Math.min(widthDeg, 360),
  };
}

function halfPowerTurnDeg(gains: ArrayLike<number>, peakDeg: number, sense: 1 | -1): number {
  const half = gains[peakDeg] / 2;
  let previous = gains[peakDeg];
  for (let turn = 1; turn < 360; turn++) {
    const gain = gains[(peakDeg + sense * turn + 360) % 360];
    if (gain < half) return turn - (half - gain) / (previous - gain);
    previous = gain;
  }
  return 360;
}
