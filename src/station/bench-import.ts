import { readBenchPoints, type BenchPoint } from '../../calibration/bench/bench-file.js';
import { fitBenchPoints, type ElementReport } from '../../calibration/bench/bench-fit.js';
import { systemClock, type Clock } from '../../common/clock.js';
import { rms, roundTo } from '../../common/numbers.js';
import type { NamedText } from '../../common/text.js';
import {
  activateCalibration,
  rodsDigest,
  storeCalibration,
  type CalibrationRecord,
} from './calibration-store.js';
import { biasedAntenna, Rig } from './rig.js';
import type { Setup } from './setup.js';

export interface ImportOptions {
  /** Keep the present curves of the elements that the file leaves out. */
  readonly partial?: boolean;
  readonly note?: string;
  readonly clock?: Clock;
}

export interface ImportResult {
  readonly record: CalibrationRecord;
  readonly points: readonly BenchPoint[];
  readonly elements: readonly ElementReport[];
  readonly warnings: readonly string[];
}

/** Less than this much of the bias range measured is worth a word. */
const USUAL_SPAN_V = 18;

/** Fits measured curves, keeps them with their readings, and makes them active. */
export function importCurves(
  setup: Setup,
  file: NamedText,
  options: ImportOptions = {},
): ImportResult {
  const { home, config, elementCount } = setup;
  const { partial, note, clock = systemClock } = options;
  const points = readBenchPoints(file, elementCount);
  const present = partial ? new Rig(setup).calibration : undefined;
  const { curves, elements } = fitBenchPoints(points, {
    elementCount,
    nominal: config.diode,
    source: file.name,
    others: present?.curves,
  });
  const calibration = { curves, corrections: present?.corrections };
  // Curves that this board cannot reach are refused before anything is stored.
  biasedAntenna(setup, calibration);
  const record = storeCalibration(
    home,
    {
      ...calibration,
      date: clock.date().toISOString(),
      method: 'bench',
      source: file.name,
      note,
      readingCount: points.length,
      residual: roundTo(rms(elements.map(({ residualOhm }) => residualOhm)), 3),
      rods: rodsDigest(setup.antenna),
    },
    file.text,
  );
  activateCalibration(home, record.id);
  const warnings = elements
    .filter(({ minV, maxV }) => maxV - minV < USUAL_SPAN_V)
    .map(
      ({ element, minV, maxV }) =>
        `Element ${element} was measured only from ${minV} to ${maxV} V, and beams keep within that.`,
    );
  return { record, points, elements, warnings };
}
