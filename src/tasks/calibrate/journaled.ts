import { minReadingCount } from '../../../calibration/field/coverage.js';
import { SIMULATED_COLUMN } from '../../../calibration/field/readings.js';
import { headerOf } from '../../../calibration/procedures/procedures.js';
import {
  planOf,
  runRequestSchema,
  type RunPlan,
  type RunRequest,
} from '../../../calibration/procedures/run-plan.js';
import { InputError } from '../../../common/errors.js';
import { parseInput } from '../../../common/schema.js';
import type { NamedText } from '../../../common/text.js';
import { Journal, lockJournal } from '../../home/journal.js';
import { digestOf } from '../../home/stored-file.js';
import type { Setup } from '../../model/setup.js';
import type { Outcome } from './schemas.js';

export interface Readings {
  /**
   * Ends the run with the fit of its readings, which are kept whatever comes of that. Killed or
   * cancelled before then, the run can be taken up again.
   */
  conclude(fit: (file: NamedText) => Outcome | Promise<Outcome>): Promise<Outcome>;
}

export interface RunSetting {
  readonly setup: Setup;
  readonly request: RunRequest;
  readonly isSimulated: boolean;
  /** Set the readings of an interrupted run aside. */
  readonly isFresh?: boolean;
  /** Where the antenna stands, if readings from elsewhere could not join these. */
  readonly place?: readonly number[];
  readonly tell: (message: string) => void;
}

export const planFor = ({ elementCount, frequencyMhz }: Setup, request: RunRequest): RunPlan =>
  planOf(parseInput(runRequestSchema, request, 'The procedure'), elementCount, frequencyMhz);

/**
 * Runs a procedure on its journal, which holds the readings of any interrupted run of it.
 * @param take gives the label of the instrument that it read
 */
export async function journaled(
  { setup, request, isSimulated, isFresh, place = [], tell }: RunSetting,
  take: (plan: RunPlan, journal: Journal) => Promise<string>,
): Promise<Readings> {
  const { home, antenna, config, elementCount } = setup;
  const plan = planFor(setup, request);
  const least = plan.method === 'bench' ? 0 : minReadingCount(plan.method, elementCount);
  if (plan.count < least) {
    throw new InputError(
      'FIT_TOO_FEW',
      `Too few readings: a fit needs at least ${least}. Ask for more.`,
    );
  }
  const rig = digestOf([antenna, config.board, isSimulated, ...place]);
  // Held until the fit is over, by when the board has long been free for another run.
  const lock = await lockJournal(home, plan.method);
  try {
    const marks = isSimulated && plan.method !== 'bench' ? [SIMULATED_COLUMN] : [];
    const header = [...headerOf(plan, elementCount), ...marks];
    const journal = new Journal(home, plan, rig, header, isFresh);
    if (journal.done > 0) tell(`Going on from the ${journal.done} readings of an earlier run.`);
    const label = await take(plan, journal).catch((error: unknown) => {
      tell(`Any readings so far are in ${journal.path}. Start the same run again to go on.`);
      throw error;
    });
    return {
      async conclude(fit) {
        const setAside = (): void =>
          tell(`The readings are kept in ${journal.setAside() ?? journal.path}.`);
        try {
          const outcome = await fit(journal.read(label));
          if (outcome.calibration === null) setAside();
          else journal.remove();
          return outcome;
        } catch (error) {
          if (error instanceof InputError) setAside();
          throw error;
        } finally {
          lock.release();
        }
      },
    };
  } catch (error) {
    lock.release();
    throw error;
  }
}
