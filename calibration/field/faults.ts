import { indices, roundTo } from '../../common/numbers.js';
import type { Curve } from '../curves/curve.js';
import { Load } from '../curves/load.js';
import type { Elements } from './loads.js';
import { stuckNear } from './priors.js';

export const OPEN_LOAD_OHM = -600;
/** A short, the middle and the top of the bias range, and an open circuit. */
const STUCK_OHM = [3, -20, -45, OPEN_LOAD_OHM];
/** Rod heights blur a stuck reactance by about this much, so a short and 0 V look alike. */
const SHORT_OHM = -14;
const OPEN_OHM = 120;

/** Mistakes at a rod's foot that leave every voltage right, so that no meter and no read-back finds them. */
export const FOOT_SUSPECTS =
  'If the volts are right, suspect a capacitor across the diodes, which shorts them at RF and belongs on ' +
  "the supply's side of the 10 kΩ, or diodes with no DC return, whose anodes must go straight to the ground plate.";

/** Something that may be wrong with the antenna. Elements count from 0. */
export type Suspicion =
  | { readonly kind: 'stuck'; readonly elements: readonly [number]; readonly nearOhm: number }
  | { readonly kind: 'swapped'; readonly elements: readonly [number, number] }
  | { readonly kind: 'reversed'; readonly elements: readonly [] };

export const FAULT_KINDS = ['dead', 'shorted', 'stuck', 'swapped', 'reversed'] as const;

export interface Fault {
  readonly kind: (typeof FAULT_KINDS)[number];
  /** From 1. */
  readonly elements: readonly number[];
  /** The cause, then the fix. */
  readonly message: string;
}

/** Every one further thing that could be wrong, besides those already believed. */
export function suspicions(
  elementCount: number,
  believed: readonly Suspicion[],
  seesDirection: boolean,
): Suspicion[] {
  const stuck = believed.flatMap((one) => (one.kind === 'stuck' ? one.elements : []));
  const moving = indices(elementCount).filter((k) => !stuck.includes(k));
  return [
    ...moving.flatMap((k) =>
      STUCK_OHM.map((nearOhm): Suspicion => ({ kind: 'stuck', elements: [k], nearOhm })),
    ),
    ...moving.flatMap((a) =>
      moving.filter((b) => b > a).map((b): Suspicion => ({ kind: 'swapped', elements: [a, b] })),
    ),
    ...(seesDirection && elementCount > 3 ? [{ kind: 'reversed', elements: [] } as const] : []),
  ];
}

export const keyOf = ({ kind, elements }: Suspicion): string => `${kind} ${elements.join()}`;

export function supposing(sound: Elements, one: Suspicion, frequencyMhz: number): Elements {
  const { priors, lines } = sound;
  switch (one.kind) {
    case 'stuck':
      return { lines, priors: priors.with(one.elements[0], stuckNear(one.nearOhm, frequencyMhz)) };
    case 'swapped': {
      const [a, b] = one.elements;
      return { priors, lines: lines.with(a, lines[b]).with(b, lines[a]) };
    }
    case 'reversed':
      return { priors, lines: lines.map((_, k) => lines[(lines.length - k) % lines.length]) };
  }
}

/** @param lines the bias line of each element, with all that is believed */
export function faultOf(
  one: Suspicion,
  { lines }: Elements,
  curves: readonly Curve[],
  frequencyMhz: number,
): Fault {
  if (one.kind === 'reversed') {
    const message =
      'The elements are wired anticlockwise, or the bearings were. Both must run clockwise ' +
      'seen from above: mend the bearings, the wires or board.channels.';
    return { kind: 'reversed', elements: [], message };
  }
  const elements = one.elements.map((k) => k + 1);
  if (one.kind === 'swapped') {
    const [a, b] = one.elements.map((k) => lines[k] + 1).sort((x, y) => x - y);
    const message =
      `Elements ${a} and ${b} are swapped: each follows the other's bias. ` +
      'Exchange their wires, or their entries in board.channels.';
    return { kind: 'swapped', elements: [a, b], message };
  }
  const ohm = new Load(curves[one.elements[0]], frequencyMhz).reactanceOhm(0);
  const name = `Element ${elements[0]}`;
  if (Math.abs(ohm) > OPEN_OHM) {
    const message = `${name} is dead: its load is an open circuit. Check its diodes and the joint at the rod's foot.`;
    return { kind: 'dead', elements, message };
  }
  if (ohm > SHORT_OHM) {
    const message =
      `${name} is shorted, or its bias line is dead and stays near 0 V, which looks the ` +
      `same. Set a bias with "espar bias", and meter it at the diode. ${FOOT_SUSPECTS}`;
    return { kind: 'shorted', elements, message };
  }
  const message =
    `${name} is dead to its bias: it is stuck near ${roundTo(ohm, 0)} Ω. ` +
    `Check its amplifier and its bias wire. ${FOOT_SUSPECTS}`;
  return { kind: 'stuck', elements, message };
}
