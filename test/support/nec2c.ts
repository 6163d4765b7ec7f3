import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  add,
  complex,
  divide,
  multiply,
  ONE,
  polar,
  scale,
  subtract,
  type Complex,
} from '../../common/complex.js';
import { invertSymmetric, zeroMatrix, zeroVector } from '../../common/complex-matrix.js';
import type { PortModel } from '../../src/antenna/port-model.js';
import type { Rod } from '../../src/antenna/structure.js';

const SEGMENTS = 7;

/** Runs Debian's nec2c on a deck, and returns its listing. */
export function runNec(deck: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'nec-'));
  try {
    writeFileSync(join(folder, 'in.nec'), deck);
    const { error, stderr } = spawnSync('nec2c', ['-iin.nec', '-oout.txt'], { cwd: folder });
    if (error) throw new Error('nec2c did not run. Install the Debian package nec2c.');
    if (stderr.length > 0) throw new Error(`nec2c: ${stderr.toString()}`);
    return readFileSync(join(folder, 'out.txt'), 'latin1');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The rows of figures in each table of a listing that has this heading. */
export function necTables(listing: string, heading: string): number[][][] {
  return listing
    .split(heading)
    .slice(1)
    .map((section) => {
      const lines = section.split('\n').slice(1);
      const isFigures = (line: string): boolean => /^\s+-?\d/.test(line);
      const body = lines.slice(lines.findIndex(isFigures));
      const rows = body.slice(
        0,
        body.findIndex((line) => !isFigures(line)),
      );
      return rows.map((row) =>
        row
          .trim()
          .split(/\s+/)
          .map(Number)
          .filter((n) => !Number.isNaN(n)),
      );
    });
}

/** NEC's y axis points to the antenna's left, and its φ runs anticlockwise. */
const HORIZON = 'RP 0 1 360 1000 90 0 0 -1';

function deckOf(rods: readonly Rod[], frequencyMhz: number, cards: readonly string[]): string {
  const wires = rods.map(({ frontMm, rightMm, heightMm, radiusMm }, k) => {
    const [x, y, top, radius] = [frontMm, -rightMm, heightMm, radiusMm].map((mm) =>
      (mm / 1000).toFixed(7),
    );
    return `GW ${k + 1} ${SEGMENTS} ${x} ${y} 0 ${x} ${y} ${top} ${radius}`;
  });
  return [
    'CE',
    ...wires,
    'GE 1',
    'GN 1',
    'EK',
    `FR 0 1 0 0 ${frequencyMhz} 0`,
    ...cards,
    'EN',
    '',
  ].join('\n');
}

export const loadedDeck = (
  rods: readonly Rod[],
  frequencyMhz: number,
  loadsOhm: readonly Complex[],
): string =>
  deckOf(rods, frequencyMhz, [
    ...loadsOhm.map(({ re, im }, k) => `LD 4 ${k + 2} 1 1 ${re} ${im}`),
    'EX 0 1 1 0 1 0',
    HORIZON,
  ]);

export interface NecResult {
  readonly feedOhm: Complex;
  /** By azimuth, with loss but not mismatch. */
  readonly gainsDbi: number[];
}

export function readNec(listing: string): NecResult {
  const [[feed]] = necTables(listing, 'ANTENNA INPUT PARAMETERS');
  const [pattern] = necTables(listing, 'RADIATION PATTERNS');
  return { feedOhm: complex(feed[6], feed[7]), gainsDbi: pattern.map((row) => row[4]) };
}

/** One run of nec2c: rods over ideal ground, with the source and loads in their lowest segments. */
export const necSolve = (
  rods: readonly Rod[],
  frequencyMhz: number,
  loadsOhm: readonly Complex[],
): NecResult => readNec(runNec(loadedDeck(rods, frequencyMhz, loadsOhm)));

/** Gaussian elimination, kept apart from the product's own algebra. */
function solveLinear(rows: Complex[][]): Complex[] {
  rows.forEach((pivotRow, i) => {
    const unit = pivotRow.map((entry) => divide(entry, pivotRow[i]));
    rows.forEach((row, j) => {
      const factor = row[i];
      unit.forEach(
        (entry, k) => (row[k] = j === i ? entry : subtract(row[k], multiply(factor, entry))),
      );
    });
  });
  return rows.map((row) => row[rows.length]);
}

/**
 * What nec2c makes of a structure, for any loads. Its loads are lumped, so exciting each rod in
 * turn gives by superposition just what a run with those loads would, thousands of times faster.
 */
export class NecAntenna {
  /** [excited][rod]: amperes at the foot, for 1 V with the others shorted. */
  readonly #currents: Complex[][];
  /** [excited][azimuth], scaled so that |field|² is isotropic power. */
  readonly #fields: Complex[][];

  constructor(
    rods: readonly Rod[],
    readonly frequencyMhz: number,
  ) {
    const listing = runNec(
      deckOf(
        rods,
        frequencyMhz,
        rods.flatMap((_, k) => [`EX 0 ${k + 1} 1 0 1 0`, HORIZON]),
      ),
    );
    this.#currents = necTables(listing, 'CURRENTS AND LOCATION').map((table) =>
      rods.map((_, k) => complex(table[k * SEGMENTS][6], table[k * SEGMENTS][7])),
    );
    this.#fields = necTables(listing, 'RADIATION PATTERNS').map((table) =>
      table.map((row) => polar(row[7] / Math.sqrt(29.9792), (row[8] * Math.PI) / 180)),
    );
  }

  /** With 1 V on the feed, each foot has V = −Z·I. */
  respond(loadsOhm: readonly Complex[]): { feedOhm: Complex; gainDbi(azimuthDeg: number): number } {
    const currents = this.#currents;
    const rows = loadsOhm.map((load, k) => [
      ...loadsOhm.map((_, j) =>
        add(complex(j === k ? 1 : 0), multiply(load, currents[j + 1][k + 1])),
      ),
      scale(multiply(load, currents[0][k + 1]), -1),
    ]);
    const volts = [ONE, ...solveLinear(rows)];
    const total = (each: Complex[][], at: number): Complex =>
      volts.reduce((sum, v, k) => add(sum, multiply(v, each[k][at])), complex(0));
    const feedA = total(currents, 0);
    return {
      feedOhm: divide(ONE, feedA),
      gainDbi: (azimuthDeg) => {
        const { re, im } = total(this.#fields, ((Math.round(azimuthDeg) % 360) + 360) % 360);
        return 10 * Math.log10((re * re + im * im) / feedA.re);
      },
    };
  }

  /** The same on the horizon as a port model, so that the best beams on it can be searched for. */
  portModel(): PortModel {
    const size = this.#currents.length;
    const admittance = zeroMatrix(size);
    this.#currents.forEach((row, i) =>
      row.forEach((entry, j) => {
        admittance.re[i * size + j] = (entry.re + this.#currents[j][i].re) / 2;
        admittance.im[i * size + j] = (entry.im + this.#currents[j][i].im) / 2;
      }),
    );
    const impedanceOhm = invertSymmetric(admittance);
    const fieldsAt = (azimuthDeg: number): { vertical: ReturnType<typeof zeroVector> } => {
      const vertical = zeroVector(size);
      for (let at = 0; at < size * size; at++) {
        const ohm = complex(impedanceOhm.re[at], impedanceOhm.im[at]);
        const { re, im } = multiply(ohm, this.#fields[at % size][azimuthDeg]);
        vertical.re[Math.floor(at / size)] += re;
        vertical.im[Math.floor(at / size)] += im;
      }
      return { vertical };
    };
    return {
      frequencyMhz: this.frequencyMhz,
      impedanceOhm,
      lowestElevationDeg: 0,
      cone: () => fieldsAt,
    };
  }
}
