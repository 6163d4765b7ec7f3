// The steps from an empty home to tracking. The page and the terminal both show this one list. A step is
// done if the home folder shows it, however it came to be.

import * as z from 'zod';
import { InputError } from '../../common/errors.js';
import { roundTo } from '../../common/numbers.js';
import { tryReadCalibration } from '../home/calibration-store.js';
import {
  readProgress,
  STEP_IDS,
  stepIdSchema,
  storeProgress,
  type Progress,
  type StepId,
} from '../home/first-run.js';
import type { Home } from '../home/home.js';
import { positionOf } from '../model/heading.js';
import { unsuitability, type Setup } from '../model/setup.js';

export const SKIPPABLE = ['trim', 'site', 'sources', 'heading', 'calibration'] as const;

export const firstRunSchema = z.object({
  steps: z.array(
    z.object({
      id: stepIdSchema,
      title: z.string(),
      status: z.enum(['done', 'missing', 'skipped', 'unneeded']),
      detail: z.string().describe('What is set, or what is lost without it.'),
      command: z.string().describe('What does it in a terminal.'),
      canSkip: z.boolean(),
    }),
  ),
  next: stepIdSchema.nullable().describe('The first that is missing. Null in a demonstration.'),
  isDismissed: z.boolean().describe('The operator wants no reminder.'),
});

export const progressRequestSchema = z.strictObject({
  skip: z.array(z.enum(SKIPPABLE)).max(SKIPPABLE.length).optional(),
  isDismissed: z.boolean().optional(),
});

export type FirstRun = z.infer<typeof firstRunSchema>;
export type Step = FirstRun['steps'][number];
export type ProgressRequest = z.infer<typeof progressRequestSchema>;

/** What only a running station knows. */
export interface Running {
  readonly isTracking: boolean;
  readonly isDemo: boolean;
  /** Positions or levels have been posted to it. */
  readonly hasPosts: boolean;
  readonly hasCompass: boolean;
  readonly boardFault?: string;
}

const TEXTS: Record<StepId, readonly [title: string, lack: string, command: string]> = {
  board: ['Board', 'None is chosen, so it is simulated.', 'espar init --board NAME'],
  trim: ['Meter and trim', 'The outputs have not been metered.', 'espar trim'],
  site: ['Site', "Tracking by position needs the antenna's own.", 'espar site LAT LON'],
  sources: ['Sources', 'Nothing tells where the robot is.', 'espar sources --robot SOURCE'],
  heading: ['Heading', 'The front mark is taken to face north.', 'espar heading DEG'],
  calibration: [
    'Calibration',
    'Without it, up to 4 dB and the nulls are lost.',
    'espar calibrate run feed',
  ],
  tracking: ['Tracking', 'It has not been started.', 'espar serve'],
};

function isCalibrated(setup: Setup): boolean {
  const { calibration } = setup.config;
  const record = calibration ? tryReadCalibration(setup.home, calibration) : undefined;
  return record !== undefined && !(record instanceof InputError) && !unsuitability(record, setup);
}

/** What is set for each step that is done. */
function achieved(
  setup: Setup,
  { marks }: Progress,
  running?: Running,
): Record<StepId, string | false | undefined> {
  const { board, site, sources, target, calibration } = setup.config;
  const position = positionOf(site);
  const given = [
    sources.robot && "the robot's position",
    sources.signal && 'its signal',
    target && 'a fixed target',
    running?.hasPosts && 'what is posted',
  ].filter(Boolean);
  return {
    board:
      board.chip === 'simulated'
        ? marks.board === 'done' && 'Simulated: no hardware is driven.'
        : `${board.name}.`,
    trim: Array.isArray(board.gain) && 'Each element has its own gain and offset.',
    site: sources.site
      ? 'From its source.'
      : position && `${roundTo(position.latitudeDeg, 6)}°, ${roundTo(position.longitudeDeg, 6)}°.`,
    sources: given.length > 0 && `It steers by ${given.join(' and ')}.`,
    heading:
      (sources.heading ?? running?.hasCompass)
        ? 'From its source.'
        : (site.headingDeg !== 0 || marks.heading === 'done') &&
          `The front mark faces ${roundTo(site.headingDeg, 1)}°.`,
    calibration: isCalibrated(setup) && `Number ${calibration ?? ''} is active.`,
    tracking: marks.tracking === 'done' && 'It has been started.',
  };
}

export function firstRunOf(setup: Setup, running?: Running): FirstRun {
  const progress = readProgress(setup.home);
  const done = achieved(setup, progress, running);
  const steps: Step[] = [];
  for (const id of STEP_IDS) {
    const [title, lack, command] = TEXTS[id];
    const step = { id, title, command, canSkip: SKIPPABLE.some((one) => one === id) };
    const isLast = id === 'tracking' && running;
    // A new station is in a tracking mode before it has anything to track by.
    const isTracking =
      isLast && running.isTracking && steps.every(({ status }) => status !== 'missing');
    const detail = isTracking ? 'The station is in a tracking mode.' : done[id];
    if (isLast) step.command = 'espar mode auto';
    if (id === 'board' && running?.boardFault)
      steps.push({
        ...step,
        status: 'missing',
        detail: running.boardFault,
        command: 'espar doctor',
      });
    else if (detail) steps.push({ ...step, status: 'done', detail });
    else if (id === 'trim' && setup.config.board.chip === 'simulated')
      steps.push({ ...step, status: 'unneeded', detail: 'The simulated board needs none.' });
    else steps.push({ ...step, status: progress.marks[id] ?? 'missing', detail: lack });
  }
  const next = running?.isDemo ? undefined : steps.find(({ status }) => status === 'missing');
  return { steps, next: next?.id ?? null, isDismissed: progress.isDismissed };
}

export function changeProgress(home: Home, { skip = [], isDismissed }: ProgressRequest): void {
  const marks = Object.fromEntries(skip.map((id) => [id, 'skipped'] as const));
  storeProgress(home, { marks, isDismissed });
}
