import type { Complex } from '../../../common/complex.js';
import { InputError } from '../../../common/errors.js';
import { roundTo } from '../../../common/numbers.js';
import { wavelengthMm } from '../../../common/radio.js';
import { checkStructure, type Rod, type Structure } from '../../antenna/structure.js';
import { wireGrid, type Place, type Wire } from './wire-grid.js';

export interface DeckOptions {
  /** One for each element; the rods are shorted if these are left out. */
  readonly loadsOhm?: readonly Complex[];
  readonly comments?: readonly string[];
  /** The size of a cell in the grid that stands for a disc. By default a sixteenth of a wavelength. */
  readonly gridMm?: number;
}

export const GRID_WARNING =
  'The disc is a wire grid, which NEC-2 models only roughly: expect the gain 1 to 3 dB low, ' +
  'the back lobe several dB off and the feed up to 10 ohm off. Design no match from this deck.';

/** The lowest segment is then the gap of the onboard solver. */
const ROD_SEGMENTS = 7;
const SEGMENTS_PER_WAVELENGTH = 12;
const CELLS_PER_WAVELENGTH = 16;
/** NEC-2 reads 80 columns. */
const COMMENT_COLUMNS = 76;

/**
 * A NEC-2 deck in metres: one GW card a rod, the driven rod first, with tag k + 1 for element k.
 * x points to the front mark and y to the left, so φ = −azimuth. The feed is bare.
 */
export function writeDeck(
  structure: Structure,
  frequencyMhz: number,
  { loadsOhm, comments = [], gridMm }: DeckOptions = {},
): string {
  checkStructure(structure, frequencyMhz);
  const { rods, ground } = structure;
  if (loadsOhm && loadsOhm.length !== rods.length - 1) {
    throw new InputError(
      'LOAD_COUNT',
      `The deck has ${rods.length - 1} elements, but ${loadsOhm.length} loads were given. ` +
        'Give one for each element, starting with element 1.',
    );
  }
  const lambdaMm = wavelengthMm(frequencyMhz);
  const isDipole = ground.kind === 'none';
  const wires = rods.map((rod) => wireOf(rod, lambdaMm, isDipole));
  const grid =
    ground.kind === 'disc' ? wireGrid(ground, rods, gridMm ?? lambdaMm / CELLS_PER_WAVELENGTH) : [];
  const gapOf = (k: number): number => (isDipole ? (wires[k].segments + 1) / 2 : 1);
  const loads = (loadsOhm ?? []).flatMap(({ re, im }, element) => {
    const gap = gapOf(element + 1);
    const isShort = re === 0 && im === 0;
    return isShort ? [] : [`LD 4 ${element + 2} ${gap} ${gap} ${figure(re)} ${figure(im)}`];
  });
  const notes = [
    ...comments,
    'Tag 1 is the driven rod and tag k+1 is element k. Phi is minus the azimuth.',
    ...(ground.kind === 'disc' ? [GRID_WARNING] : []),
  ];
  return [
    ...notes.flatMap(commentCards),
    'CE',
    ...[...wires, ...grid].map((wire, i) => wireCard(wire, i + 1, lambdaMm)),
    ...(ground.kind === 'ideal' ? ['GE 1', 'GN 1'] : ['GE 0']),
    'EK',
    ...loads,
    `EX 0 1 ${gapOf(0)} 0 1 0`,
    `FR 0 1 0 0 ${figure(frequencyMhz)} 0`,
    'RP 0 1 360 1000 90 0 0 1',
    'EN',
    '',
  ].join('\n');
}

function wireOf(rod: Rod, lambdaMm: number, isDipole: boolean): Wire {
  const { frontMm, rightMm, heightMm, radiusMm } = rod;
  const count = Math.max(ROD_SEGMENTS, Math.ceil((SEGMENTS_PER_WAVELENGTH * heightMm) / lambdaMm));
  return {
    from: { frontMm, rightMm, upMm: isDipole ? -heightMm : 0 },
    to: { frontMm, rightMm, upMm: heightMm },
    radiusMm,
    segments: isDipole ? 2 * count - 1 : count,
  };
}

/** Places are given to a hundred-thousandth of a wavelength or better, which fits 80 columns. */
function wireCard({ from, to, radiusMm, segments }: Wire, tag: number, lambdaMm: number): string {
  const decimals = 8 - Math.floor(Math.log10(lambdaMm));
  const metres = ({ frontMm, rightMm, upMm }: Place): string =>
    [frontMm, -rightMm, upMm].map((mm) => figure(roundTo(mm / 1000, decimals))).join(' ');
  const radiusM = Number((radiusMm / 1000).toPrecision(4));
  return `GW ${tag} ${segments} ${metres(from)} ${metres(to)} ${figure(radiusM)}`;
}

const figure = (value: number): string => String(Number(value.toPrecision(8))).toUpperCase();

/** Printable ASCII only, wrapped, so that no text can start a card of its own. */
function commentCards(comment: string): string[] {
  const plain = comment.replace(/\s+/g, ' ').replace(/[^ -~]/gu, '?');
  const lines = plain.match(
    new RegExp(`\\S.{0,${COMMENT_COLUMNS - 1}}(?= |$)|\\S{${COMMENT_COLUMNS}}`, 'g'),
  );
  return (lines ?? []).map((line) => `CM ${line.trimEnd()}`);
}
