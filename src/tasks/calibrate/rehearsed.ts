import { readFileSync } from 'node:fs';
import { fieldHeader, SIMULATED_COLUMN } from '../../../calibration/field/readings.js';
import { hasColumn } from '../../../common/csv.js';
import type { NamedText } from '../../../common/text.js';
import type { Setup } from '../../model/setup.js';
import { listCalibrations } from './history.js';

/** The file is marked as simulated, or holds the very readings of a rehearsal in this home folder. */
export function isRehearsed(setup: Setup, file: NamedText): boolean {
  const isSame = (path: string): boolean => {
    try {
      return readFileSync(path, 'utf8') === file.text;
    } catch {
      return false;
    }
  };
  return (
    hasColumn(fieldHeader(file, setup.elementCount), SIMULATED_COLUMN) ||
    listCalibrations(setup).some(({ simulated, readingsPath }) => simulated && isSame(readingsPath))
  );
}
