import type {
  Advice,
  Aim,
  ApiError,
  BeamShape,
  BoardRequest,
  BoardView,
  CalibrationJobView,
  Checkup,
  Comparison,
  FirstRun,
  HeadingRequest,
  HistoryEntry,
  Metering,
  MeteringRequest,
  Mode,
  Place,
  ProgressRequest,
  RunOrder,
  SettingsRequest,
  SignedIn,
  SiteRequest,
  SourceTests,
  SourcesInput,
  SourcesView,
  StationRecord,
  StationState,
  TimedScan,
  TimedSurvey,
  TrimRequest,
  Upload,
} from '../../server/api-types.js';
import { recall } from './stored.js';

type None = undefined;

/** The routes that the page uses, each with what it takes and what it gives. */
export interface Routes {
  'PUT mode': [{ mode: Mode }, StationState];
  'PUT beam': [Aim, StationState];
  'PUT shape': [BeamShape, StationState];
  'PUT site': [SiteRequest, StationState];
  'POST site/from-robot': [None, StationState];
  'PUT target': [Place, StationState];
  'DELETE target': [None, StationState];
  'POST heading': [HeadingRequest, StationState];
  'PUT settings': [SettingsRequest, StationState];
  'GET setup': [None, FirstRun];
  'PUT setup': [ProgressRequest, FirstRun];
  'POST setup/finish': [None, FirstRun];
  'GET board': [None, BoardView];
  'PUT board': [BoardRequest, BoardView];
  'PUT board/metering': [MeteringRequest, Metering];
  'PUT board/trim': [TrimRequest, BoardView];
  'GET sources': [None, SourcesView];
  'PUT sources': [SourcesInput, SourcesView];
  'POST sources/test': [SourcesInput, SourceTests];
  'POST sign-in': [{ code: string }, SignedIn];
  'GET scan': [None, { scan: TimedScan | null }];
  'POST scan': [None, TimedScan];
  'GET survey': [None, { survey: TimedSurvey | null }];
  'POST survey': [None, TimedSurvey];
  'POST doctor': [None, Checkup];
  'GET record': [{ last: number }, StationRecord];
  'POST calibration/run': [RunOrder, CalibrationJobView];
  'POST calibration/answer': [{ bearingDeg?: number }, CalibrationJobView];
  'POST calibration/upload': [Upload, CalibrationJobView];
  'POST calibration/heading': [None, CalibrationJobView];
  'DELETE calibration': [None, CalibrationJobView];
  'GET calibrations': [None, { calibrations: HistoryEntry[] }];
  'PUT calibrations/active': [{ id?: number }, { calibrations: HistoryEntry[] }];
  'GET calibrations/compare': [{ from?: number; to?: number }, Comparison];
  'GET calibrations/advice': [{ id: number }, Advice];
}

/** Long enough for a sweep by a slow radio, or a table on a small computer. */
const PATIENCE_MS = 120_000;

/** The station answered, and said no. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export async function send(path: string, init: RequestInit): Promise<Response> {
  const token = recall('token');
  const headers = {
    ...(token && { authorization: `Bearer ${token}` }),
    ...(init.body && { 'content-type': 'application/json' }),
  };
  // Relative, so that the page also works under a proxy's prefix.
  const response = await fetch(`api/${path}`, { ...init, headers, cache: 'no-store' }).catch(
    (cause: unknown) => {
      throw new Error('The station did not answer. Check the network, and try again.', { cause });
    },
  );
  if (response.ok) return response;
  const answer = (await response.json().catch(() => null)) as Partial<ApiError> | null;
  const { status } = response;
  throw new Refused(status, answer?.error?.message ?? `The answer was HTTP ${status}.`);
}

export async function ask<Route extends keyof Routes>(
  route: Route,
  ...[input]: Routes[Route][0] extends None ? [] : [Routes[Route][0]]
): Promise<Routes[Route][1]> {
  const [method, path] = route.split(' ');
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const query = Object.entries(input ?? {}).map(([name, value]) => `${name}=${String(value)}`);
  const response = await (method === 'GET'
    ? send(`${path}?${query.join('&')}`, { signal })
    : send(path, { method, signal, body: JSON.stringify(input ?? {}) }));
  return (await response.json()) as Routes[Route][1];
}
