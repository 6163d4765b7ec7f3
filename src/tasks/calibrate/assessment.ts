import type { Calibration } from '../../../calibration/calibration.js';
import { Load } from '../../../calibration/curves/load.js';
import { FOOT_SUSPECTS } from '../../../calibration/field/faults.js';
import { fitField, type FieldFit } from '../../../calibration/field/field-fit.js';
import { readFieldReadings } from '../../../calibration/field/readings.js';
import {
  caveatsOf,
  misfitOf,
  reservationOf,
  type Refusal,
} from '../../../calibration/field/verdict.js';
import { mean, median, rms, roundTo, spaced } from '../../../common/numbers.js';
import { wavelengthMm } from '../../../common/radio.js';
import type { NamedText } from '../../../common/text.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import { gainsOn, SAMPLED_DEG, shortfallsDb, summaryOf } from '../../beams/outlook.js';
import { buildRing } from '../../beams/table-builder.js';
import type { Progress, Rig } from '../../model/rig.js';
import { TrialModels } from '../../model/trial-models.js';
import { fitFigure } from './figures.js';
import type { FitOutcome } from './schemas.js';
import { arcWords, unsureArcs, type UnsureArc } from './unsure-arcs.js';

/** Of the usual swing. Sound parts keep above two thirds of it. */
const WEAK_SHARE = 0.4;
/** The slope of a fat rod's reactance in its height, near resonance: 8.6 Ω a millimetre at 2.4 GHz. */
const OHM_A_WAVELENGTH = 1070;

type FittedElement = FitOutcome['elements'][number];

/** A fit and the verdict on it, as plain data. Nothing has been stored. */
export type Assessment = Omit<
  FitOutcome,
  'calibration' | 'activated' | 'simulated' | 'isHeadingSet'
> & { readonly fitted: Calibration; readonly rodUncertaintyMm?: number[] };

/** Fits readings taken on the assembled antenna, and judges the fit against the rig's calibration. */
export function assessReadings(rig: Rig, file: NamedText, onProgress?: Progress): Assessment {
  const { setup, calibration: present } = rig;
  const models = new TrialModels(setup);
  const fit = fitField(readFieldReadings(file, setup.elementCount), {
    response: models.response,
    nominal: setup.config.diode,
    present,
    onProgress,
  });
  const misfit = misfitOf(fit);
  const outlook = misfit ? undefined : outlookOf(fit, models, present);
  const { headingDeg, cableLossDb } = misfit ? {} : fit.findings;
  const isExplained = !misfit || misfit.code === 'FIT_MISWIRED';
  const elements = misfit ? [] : elementsOf(fit, setup.frequencyMhz);
  const { heldOut, scatter } = fit.scores;
  const unsure = outlook?.unsure ?? [];
  const unsureWords =
    unsure.length > 0 ? [`The beams remain unsure at true bearings ${arcWords(unsure)}.`] : [];
  return {
    method: fit.method,
    readingCount: fit.readingCount,
    fitted: fit.calibration,
    rodUncertaintyMm: outlook?.rodUncertaintyMm,
    refusal: misfit ?? outlook?.reservation ?? null,
    residual: {
      heldOut: roundTo(heldOut, 5),
      present: roundTo(fit.scores.present, 5),
      scatter: roundTo(scatter, 5),
    },
    // A fit that explains nothing is no ground for blaming an element.
    faults: isExplained ? fit.faults : [],
    warnings: isExplained ? [...weakElements(elements), ...caveatsOf(fit), ...unsureWords] : [],
    unsureArcs: unsure,
    elements,
    gain: outlook?.gain ?? null,
    headingDeg: headingDeg === undefined ? null : roundTo(headingDeg, 1) % 360,
    headingUncertaintyDeg: headingDeg === undefined ? null : roundTo(fit.headingUncertaintyDeg, 1),
    cableLossDb: cableLossDb === undefined ? null : roundTo(cableLossDb, 2),
    figure: fitFigure(fit, present, setup.frequencyMhz, outlook?.gainsDbi),
  };
}

function outlookOf(
  fit: FieldFit,
  models: TrialModels,
  present: Calibration,
): {
  gain: FitOutcome['gain'];
  gainsDbi: number[][];
  rodUncertaintyMm: number[];
  unsure: UnsureArc[];
  reservation?: Refusal;
} {
  const fitted = models.biased(fit.calibration);
  const rings = [fitted, models.biased(present)].map((antenna) => buildRing(antenna, {}));
  const others = fit.alternatives.map((one) => models.biased(one));
  const shortfalls = others.map((one) => shortfallsDb(one, rings));
  const [shortfallDb, presentShortfallDb] = rings.map((_, r) =>
    mean(shortfalls.flatMap((one) => one[r])),
  );
  const worseShare = mean(
    shortfalls.map(([ofFit, ofPresent]) => Number(mean(ofFit) > mean(ofPresent))),
  );
  const byAzimuthDb = SAMPLED_DEG.map((_, i) => mean(shortfalls.map(([ofFit]) => ofFit[i])));
  const { headingDeg } = fit.findings;
  const [after, before] = rings.map((ring) => gainsOn(fitted, ring));
  return {
    gain: { before: summaryOf(before), after: summaryOf(after), doubtDb: roundTo(shortfallDb, 2) },
    gainsDbi: [before, after],
    rodUncertaintyMm: rodUncertaintyMm(fitted, others),
    unsure: headingDeg === undefined ? [] : unsureArcs(byAzimuthDb, headingDeg + SAMPLED_DEG[0]),
    reservation: reservationOf(fit, { shortfallDb, presentShortfallDb, worseShare }),
  };
}

/** A rod and its lead move the element's reactance alike, so only the sum is known, and only it matters. */
function rodUncertaintyMm(fitted: BiasedAntenna, others: readonly BiasedAntenna[]): number[] {
  const ohmPerMm = OHM_A_WAVELENGTH / wavelengthMm(fitted.frequencyMhz);
  const directorOhm = (
    { model: { impedanceOhm }, loads, reach }: BiasedAntenna,
    k: number,
  ): number =>
    impedanceOhm.im[(k + 1) * (impedanceOhm.size + 1)] + loads[k].reactanceOhm(reach[k].maxV);
  return fitted.loads.map((_, k) =>
    roundTo(rms(others.map((one) => directorOhm(one, k) - directorOhm(fitted, k))) / ohmPerMm, 3),
  );
}

function elementsOf(
  { calibration, alternatives }: FieldFit,
  frequencyMhz: number,
): FittedElement[] {
  const endsOhm = ({ curves }: Calibration, k: number): number[] =>
    spaced(0, 20, 2).map(new Load(curves[k], frequencyMhz).reactanceOhm);
  return calibration.curves.map((curve, k) => {
    const [maxOhm, minOhm] = endsOhm(calibration, k);
    const swingsOhm = alternatives.map((one) => endsOhm(one, k)).map(([max, min]) => max - min);
    return {
      element: k + 1,
      maxReactanceOhm: roundTo(maxOhm, 1),
      minReactanceOhm: roundTo(minOhm, 1),
      swingDoubtOhm: roundTo(rms(swingsOhm.map((ohm) => ohm - (maxOhm - minOhm))), 1),
      resistanceOhm: roundTo(new Load(curve, frequencyMhz).resistanceOhm(10), 2),
      heightErrorMm: roundTo(calibration.corrections?.rods[k + 1].heightMm ?? 0, 2),
    };
  });
}

/** Short of being stuck: a leaking diode, or an amplifier that clips. */
function weakElements(elements: readonly FittedElement[]): string[] {
  const swingsOhm = elements.map((one) => one.maxReactanceOhm - one.minReactanceOhm);
  const usualOhm = median(swingsOhm);
  return swingsOhm.flatMap((ohm, k) =>
    ohm > 0 && ohm < WEAK_SHARE * usualOhm
      ? `Element ${k + 1} swings only ${Math.round(ohm)} Ω, against the others' ${Math.round(usualOhm)} Ω. Meter its bias at the diode. ${FOOT_SUSPECTS}`
      : [],
  );
}
