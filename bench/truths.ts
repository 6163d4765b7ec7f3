// The antennas that the benchmarks take for the truth.

import { diodeCurve } from '../calibration/curves/curve.js';
import { indices } from '../common/numbers.js';
import { Random } from '../common/random.js';
import { builtMatch, builtStructure } from '../src/antenna/as-built.js';
import { structureOf } from '../src/antenna/structure.js';
import { BeamTable } from '../src/beams/beam-table.js';
import type { BiasedAntenna } from '../src/beams/biased-antenna.js';
import { BeamBook } from '../src/tracking/beam-book.js';
import {
  biased,
  biasedOn,
  IDEAL,
  nominalCurves,
  randomDiode,
  ROVIM,
} from '../test/support/antennas.js';
import { NecAntenna } from '../test/support/nec2c.js';
import { Truth } from '../test/support/places.js';

const FREQUENCY_MHZ = 2412;

export function idealTruth(): Truth {
  const model = new NecAntenna(structureOf(IDEAL).rods, FREQUENCY_MHZ).portModel();
  const book = new BeamBook(new BeamTable(biased(FREQUENCY_MHZ)));
  return new Truth(book, biasedOn(model, nominalCurves(), IDEAL.match));
}

export function rovimTruth(): Truth {
  const antenna = biased(FREQUENCY_MHZ, ROVIM);
  return new Truth(new BeamBook(new BeamTable(antenna)), antenna);
}

/** Varicaps with their spread, rods 0.9 mm off in height and 0.4 mm in place, capacitors ±5%. */
export function builtAntenna(seed: number): BiasedAntenna {
  const random = new Random(seed);
  const within = (reach: number): number => random.between(-reach, reach);
  const drawn = structureOf(IDEAL);
  const { rods } = builtStructure(
    drawn,
    drawn.rods.map(() => ({ heightMm: within(0.9), frontMm: within(0.4), rightMm: within(0.4) })),
  );
  return biasedOn(
    new NecAntenna(rods, FREQUENCY_MHZ).portModel(),
    indices(7).map(() => diodeCurve(randomDiode(random))),
    builtMatch(IDEAL.match, { series: 1 + within(0.05), shunt: 1 + within(0.05) }),
  );
}
