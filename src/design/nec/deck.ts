import { InputError } from '../../../common/errors.js';
import { MAX_FREQUENCY_MHZ, MIN_FREQUENCY_MHZ } from '../../../common/radio.js';
import type { NamedText } from '../../../common/text.js';
import { MAX_ELEMENTS } from '../../antenna/antenna.js';
import { cardsOf, type Card } from './cards.js';

export interface DeckWire {
  readonly card: Card;
  readonly tag: number;
  readonly segments: number;
  /** x, y and z of one end, the same of the other, and the radius. */
  readonly sizesMm: readonly number[];
}

/** What NEC-2 would make of a deck's cards, before any of it is taken for an antenna. */
export interface Deck {
  readonly wires: readonly DeckWire[];
  readonly hasGround: boolean;
  readonly source: Card;
  readonly loads: readonly Card[];
  readonly frequencyMhz: number;
  readonly notes: readonly string[];
}

const MAX_SEGMENTS = 1000;
/** What NEC-2 uses when there is no FR card. */
const USUAL_MHZ = 299.8;

export function parseDeck(file: NamedText): Deck {
  let wires: DeckWire[] = [];
  let loads: Card[] = [];
  const once: Partial<Record<Card['name'], Card>> = {};
  for (const card of cardsOf(file)) {
    const isGeometry = ['GW', 'GS', 'GE'].includes(card.name);
    if (isGeometry && once.GE) card.refuse('comes after GE, which ends the geometry. Move it up.');
    if (!isGeometry && !once.GE) card.refuse('comes before GE. End the geometry with a GE card.');
    if (card.name === 'GW') wires.push(wireOf(card, wires.length));
    else if (card.name === 'GS') wires = scaled(wires, card);
    else if (card.name === 'LD' && card.number(0) === -1) loads = [];
    else if (card.name === 'LD') loads.push(card);
    else {
      const first = once[card.name];
      if (first) card.refuse(`follows another on line ${first.lineNumber}. Keep one of the two.`);
      once[card.name] = card;
    }
  }
  const lacking = (what: string): never => {
    throw new InputError('NEC_INCOMPLETE', `${file.name} has no ${what}.`);
  };
  if (wires.length === 0) lacking('GW card. Check that it is a NEC-2 deck');
  const notes: string[] = [];
  return {
    wires,
    hasGround: hasGround(once.GE ?? lacking('GE card. Add one after the last wire'), once.GN),
    source: once.EX ?? lacking('EX card. Add a voltage source at the foot of the driven rod'),
    loads,
    frequencyMhz: frequencyOf(once.FR, notes),
    notes,
  };
}

function wireOf(card: Card, earlier: number): DeckWire {
  if (earlier > MAX_ELEMENTS) {
    card.refuse(
      `is one too many: the limit is a driven rod and ${MAX_ELEMENTS} elements. If the rest are ` +
        'a ground grid, remove them, import over GN 1, and give the antenna file a disc.',
    );
  }
  if (card.values.length !== 9) {
    card.refuse(
      `has ${card.values.length} fields. Give nine: tag, segments, x y z, x y z and radius.`,
    );
  }
  const segments = card.whole(1, 'its segments');
  if (segments < 1 || segments > MAX_SEGMENTS) {
    card.refuse(`has ${segments} segments. Give 1 to ${MAX_SEGMENTS}.`);
  }
  if (card.number(8) <= 0) card.refuse('has no radius. Give one above zero.');
  const sizesMm = card.values.slice(2).map((metres) => 1000 * metres);
  return { card, tag: card.whole(0, 'its tag'), segments, sizesMm };
}

/** GS scales the wires above it, and none that follow. */
function scaled(wires: readonly DeckWire[], card: Card): DeckWire[] {
  const factor = card.number(2);
  if (card.number(0) !== 0 || card.number(1) !== 0 || factor <= 0) {
    card.refuse('must scale all wires by a factor above zero. Write it as GS 0 0 0.001.');
  }
  return wires.map((wire) => ({ ...wire, sizesMm: wire.sizesMm.map((mm) => mm * factor) }));
}

function hasGround(end: Card, ground?: Card): boolean {
  const kind = ground?.whole(0, 'its type') ?? -1;
  if (Math.abs(kind) !== 1) {
    ground?.refuse('is not a perfect ground. Use GN 1, or GN -1 for free space.');
  }
  const flag = end.whole(0, 'its ground flag');
  if (kind === 1 && flag !== 1) end.refuse('does not join the rods to the ground. Use GE 1.');
  if (kind === -1 && flag === 1) {
    end.refuse('joins the rods to a ground that is not there. Add GN 1, or use GE 0.');
  }
  return kind === 1;
}

function frequencyOf(card: Card | undefined, notes: string[]): number {
  if (!card) {
    notes.push(`There is no FR card, so the frequency is NEC-2's usual ${USUAL_MHZ} MHz.`);
    return USUAL_MHZ;
  }
  const frequencyMhz = card.number(4);
  if (frequencyMhz < MIN_FREQUENCY_MHZ || frequencyMhz > MAX_FREQUENCY_MHZ) {
    card.refuse(
      `has ${frequencyMhz} MHz in its fifth field. Give ${MIN_FREQUENCY_MHZ} to ${MAX_FREQUENCY_MHZ}.`,
    );
  }
  if (card.number(1) > 1) {
    notes.push(`The deck sweeps; its first frequency, ${frequencyMhz} MHz, is the one taken.`);
  }
  return frequencyMhz;
}
