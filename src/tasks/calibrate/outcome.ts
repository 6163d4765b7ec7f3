import type { Method } from '../../../calibration/procedures/run-plan.js';
import { findHeader, hasColumn } from '../../../common/csv.js';
import { InputError } from '../../../common/errors.js';
import type { NamedText } from '../../../common/text.js';
import { readConfig, updateConfig } from '../../home/config.js';
import { headingChange } from '../../home/found-heading.js';
import type { Home } from '../../home/home.js';
import { Rig, type Progress } from '../../model/rig.js';
import type { Setup } from '../../model/setup.js';
import { assessReadings } from './assessment.js';
import { importCurves, type ImportOptions } from './bench-import.js';
import { headingFoundBy } from './fate.js';
import { keepCalibration } from './keep.js';
import { isRehearsed } from './rehearsed.js';
import type { BenchOutcome, FitOutcome, Outcome } from './schemas.js';

export interface FitOptions extends ImportOptions {
  /** Report the fit, and store nothing. */
  readonly dryRun?: boolean;
  /** Take the heading that a fit over the air finds as the mount's. */
  readonly setHeading?: boolean;
  readonly onProgress?: Progress;
}

/** Fits readings taken on the assembled antenna. Only a fit that passes its checks is kept. */
export function fitReadings(setup: Setup, file: NamedText, options: FitOptions = {}): FitOutcome {
  const { dryRun, activate = true } = options;
  const simulated = options.simulated ?? isRehearsed(setup, file);
  const isUnusable = simulated && setup.config.board.chip !== 'simulated';
  if (isUnusable && !dryRun) {
    throw new InputError(
      'REHEARSAL',
      `${file.name} holds the readings of a rehearsal, which never steer a real board. Add --dry-run, or fit real readings.`,
    );
  }
  const { fitted, rodUncertaintyMm, ...assessment } = assessReadings(
    new Rig(setup),
    file,
    options.onProgress,
  );
  const { refusal, residual } = assessment;
  const origin = { ...assessment, residual: residual.heldOut, rodUncertaintyMm };
  const record =
    refusal || dryRun
      ? undefined
      : keepCalibration(setup, fitted, origin, file, { ...options, simulated });
  const outcome = {
    calibration: record?.id ?? null,
    activated: record !== undefined && activate,
    simulated,
    isHeadingSet: false,
    ...assessment,
  };
  return options.setHeading && !dryRun ? takeHeading(setup.home, outcome) : outcome;
}

/** Makes the heading that a fit found the mount's, if it can be believed. */
export function takeHeading(home: Home, outcome: FitOutcome): FitOutcome {
  const found = headingFoundBy(outcome);
  if (found) updateConfig(home, () => headingChange(readConfig(home), found));
  return { ...outcome, isHeadingSet: found !== undefined };
}

export function importReadings(
  setup: Setup,
  file: NamedText,
  options: ImportOptions = {},
): BenchOutcome {
  const { record, elements, warnings, figure } = importCurves(setup, file, options);
  return {
    calibration: record.id,
    activated: options.activate ?? true,
    simulated: options.simulated ?? false,
    method: 'bench',
    readingCount: record.readingCount,
    refusal: null,
    elements,
    warnings,
    figure,
  };
}

/** Whichever of the two a file of readings calls for, by its header unless the method is known. */
export function calibrateFrom(
  setup: Setup,
  file: NamedText,
  options?: FitOptions,
  method?: Method,
): Outcome {
  const isBench = method
    ? method === 'bench'
    : hasColumn(findHeader(file, ['frequency_mhz', 'reactance_ohm', 'v1']), 'reactance_ohm');
  return isBench ? importReadings(setup, file, options) : fitReadings(setup, file, options);
}
