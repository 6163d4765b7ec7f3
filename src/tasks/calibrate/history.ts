import type { Calibration } from '../../../calibration/calibration.js';
import { Load } from '../../../calibration/curves/load.js';
import { InputError } from '../../../common/errors.js';
import { bestOf, roundTo, spaced } from '../../../common/numbers.js';
import { gainsOn, summaryOf } from '../../beams/outlook.js';
import { buildRing } from '../../beams/table-builder.js';
import {
  calibrationIds,
  readCalibration,
  readingsPath,
  tryReadCalibration,
  type CalibrationRecord,
} from '../../home/calibration-store.js';
import { foundHeadingOf } from '../../home/found-heading.js';
import { storeChange } from '../../model/settings-change.js';
import { nominalCalibration, unsuitability, type Setup } from '../../model/setup.js';
import { TrialModels } from '../../model/trial-models.js';
import { curvesPanel, gainPanel } from './figures.js';
import type { Comparison, HistoryEntry } from './schemas.js';

/** Oldest first. One damaged file does not hide the others. */
export function listCalibrations(setup: Setup): HistoryEntry[] {
  const activeId = setup.config.calibration ?? 0;
  const heading = foundHeadingOf(setup.config);
  const ids = new Set([...calibrationIds(setup.home), activeId].filter((id) => id > 0));
  return [...ids]
    .sort((a, b) => a - b)
    .map((id) => {
      const found = tryReadCalibration(setup.home, id);
      const record = found instanceof InputError ? undefined : found;
      return {
        id,
        isActive: id === activeId,
        fault: found instanceof InputError ? found.message : (unsuitability(found, setup) ?? null),
        date: record?.date ?? null,
        method: record?.method ?? null,
        readingCount: record?.readingCount ?? null,
        residual: record?.residual ?? null,
        source: record?.source ?? null,
        note: record?.note ?? null,
        simulated: record?.simulated ?? false,
        readingsPath: readingsPath(setup.home, id),
        ...(heading?.calibration === id && { headingBeforeDeg: heading.beforeDeg }),
      };
    });
}

/** @param id 0 for the nominal diode */
export const usableCalibration = (setup: Setup, id: number): Calibration =>
  usableRecord(setup, id) ?? nominalCalibration(setup);

export function usableRecord(setup: Setup, id: number): CalibrationRecord | null {
  if (id === 0) return null;
  if (!calibrationIds(setup.home).includes(id)) {
    throw new InputError(
      'CALIBRATION_UNKNOWN',
      `There is no calibration ${id}. "espar calibrate list" shows those that there are.`,
    );
  }
  const record = readCalibration(setup.home, id);
  const fault = unsuitability(record, setup);
  if (fault) throw new InputError('CALIBRATION_UNSUITED', `${fault} Choose another.`);
  return record;
}

/** The calibration that the active one replaced, or failing that the last usable one before it. */
export function previousId(setup: Setup): number {
  const activeId = setup.config.calibration ?? 0;
  if (activeId === 0) {
    throw new InputError(
      'CALIBRATION_NONE',
      'No calibration is active, so none came before it. Name one from "espar calibrate list".',
    );
  }
  const usable = listCalibrations(setup).filter(({ id, fault }) => id < activeId && !fault);
  const ids = [0, ...usable.map(({ id }) => id)];
  const active = tryReadCalibration(setup.home, activeId);
  const replaces = active instanceof InputError ? undefined : active.replaces;
  return replaces !== undefined && ids.includes(replaces) ? replaces : Math.max(...ids);
}

/** Makes a stored calibration active. Nothing is deleted, so this can be undone. */
export function rollBack(setup: Setup, id = previousId(setup)): number {
  usableCalibration(setup, id);
  storeChange(setup.home, () => ({ calibration: id }));
  return id;
}

export function compareCalibrations(
  setup: Setup,
  from = previousId(setup),
  to = setup.config.calibration ?? 0,
): Comparison {
  const { frequencyMhz } = setup;
  const models = new TrialModels(setup);
  const [earlier, later] = [from, to].map((id) => usableCalibration(setup, id));
  const antennas = [earlier, later].map((one) => models.biased(one));
  const gainsDbi = antennas.map((antenna) => gainsOn(antennas[1], buildRing(antenna, {})));
  const heightMm = ({ corrections }: Calibration, k: number): number =>
    corrections?.rods[k + 1].heightMm ?? 0;
  const elements = later.curves.map((curve, k) => {
    const [was, is] = [earlier.curves[k], curve].map((one) => new Load(one, frequencyMhz));
    const changeOhm = (volts: number): number => is.reactanceOhm(volts) - was.reactanceOhm(volts);
    const atV = bestOf(spaced(curve.minV, curve.maxV, 41), (volts) => Math.abs(changeOhm(volts)));
    return {
      element: k + 1,
      changeOhm: roundTo(changeOhm(atV), 1),
      atV: roundTo(atV, 1),
      heightChangeMm: roundTo(heightMm(later, k) - heightMm(earlier, k), 2),
    };
  });
  const names = [from, to].map((id) => (id === 0 ? 'the nominal diode' : `calibration ${id}`));
  return {
    from,
    to,
    elements,
    gain: { before: summaryOf(gainsDbi[0]), after: summaryOf(gainsDbi[1]) },
    figure: {
      title: `From ${names[0]} to ${names[1]}`,
      caption: `Gains are predicted for an antenna that is as ${names[1]} describes it.`,
      panels: [curvesPanel(later.curves, frequencyMhz, earlier.curves), gainPanel(gainsDbi, names)],
    },
  };
}
