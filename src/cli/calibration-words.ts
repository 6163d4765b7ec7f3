import type { GainSummary } from '../beams/outlook.js';
import { isNothingToChange } from '../tasks/calibrate/fate.js';
import type { BenchOutcome, FitOutcome, Outcome } from '../tasks/calibrate/schemas.js';
import { facts, fixed, table } from './layout.js';

const UNITS = { bench: [2, ' Ω'], feed: [4, ''], link: [2, ' dB'], drive: [2, ' dB'] } as const;

export const residualWords = (method: Outcome['method'], residual: number): string =>
  `${fixed(residual, UNITS[method][0])}${UNITS[method][1]}`;

export const gainWords = ({ meanGainDbi, worstGainDbi }: GainSummary): string =>
  `${fixed(meanGainDbi, 2)} dBi on average, ${fixed(worstGainDbi, 2)} dBi at worst`;

function benchWords({ elements }: BenchOutcome): string[] {
  return table([
    ['Element', 'Points', 'Curve', 'Residual, Ω', 'Bias, V', 'Reactance, Ω', 'Loss, Ω'],
    ...elements.map((e) => [
      e.element,
      e.pointCount,
      e.form === 'diode' ? 'fitted' : 'interpolated',
      fixed(e.residualOhm, 2),
      `${fixed(e.minV)} to ${fixed(e.maxV)}`,
      `${fixed(e.maxReactanceOhm)} to ${fixed(e.minReactanceOhm)}`,
      `${fixed(e.resistanceOhm, 2)}${e.isLossMeasured ? '' : ' (nominal)'}`,
    ]),
  ]);
}

function fitWords(outcome: FitOutcome): string[] {
  const { method, residual, gain, elements, headingDeg, cableLossDb } = outcome;
  const rows = elements.map((e) => [
    e.element,
    `${fixed(e.maxReactanceOhm)} to ${fixed(e.minReactanceOhm)}`,
    `±${fixed(e.swingDoubtOhm)}`,
    fixed(e.resistanceOhm, 2),
    fixed(e.heightErrorMm, 2),
  ]);
  const header = ['Element', 'Reactance, Ω', 'Swing, Ω', 'Loss, Ω', 'Height error, mm'];
  return [
    ...(rows.length > 0 ? [...table([header, ...rows]), ''] : []),
    ...facts([
      [
        'Readings',
        `${outcome.readingCount}, which vary by ${residualWords(method, residual.scatter)}`,
      ],
      ['Fading', method === 'drive' && 'makes up most of that, and no fit explains it'],
      ['Missed before', residualWords(method, residual.present)],
      [
        'Missed by the fit',
        `${residualWords(method, residual.heldOut)}, on readings held out of it`,
      ],
      ['Cable loss', cableLossDb !== null && `${fixed(cableLossDb, 2)} dB`],
      [
        'Heading',
        headingDeg !== null &&
          `${fixed(headingDeg)}° ± ${fixed(outcome.headingUncertaintyDeg ?? 0)}°${outcome.isHeadingSet ? ", now set as the mount's" : ''}`,
      ],
      ['Predicted gain before', gain !== null && gainWords(gain.before)],
      ['Predicted gain after', gain !== null && gainWords(gain.after)],
      ['Left in doubt', gain !== null && `${fixed(gain.doubtDb, 2)} dB on average`],
    ]),
  ];
}

function fateWords(outcome: Outcome): string {
  const { calibration, activated, refusal } = outcome;
  if (isNothingToChange(outcome)) return 'The present calibration is still good, and it stays.';
  if (refusal) return 'The fit is refused, and the present calibration stays.';
  if (calibration === null) return 'Dry run: the fit passes its checks, and nothing was stored.';
  return activated
    ? `Calibration ${calibration} is active.`
    : `Calibration ${calibration} is stored. Activate it with "espar calibrate rollback ${calibration}".`;
}

export const outcomeWords = (outcome: Outcome): string[] => [
  ...(outcome.method === 'bench' ? benchWords(outcome) : fitWords(outcome)),
  '',
  ...(outcome.simulated ? ['The board, the antenna and the instrument were simulated.'] : []),
  fateWords(outcome),
];
