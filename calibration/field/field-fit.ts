import { turnDeg } from '../../common/angles.js';
import { indices, mean, rms, spaced } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { fitLaw } from '../bench/reactance-fit.js';
import type { Calibration } from '../calibration.js';
import type { Curve, Diode } from '../curves/curve.js';
import { isStuck, Load } from '../curves/load.js';
import { atFeed, driving, parked, type Approach, type Believed } from './approaches.js';
import { descend, noiseOf, startAt, type Candidate } from './descent.js';
import { Expansion } from './expansion.js';
import { faultOf, type Fault } from './faults.js';
import { foldsOf, scoresOf, type Scores } from './held-out.js';
import { fewerOf, type Findings, type Instrument, type Site } from './instrument.js';
import { Posterior } from './posterior.js';
import type { Elements } from './loads.js';
import { Predictor } from './predictor.js';
import { asSoldered, builtNearDrawing, known, TRIMMED, varicapNear, withRodsAt } from './priors.js';
import type { FieldMethod, FieldReadings, Reading } from './readings.js';
import type { AntennaResponse } from './response.js';
import { explain, usualStepCount } from './search.js';

/** A table is tried on each of the first few, which is dear. */
const [DRAWS, HEADING_DRAWS] = [12, 100];

export interface FitSetting {
  readonly response: AntennaResponse;
  /** Where each element's prior is centred. */
  readonly nominal: Diode;
  /** What the fit must beat. */
  readonly present: Calibration;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface FieldFit {
  readonly method: FieldMethod;
  readonly readingCount: number;
  readonly calibration: Calibration;
  readonly findings: Findings;
  readonly headingUncertaintyDeg: number;
  /** Other antennas that the readings allow; how far they differ is how little is known. */
  readonly alternatives: readonly Calibration[];
  readonly faults: readonly Fault[];
  /** A fault that the readings hint at, but can neither prove nor rule out. */
  readonly hint?: Fault;
  /** The r.m.s. distance of the antenna's unknowns from their priors, in deviations. */
  readonly priorDistance: number;
  readonly scores: Scores;
}

export function fitField({ method, readings }: FieldReadings, setting: FitSetting): FieldFit {
  if (method === 'feed') return fitWith(atFeed(readings), readings.length, setting);
  if (method === 'link') return fitWith(parked(readings), readings.length, setting);
  const believed: Believed = (instrument) =>
    predictorOf(instrument, setting.response, setting.present);
  return fitWith(driving(readings, believed), readings.length, setting);
}

const predictorOf = <R extends Reading>(
  instrument: Instrument<R>,
  response: AntennaResponse,
  { curves, corrections }: Calibration,
): Predictor<R> =>
  new Predictor(
    instrument,
    new Expansion(response, known(corrections)),
    inOrder(curves.map(known)),
  );

/** A calibration taken as it is, with only the cable or the levels and heading fitted to the readings. */
export function fitInstrument<R extends Reading>(
  instrument: Instrument<R>,
  sites: readonly Site<R>[],
  response: AntennaResponse,
  calibration: Calibration,
): Candidate<R> {
  return descend(startAt(predictorOf(instrument, response, calibration), sites), sites);
}

const inOrder = (priors: Elements['priors']): Elements => ({
  priors,
  lines: indices(priors.length),
});

/** The diode that a curve is most like. */
function diodeLike(curve: Curve, nominal: Diode, frequencyMhz: number): Diode {
  if (isStuck(curve)) return asSoldered(nominal);
  const load = new Load(curve, frequencyMhz);
  const points = spaced(curve.minV, curve.maxV, 15).map((volts) => ({
    volts,
    frequencyMhz,
    reactanceOhm: load.reactanceOhm(volts),
  }));
  const law = curve.kind === 'diode' ? curve : fitLaw(points, nominal).diode;
  const resistanceOhm = mean(points.map(({ volts }) => load.resistanceOhm(volts)));
  return { ...law, resistanceOhm: Math.max(resistanceOhm, 0.2) };
}

function fitWith<R extends Reading>(
  approach: Approach<R>,
  readingCount: number,
  { response, nominal, present, onProgress }: FitSetting,
): FieldFit {
  const random = new Random(1);
  const { method, sites, randomStartCount, repeats } = approach;
  const [{ frequencyMhz }] = sites;
  const few = fewerOf(sites, approach.searchCount, approach.instrument.leadCount);

  const elementCount = present.curves.length;
  const expansion = new Expansion(response, builtNearDrawing(elementCount, frequencyMhz));
  const near = (diodeOf: (curve: Curve) => Diode): Elements =>
    inOrder(present.curves.map((curve) => varicapNear(diodeOf(curve))));
  const centres = [
    { elements: near(() => asSoldered(nominal)) },
    { elements: near((curve) => diodeLike(curve, nominal, frequencyMhz)) },
    {
      elements: near(() => ({ ...nominal, leadNh: TRIMMED.leadNh })),
      build: withRodsAt(elementCount, TRIMMED.rodDeviations),
    },
  ];
  let done = 0;
  const stepCount = usualStepCount(centres.length + randomStartCount);
  const onStep = (): void => onProgress?.(++done, Math.max(stepCount, done) + 1);
  const { believed, rivals, hinted, ...found } = explain(
    {
      instrument: approach.instrument,
      sites: few,
      expansion,
      random,
      randomStartCount,
      onStep,
      seesDirection: method !== 'feed',
    },
    centres,
  );

  // Only an analyser is fine enough to see what one expansion leaves out.
  const isFine = method === 'feed';
  const exactly = (
    { predictor, unknowns }: Candidate<R>,
    subset: readonly Site<R>[],
  ): Candidate<R> =>
    descend({ predictor: predictor.expandedAt(unknowns), unknowns }, subset, isFine ? 0.2 : 2);
  const best = exactly(approach.refined(isFine ? exactly(found.best, few) : found.best), sites);
  const { predictor, unknowns } = best;
  const { instrument } = predictor;
  const posterior = new Posterior(best, sites);
  const folds = foldsOf(instrument, sites);
  const residuals = posterior.heldOut(folds);
  const noise = Math.max(noiseOf(residuals, instrument.minNoise), best.noise);
  // An error that repeats does not average out as noise does.
  const sharedNoise = repeats
    ? Math.sqrt(repeats.otherCount) * repeats.repeatableOf(residuals, 1)
    : 0;
  const draws = posterior.draws(Math.hypot(noise, sharedNoise), HEADING_DRAWS, random);
  const calibration = predictor.calibration(unknowns);
  const ofPresent = new Posterior(fitInstrument(instrument, sites, response, present), sites);
  const scores = scoresOf(instrument, sites, residuals, ofPresent.heldOut(folds), repeats);
  const findings = predictor.findings(unknowns);
  const headingsDeg = [...draws.map((draw) => ({ predictor, unknowns: draw })), ...rivals].map(
    (one) =>
      turnDeg(findings.headingDeg ?? 0, one.predictor.findings(one.unknowns).headingDeg ?? 0),
  );
  onProgress?.(done + 1, done + 1);
  const antenna = unknowns.subarray(0, predictor.antennaCount);
  const hintedBy = hinted?.candidate;
  return {
    method,
    readingCount,
    calibration,
    findings,
    headingUncertaintyDeg: Math.max(
      rms(headingsDeg),
      ...headingsDeg.slice(HEADING_DRAWS).map((deg) => Math.abs(deg) / 4),
    ),
    alternatives: [
      ...draws.slice(0, DRAWS).map((draw) => ({ predictor, unknowns: draw })),
      ...rivals,
    ].map((one) => one.predictor.calibration(one.unknowns)),
    faults: believed.map((one) =>
      faultOf(one, predictor.elements, calibration.curves, frequencyMhz),
    ),
    hint:
      hintedBy &&
      faultOf(
        hinted.suspicion,
        hintedBy.predictor.elements,
        hintedBy.predictor.calibration(hintedBy.unknowns).curves,
        frequencyMhz,
      ),
    priorDistance: Math.hypot(...antenna) / Math.sqrt(antenna.length),
    scores,
  };
}
