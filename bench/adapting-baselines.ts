import { wholeDeg } from '../common/angles.js';
import { clamp, fromDb, sum, toDb } from '../common/numbers.js';
import { Random } from '../common/random.js';
import { BeamTable } from '../src/beams/beam-table.js';
import type { BeamBook, BookBeam } from '../src/tracking/beam-book.js';
import { NOISE_DBM, type Crowd, type Listener } from '../test/support/interference.js';

const beamOf = (book: BeamBook, volts: readonly number[]): BookBeam => ({
  azimuthDeg: 0,
  widthDeg: 0,
  volts,
  gainsDb: book.through(volts),
});

/** The table's beam on the robot's true bearing. */
export const plain = ({ truth: { book } }: Crowd): Listener => ({
  next: (_, bearingDeg) => book.beam(bearingDeg),
  add: () => undefined,
});

const tables = new WeakMap<BeamBook, BeamTable>();

/** The same, with a null typed at each interferer's true bearing. */
export function typedNull({ truth: { book }, interferers }: Crowd): Listener {
  const table = tables.get(book) ?? new BeamTable(book.antenna);
  tables.set(book, table);
  const nullsDeg = interferers.map(({ bearingDeg }) => wholeDeg(bearingDeg));
  const beams: BookBeam[] = [];
  return {
    next: (_, bearingDeg) =>
      (beams[wholeDeg(bearingDeg)] ??= beamOf(
        book,
        table.volts(wholeDeg(bearingDeg), { nullsDeg }),
      )),
    add: () => undefined,
  };
}

/** Spall's simultaneous perturbation, in the root of the volts, from the table's beam. It knows no model. */
function spsa({ truth: { book }, seed }: Crowd, aside: number, stepPerDb: number): Listener {
  const [{ reach }, random] = [book.antenna, new Random(seed)];
  let roots: number[] | undefined;
  let signs: number[] = [];
  let firstDb: number | undefined;
  return {
    next(_, bearingDeg) {
      const { volts } = book.beam(bearingDeg);
      roots ??= reach.map(({ minV, maxV }, k) =>
        Math.sqrt(Math.max(volts[k] - minV, 0) / (maxV - minV)),
      );
      if (firstDb === undefined) signs = reach.map(() => (random.next() < 0.5 ? 1 : -1));
      const side = firstDb === undefined ? aside : -aside;
      const tried = roots.map((root, k) => clamp(root + side * signs[k], 0, 1));
      return beamOf(
        book,
        reach.map(({ minV, maxV }, k) => minV + (maxV - minV) * tried[k] ** 2),
      );
    },
    add(_, rssiDbm = NOISE_DBM, { levelDbm = NOISE_DBM, captured }) {
      const othersMw = sum(captured?.neighbours.map((one) => fromDb(one.levelDbm)) ?? []);
      const sinrDb = rssiDbm - toDb(fromDb(levelDbm) + othersMw);
      const step = stepPerDb * clamp((firstDb ?? sinrDb) - sinrDb, -6, 6);
      roots = roots?.map((root, k) => clamp(root + step * signs[k], 0, 1));
      firstDb = firstDb === undefined ? sinrDb : undefined;
    },
  };
}

/** In several tunings, so that it can be given its best in each case. */
export const SPSA = [0.03, 0.06, 0.12].flatMap((aside) =>
  [0.002, 0.005, 0.012].map((stepPerDb) => (crowd: Crowd) => spsa(crowd, aside, stepPerDb)),
);
