import type { Complex } from '../../../common/complex.js';
import { indices, mean, roundTo } from '../../../common/numbers.js';
import { wavelengthMm } from '../../../common/radio.js';
import { parseInput } from '../../../common/schema.js';
import type { NamedText } from '../../../common/text.js';
import { antennaSchema, type Antenna } from '../../antenna/antenna.js';
import {
  checkStructure,
  offCentreMm,
  spacingMm,
  structureOf,
  type Rod,
} from '../../antenna/structure.js';
import { parseDeck, type DeckWire } from './deck.js';
import { loadsOf, wireAt } from './loads.js';

export interface ImportedDeck {
  readonly antenna: Antenna;
  /** For each element, at the deck's frequency. */
  readonly loadsOhm: readonly Complex[];
  /** The tag of each element's wire. */
  readonly tags: readonly number[];
  /** Whatever was assumed or left out. */
  readonly notes: readonly string[];
}

/** Places this share of a wavelength apart are one: 0.0125 mm at 2400 MHz. */
const SAME_PLACE = 1e-4;
const VOLTAGE_SOURCES = [0, 5];

/** A deck of vertical rods on perfect ground, or of vertical dipoles in free space. */
export function readDeck(file: NamedText): ImportedDeck {
  const deck = parseDeck(file);
  const { wires, hasGround, source, frequencyMhz } = deck;
  const slackMm = SAME_PLACE * wavelengthMm(frequencyMhz);
  const levelMm = hasGround ? 0 : centreMm(wires[0]);
  const placed = wires.map((wire) => rodOf(wire, hasGround, levelMm, slackMm));
  const gaps = wires.map((wire) => gapOf(wire, hasGround));
  if (!VOLTAGE_SOURCES.includes(source.number(0))) {
    source.refuse('is not a voltage source. Use EX 0.');
  }
  const driven = wireAt(source, deck, gaps);
  const { loadsOhm, notes } = loadsOf(deck, gaps, driven);

  const feed = placed[driven];
  const rods = placed.map((rod) => ({
    ...rod,
    frontMm: tidy(rod.frontMm - feed.frontMm),
    rightMm: tidy(rod.rightMm - feed.rightMm),
  }));
  const inDeck = indices(wires.length).filter((index) => index !== driven);
  const common = {
    frequencyMhz,
    feedHeightMm: feed.heightMm,
    rodRadiusMm: feed.radiusMm,
    ground: { kind: hasGround ? 'ideal' : 'none' },
  } as const;
  const ring = findRing(common, rods, inDeck, slackMm);
  const order = ring?.order ?? inDeck;
  if (order.some((wire, k) => wire !== inDeck[k])) {
    notes.push('The elements are renumbered, clockwise from the one on the x axis.');
  }
  const elements = ring ? { ring: ring.ring } : { rods: order.map((wire) => rods[wire]) };
  checkStructure(structureOf({ ...common, ...elements }), frequencyMhz, file.name);
  return {
    antenna: parseInput(antennaSchema, { ...common, ...elements }, file.name),
    loadsOhm: order.map((wire) => loadsOhm[wire]),
    tags: order.map((wire) => wires[wire].tag),
    notes: [...deck.notes, ...notes],
  };
}

/** Drops what binary fractions add to a length. */
const tidy = (lengthMm: number): number => roundTo(lengthMm, 6);

const centreMm = ({ sizesMm }: DeckWire): number => (sizesMm[2] + sizesMm[5]) / 2;

function rodOf(wire: DeckWire, hasGround: boolean, levelMm: number, slackMm: number): Rod {
  const [x, y, z, otherX, otherY, otherZ, radiusMm] = wire.sizesMm;
  if (!(Math.hypot(x - otherX, y - otherY) <= slackMm)) {
    wire.card.refuse('is not vertical. Give both its ends the same x and y.');
  }
  const offMm = (hasGround ? Math.min(z, otherZ) : centreMm(wire)) - levelMm;
  if (!(Math.abs(offMm) <= slackMm)) {
    wire.card.refuse(
      hasGround
        ? 'does not stand on the ground. Give each rod one wire, from z = 0 upward.'
        : 'is not level with the first. In free space, centre every dipole at one height.',
    );
  }
  const heightMm = Math.abs(z - otherZ) / (hasGround ? 1 : 2);
  return { frontMm: x, rightMm: -y, heightMm: tidy(heightMm), radiusMm: tidy(radiusMm) };
}

/** A dipole with an even count has no centre segment, and so gets half a one that no card can name. */
function gapOf({ sizesMm, segments }: DeckWire, hasGround: boolean): number {
  if (!hasGround) return (segments + 1) / 2;
  return sizesMm[2] < sizesMm[5] ? 1 : segments;
}

/** The ring that these wires stand on, if they do, and which of them is each element. */
function findRing(
  common: Antenna,
  rods: readonly Rod[],
  wires: readonly number[],
  slackMm: number,
): { ring: NonNullable<Antenna['ring']>; order: number[] } | undefined {
  if (wires.length < 2) return undefined;
  const radiusMm = Number(mean(wires.map((wire) => offCentreMm(rods[wire]))).toPrecision(5));
  const even = { count: wires.length, radiusMm, heightMm: 0 };
  const order = structureOf({ ...common, ring: even })
    .rods.slice(1)
    .flatMap((place) => wires.find((wire) => spacingMm(rods[wire], place) <= slackMm) ?? []);
  const isAlike = order.every((wire) => rods[wire].radiusMm === common.rodRadiusMm);
  if (new Set(order).size < wires.length || !isAlike) return undefined;
  const heightsMm = order.map((wire) => rods[wire].heightMm);
  const heightMm = new Set(heightsMm).size === 1 ? heightsMm[0] : heightsMm;
  return { ring: { ...even, heightMm }, order };
}
