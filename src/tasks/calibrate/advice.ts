import { isStuck } from '../../../calibration/curves/load.js';
import { bestOf, mean, roundTo } from '../../../common/numbers.js';
import type { Antenna } from '../../antenna/antenna.js';
import type { Match } from '../../antenna/match.js';
import { structureOf } from '../../antenna/structure.js';
import { channelFrequencyMhz } from '../../antenna/wifi-channels.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import { gainsOn, summaryOf, type GainSummary } from '../../beams/outlook.js';
import { buildRing } from '../../beams/table-builder.js';
import { asWritten } from '../../design/l-network.js';
import type { PartSeries } from '../../design/standard-parts.js';
import { bestStandardMatch, rematched } from '../../design/table-match.js';
import { bestCutsMm } from '../../design/trimming.js';
import type { Rig } from '../../model/rig.js';
import { stuckElements } from '../../model/stuck-elements.js';
import { TrialModels } from '../../model/trial-models.js';
import type { Advice } from './schemas.js';

/** Less is not worth a file or a soldering iron, and is within what the model gets wrong. */
const WORTHWHILE_DB = 0.1;
/** For rods that no fit has measured: half of the tolerance that a fit allows them. */
const UNMEASURED_MM = 0.25;
const CUT_STEP_MM = 0.05;

/** The published design asks for more than this in every direction. */
const TARGET_DBI = 6;
/** Gain falls smoothly away from the match, so the ends of the band are the hardest. */
const BAND_CHANNELS = [1, 6, 11, 13];

export interface AdviceOptions {
  /** The Wi-Fi channels in use; the rig's own frequency if left out. */
  readonly channels?: readonly number[];
  readonly series?: PartSeries;
  /** False to leave out the whole band, which takes longer than all the rest. */
  readonly band?: boolean;
}

/** The rig's antenna on some frequencies, as it is believed to be and as it could be made. */
class Variants {
  readonly uncut: number[];

  constructor(
    private readonly rig: Rig,
    private readonly models: TrialModels,
    readonly frequenciesMhz: readonly number[],
  ) {
    this.uncut = rig.calibration.curves.map(() => 0);
  }

  /** @param match new parts, taken to have their stated values */
  readonly antennas = (cutsMm: readonly number[], match?: Match): BiasedAntenna[] => {
    const { curves, corrections } = this.rig.calibration;
    const rods = [0, ...cutsMm].map((cutMm, k) => {
      const { heightMm = 0, frontMm = 0, rightMm = 0 } = corrections?.rods[k] ?? {};
      return { heightMm: heightMm - cutMm, frontMm, rightMm };
    });
    const trimmed = {
      curves,
      corrections: { match: { series: 1, shunt: 1 }, ...corrections, rods },
    };
    const antennas = this.frequenciesMhz.map((mhz) => this.models.biased(trimmed, mhz));
    return match ? antennas.map((one) => rematched(one, match)) : antennas;
  };

  /** Of all 360 beams, as the station would build them, on each frequency. */
  gains(cutsMm: readonly number[], match?: Match): GainSummary[] {
    return this.antennas(cutsMm, match).map((one) => summaryOf(gainsOn(one, buildRing(one, {}))));
  }

  /** A rod cannot be lengthened, so each cut stops short of the best by that rod's uncertainty. */
  cutsMm(): number[] {
    const { calibration, record } = this.rig;
    const mayCut = calibration.curves.map((curve) => !isStuck(curve));
    return bestCutsMm(this.antennas, mayCut, mean(this.frequenciesMhz)).map((bestMm, k) => {
      const safeMm = Math.max(bestMm - (record?.rodUncertaintyMm?.[k] ?? UNMEASURED_MM), 0);
      return roundTo(Math.floor(safeMm / CUT_STEP_MM) * CUT_STEP_MM, 2);
    });
  }
}

/** What to shorten and what to change in the match, with what each would win. Nothing is stored. */
export function adviseTrim(
  rig: Rig,
  { channels, series = 'E24', band = true }: AdviceOptions = {},
): Advice {
  const { setup, record, calibration } = rig;
  const models = new TrialModels(setup);
  const variants = new Variants(
    rig,
    models,
    channels?.map(channelFrequencyMhz) ?? [setup.frequencyMhz],
  );
  const { uncut } = variants;
  const meanDbi = (cutsMm: readonly number[], match?: Match): number =>
    mean(variants.gains(cutsMm, match).map(({ meanGainDbi }) => meanGainDbi));
  const presentDbi = meanDbi(uncut);
  const wonDb = (cutsMm: readonly number[], match?: Match): number =>
    roundTo(meanDbi(cutsMm, match) - presentDbi, 2);

  const cutsMm = variants.cutsMm();
  const parts = bestStandardMatch(variants.antennas(uncut), 'mean', series);
  const [rodsDb, matchDb] = [wonDb(cutsMm), wonDb(uncut, parts)];
  const [shouldCut, shouldRematch] = [rodsDb >= WORTHWHILE_DB, matchDb >= WORTHWHILE_DB];
  const faulty = stuckElements(calibration);
  const isWifi = setup.frequencyMhz >= 2400 && setup.frequencyMhz <= 2500;
  return {
    calibration: record?.id ?? null,
    simulated: record?.simulated ?? false,
    ground: rig.basis.ground,
    frequenciesMhz: variants.frequenciesMhz,
    meanGainDbi: roundTo(presentDbi, 2),
    rods: { shortenMm: shouldCut ? cutsMm : uncut, gainDb: shouldCut ? rodsDb : 0 },
    match: shouldRematch ? { ...parts, gainDb: matchDb } : { ...setup.antenna.match, gainDb: 0 },
    bothGainDb: shouldCut && shouldRematch ? wonDb(cutsMm, parts) : null,
    band: band && isWifi ? bandAdvice(rig, models, series) : null,
    warnings: [
      faulty.length > 0 &&
        `The bias does not move element ${faulty.join(' or ')}. Repair that and calibrate again before you cut anything.`,
      !calibration.corrections &&
        'The rods and the match have not been measured, and are taken to be as drawn. Calibrate at the feed or over the air before you cut anything.',
    ].filter((warning) => typeof warning === 'string'),
  };
}

/** The least work that brings the worst direction of every channel over the target: none, the match, or the rods too. */
function bandAdvice(rig: Rig, models: TrialModels, series: PartSeries): Advice['band'] {
  const frequenciesMhz = BAND_CHANNELS.map(channelFrequencyMhz);
  const all = new Variants(rig, models, frequenciesMhz);
  const ends = new Variants(rig, models, [frequenciesMhz[0], ...frequenciesMhz.slice(-1)]);
  const planOf = (
    shortenMm: number[],
    match: Match | null,
  ): { shortenMm: number[]; match: Match | null; worstDbi: number[] } => ({
    shortenMm,
    match,
    worstDbi: all.gains(shortenMm, match ?? undefined).map(({ worstGainDbi }) => worstGainDbi),
  });
  const plans = [planOf(all.uncut, null)];
  const floorDbi = ({ worstDbi }: (typeof plans)[number]): number => Math.min(...worstDbi);
  for (const cutsOf of [() => all.uncut, () => ends.cutsMm()]) {
    if (plans.some((plan) => floorDbi(plan) > TARGET_DBI + (plan.match ? WORTHWHILE_DB : 0))) break;
    const cutsMm = cutsOf();
    plans.push(planOf(cutsMm, bestStandardMatch(ends.antennas(cutsMm), 'worst', series)));
  }
  const { shortenMm, match, worstDbi } = bestOf(plans, floorDbi);
  return {
    targetDbi: TARGET_DBI,
    isReached: Math.min(...worstDbi) > TARGET_DBI,
    shortenMm,
    match,
    channels: BAND_CHANNELS.map((channel, i) => ({
      channel,
      beforeDbi: plans[0].worstDbi[i],
      afterDbi: worstDbi[i],
    })),
  };
}

/** The antenna as it will be drawn once the work is done, for the next calibration to start from. */
export function advisedAntenna(
  antenna: Antenna,
  advice: Advice,
  work: 'rods' | 'match' | 'both' | 'band',
): Antenna {
  const { shortenMm, match } =
    work === 'band'
      ? (advice.band ?? { shortenMm: advice.rods.shortenMm.map(() => 0), match: null })
      : {
          shortenMm: advice.rods.shortenMm.map((mm) => (work === 'match' ? 0 : mm)),
          match:
            work === 'rods' || advice.match.gainDb === 0
              ? null
              : asWritten(advice.match, antenna.frequencyMhz),
        };
  const heightsMm = structureOf(antenna)
    .rods.slice(1)
    .map(({ heightMm }, k) => roundTo(heightMm - shortenMm[k], 3));
  const { ring, rods } = antenna;
  return {
    ...antenna,
    ...(ring && { ring: { ...ring, heightMm: heightsMm } }),
    ...(rods && { rods: rods.map((rod, k) => ({ ...rod, heightMm: heightsMm[k] })) }),
    ...(match && { match }),
  };
}
