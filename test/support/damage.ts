// Drives a robot round an antenna that may break on the way, and notes the tracker's alerts.

import type { Calibration } from '../../calibration/calibration.js';
import { diodeCurve, NOMINAL_DIODE, type Curve } from '../../calibration/curves/curve.js';
import { complex, type Complex } from '../../common/complex.js';
import { Random } from '../../common/random.js';
import type { Antenna } from '../../src/antenna/antenna.js';
import { builtMatch, builtStructure } from '../../src/antenna/as-built.js';
import { OperatingPoint } from '../../src/antenna/operating-point.js';
import { structureOf } from '../../src/antenna/structure.js';
import type { BiasedAntenna } from '../../src/beams/biased-antenna.js';
import { hiddenErrors, type Solve } from '../../src/simulation/built-antenna.js';
import { fieldPattern, type FieldPattern } from '../../src/simulation/channel.js';
import { SimulatedLink, type LinkOptions } from '../../src/simulation/link.js';
import { randomPlace, type PlaceKind } from '../../src/simulation/place.js';
import { wander } from '../../src/simulation/robot.js';
import { solveStructure } from '../../src/solver/solve.js';
import type { Alert } from '../../src/tracking/alerts.js';
import type { BeamBook } from '../../src/tracking/beam-book.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import type { TrackingMode } from '../../src/tracking/tracker.js';
import { biasedOn } from './antennas.js';
import { loop, SITE, type Route } from './places.js';
import { trackerOn } from './tracking.js';

const FREQUENCY_MHZ = 2412;
const READING_MS = 100;
const FIX_ERROR_M = 1.5;

/** What each break leaves of an element's load. An open keeps 0.1 pF of pads, and a short 0.2 nH of lead. */
export const BREAKS = {
  open: () => complex(1, -660),
  shorted: () => complex(0.5, 3),
  'at 0 V': (loadOhm) => loadOhm(0),
  'at 10 V': (loadOhm) => loadOhm(10),
  'at 20 V': (loadOhm) => loadOhm(20),
} satisfies Record<string, (loadOhm: (volts: number) => Complex) => Complex>;

export interface Break {
  readonly kind: keyof typeof BREAKS;
  /** From 0. */
  readonly element: number;
}

export function brokenPoint(
  antenna: BiasedAntenna,
  volts: readonly number[],
  broken?: Break,
): OperatingPoint {
  const loadsOhm = antenna.loads.map((load, k) =>
    k === broken?.element
      ? BREAKS[broken.kind]((bias) => load.impedanceOhm(bias))
      : load.impedanceOhm(volts[k]),
  );
  return new OperatingPoint(antenna.model, loadsOhm, antenna.match);
}

/** The antenna with this share of a workshop's errors: 1 is the one that was built, and 0 the drawing. */
export function withErrors(
  drawn: Antenna,
  seed: number,
  share: number,
  solve: Solve = solveStructure,
): BiasedAntenna {
  const { curves, corrections }: Required<Calibration> = hiddenErrors(drawn, NOMINAL_DIODE, seed);
  const part = (from: number, to: number): number => from + share * (to - from);
  const partly = (curve: Curve): Curve => {
    if (curve.kind !== 'diode') return curve;
    const keys = ['junctionPf', 'exponent', 'packagePf', 'leadNh', 'resistanceOhm'] as const;
    const values = keys.map((key) => [key, part(NOMINAL_DIODE[key], Number(curve[key]))] as const);
    return diodeCurve({ ...NOMINAL_DIODE, ...Object.fromEntries(values) });
  };
  const rods = corrections.rods.map((rod) => ({
    heightMm: part(0, rod.heightMm),
    frontMm: part(0, rod.frontMm),
    rightMm: part(0, rod.rightMm),
  }));
  const { series, shunt } = corrections.match;
  return biasedOn(
    solve(builtStructure(structureOf(drawn), rods), FREQUENCY_MHZ),
    curves.map(partly),
    builtMatch(drawn.match, { series: part(1, series), shunt: part(1, shunt) }),
  );
}

export interface Drive extends Partial<Pick<LinkOptions, 'radio' | 'levelDbm'>> {
  readonly seed: number;
  readonly durationS: number;
  readonly mode?: TrackingMode;
  readonly kind?: PlaceKind;
  readonly route?: Route;
  readonly isCalibrated?: boolean;
  /** Told, while something is broken, how far that has moved each reading. */
  readonly onChange?: (changeDb: number) => void;
  /** What is broken at each time. */
  readonly brokenAt?: (timeS: number) => Break | undefined;
  /** The way that the mount truly faces. The tracker takes it to face north. */
  readonly headingDegAt?: (timeS: number) => number;
  /** Ends the drive. */
  readonly until?: (alerts: Alert[], timeS: number) => boolean;
}

/** Ten readings and one fix a second. @returns the alerts at the end of each second */
export function alertsOnDrive(book: BeamBook, truth: BiasedAntenna, drive: Drive): Alert[][] {
  const { seed, durationS, mode = 'auto', kind = 'yard', route = loop(seed) } = drive;
  const { radio, levelDbm } = drive;
  const tracker = trackerOn(book, mode, {}, seed);
  tracker.setCalibrated(drive.isCalibrated ?? true);
  tracker.setSite({ position: SITE, headingDeg: 0 });
  const place = randomPlace(kind, seed);
  const link = new SimulatedLink({ place, frequencyMhz: FREQUENCY_MHZ, radio, levelDbm }, seed);
  const random = new Random(seed);
  const errors = [wander(random, 40), wander(random, 40)];
  const patterns = new Map<string, FieldPattern>();
  const patternOf = (volts: readonly number[], broken?: Break): FieldPattern => {
    const key = [broken?.kind, broken?.element, ...volts].join();
    const pattern = patterns.get(key) ?? fieldPattern(brokenPoint(truth, volts, broken));
    patterns.set(key, pattern);
    return pattern;
  };
  const alerts: Alert[][] = [];
  for (let timeS = 0; timeS < durationS; timeS++) {
    const { eastM, northM } = route(1000 * timeS);
    const [e, n] = [eastM, northM].map((m, i) => m + Math.sqrt(6) * FIX_ERROR_M * errors[i](timeS));
    const fix = movedBy(SITE, (Math.atan2(e, n) * 180) / Math.PI, Math.hypot(e, n));
    tracker.addFix(fix, 1000 * timeS);
    const [broken, headingDeg] = [drive.brokenAt?.(timeS), drive.headingDegAt?.(timeS)];
    for (let ms = READING_MS; ms <= 1000; ms += READING_MS) {
      const timeMs = 1000 * timeS + ms;
      const { gainsDb, volts } = tracker.next(timeMs - READING_MS);
      const pattern = patternOf(volts, broken);
      const rssiDbm = link.read(pattern, { timeMs, headingDeg, ...route(timeMs) });
      if (broken && drive.onChange) {
        const channel = link.channelFrom(route(timeMs));
        drive.onChange(channel.gainDb(pattern) - channel.gainDb(patternOf(volts)));
      }
      tracker.addReading(gainsDb, rssiDbm, timeMs, 'posted', undefined, volts);
    }
    alerts.push(tracker.alerts(1000 * (timeS + 1)));
    if (drive.until?.(alerts[timeS], timeS + 1)) break;
  }
  return alerts;
}
