import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bestOf, indices, mean } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Antenna } from '../../src/antenna/antenna.js';
import type { Match } from '../../src/antenna/match.js';
import { updateConfig } from '../../src/home/config.js';
import { Home } from '../../src/home/home.js';
import { Rig } from '../../src/model/rig.js';
import { loadSetup } from '../../src/model/setup.js';
import { randomPlace } from '../../src/simulation/place.js';
import { advisedAntenna, adviseTrim } from '../../src/tasks/calibrate/advice.js';
import { fitReadings } from '../../src/tasks/calibrate/outcome.js';
import { IDEAL } from './antennas.js';
import { Built, byNec2c } from './built.js';

/** A workshop's antenna whose pairs have about this much lead, after any cuts and any new match. */
export function builtWithLead(
  seed: number,
  leadNh: number,
  cutsMm: readonly number[] = [],
  match?: Match,
) {
  const built = new Built(seed, byNec2c);
  const random = new Random(seed);
  built.curves.forEach((curve, k) => {
    built.curves[k] = { ...curve, leadNh: leadNh * random.between(0.9, 1.1) };
    built.rods[k + 1] = {
      ...built.rods[k + 1],
      heightMm: built.rods[k + 1].heightMm - (cutsMm[k] ?? 0),
    };
  });
  if (match) Object.assign(built.match, { seriesPf: undefined, shuntPf: undefined }, match);
  return built;
}

/** The most that any cuts win on nec2c's own port model, by a search that shares nothing with the advice. */
export function bestTrimmingDb(seed: number, leadNh: number) {
  const gainDbi = (cutsMm: number[]) => mean(builtWithLead(seed, leadNh, cutsMm).bestDbi());
  const common = [0, 0.6, 1.2, 1.8, 2.4, 3]
    .map((mm) => indices(7).map(() => mm))
    .map((cutsMm) => ({ cutsMm, dbi: gainDbi(cutsMm) }));
  let best = bestOf(common, ({ dbi }) => dbi);
  for (const stepMm of [0.6, 0.3]) {
    for (const k of indices(7)) {
      const tries = [-stepMm, stepMm].map((mm) =>
        best.cutsMm.with(k, Math.max(best.cutsMm[k] + mm, 0)),
      );
      best = bestOf(
        [best, ...tries.map((cutsMm) => ({ cutsMm, dbi: gainDbi(cutsMm) }))],
        ({ dbi }) => dbi,
      );
    }
  }
  return best.dbi - common[0].dbi;
}

/** Calibrates, and scores the table by nec2c. */
function calibrated(built: Built, drawn: Antenna, method: 'feed' | 'link', seed: number) {
  const folder = mkdtempSync(join(tmpdir(), 'espar-trim-'));
  try {
    const home = new Home(folder);
    updateConfig(home, { antenna: drawn });
    const { refusal } = fitReadings(
      loadSetup(home),
      method === 'feed' ? built.feedFile() : built.linkFileIn(randomPlace('field', seed)),
    );
    if (refusal) throw new Error(refusal.message);
    const rig = new Rig(loadSetup(home));
    const bestDbi = built.bestDbi();
    return {
      meanDbi: mean(bestDbi) - built.shortfallDb(rig.antenna, bestDbi).meanDb,
      advice: adviseTrim(rig, { band: false }),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Calibrates, does each thing that is advised, and calibrates again. */
export function followAdvice(seed: number, leadNh: number, method: 'feed' | 'link') {
  const { meanDbi, advice } = calibrated(builtWithLead(seed, leadNh), IDEAL, method, seed);
  // Whoever cuts the rods may well leave the drawing as it was.
  const cut = calibrated(builtWithLead(seed, leadNh, advice.rods.shortenMm), IDEAL, method, seed);
  const drawn = advisedAntenna(IDEAL, advice, 'match');
  const rematched =
    advice.match.gainDb > 0 &&
    calibrated(builtWithLead(seed, leadNh, [], drawn.match), drawn, method, seed);
  return {
    advice,
    rodsWonDb: cut.meanDbi - meanDbi,
    matchWonDb: rematched ? rematched.meanDbi - meanDbi : 0,
    stillAdvisedDb: cut.advice.rods.gainDb,
  };
}
