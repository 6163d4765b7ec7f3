/** What the API takes and gives, for the page and for any other client in TypeScript. */

export type { Aim, BeamShape } from '../beams/shape.js';
export type { Mode } from '../home/last-state.js';
export type { ChartPanel, Figure, Series } from '../plots/figure.js';
export type { TimedScan, TimedSurvey } from '../station/commands.js';
export type { CalibrationJobView, RunOrder, Upload } from '../station/jobs/calibration-view.js';
export type { HeadingRequest, SettingsRequest, SiteRequest } from '../station/requests.js';
export type { SourceView, StationState } from '../station/state-schema.js';
export type { LapView } from '../tasks/calibrate/lap/coverage.js';
export type {
  Advice,
  BenchOutcome,
  Comparison,
  FitOutcome,
  HistoryEntry,
  Outcome,
} from '../tasks/calibrate/schemas.js';
export type { Checkup } from '../tasks/checkup.js';
export type { Entry, StationRecord } from '../tasks/locate/record.js';
export type { OutingSummary } from '../tasks/log/reader.js';
export type { Moment, Timeline } from '../tasks/log/timeline.js';
export type { LatLon as Place } from '../tracking/geodesy.js';
export type { StationEvents } from './events.js';
export type { ApiError } from './openapi.js';
export type * from './setup-types.js';
