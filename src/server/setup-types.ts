/** What the routes of the first run take and give. */

export type { StepId } from '../home/first-run.js';
export type { SourceRole } from '../sources/flags.js';
export type {
  BoardRequest,
  BoardView,
  Metering,
  MeteringRequest,
  TrimRequest,
} from '../station/setup/board-schemas.js';
export type { FirstRun, ProgressRequest, Step } from '../tasks/first-run.js';
export type { SourcesInput, SourcesView, SourceTests } from '../tasks/sources/schemas.js';
export type { SignedIn } from './sign-in-routes.js';
