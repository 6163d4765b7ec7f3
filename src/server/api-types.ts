/** What the API takes and gives, for the page and for any other client in TypeScript. */

export type { BeamShape } from '../beams/shape.js';
export type { ChartPanel, Figure, Series } from '../plots/figure.js';
export type { Aim } from '../station/aim.js';
export type { Comparison, HistoryEntry } from '../station/calibration/history.js';
export type { BenchOutcome, FitOutcome, Outcome } from '../station/calibration/outcome.js';
export type { Checkup } from '../station/doctor.js';
export type { Mode } from '../station/last-state.js';
export type {
  HeadingRequest,
  SettingsRequest,
  SiteRequest,
  TimedScan,
} from '../station/live/commands.js';
export type { DeskView, RunOrder, Upload } from '../station/live/desk.js';
export type { Entry, StationRecord } from '../station/live/record.js';
export type { SourceView, StationState } from '../station/live/views.js';
export type { ApiError } from './answers.js';
export type { StationEvents } from './events.js';
