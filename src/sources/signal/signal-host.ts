import type { Clock } from '../../../common/clock.js';
import { within } from '../../../common/deadline.js';
import { HardwareError } from '../../../common/errors.js';
import type { ProgramResult, ProgramRunner } from './run-program.js';

/** The computer, as the signal sources see it. */
export interface SignalHost {
  readonly clock: Clock;
  /** Where the user wrote this source, for messages: a flag, or a key of the configuration. */
  readonly setting: string;
  readonly run: ProgramRunner;
  readonly readText: (path: string) => Promise<string>;
  /** The program that captures from an interface. */
  readonly tcpdump: string;
}

export interface LevelReader {
  /** Takes one reading, under the rules of `SignalSource.read`. */
  (signal: AbortSignal): Promise<number | undefined>;
  /** As `SignalSource.interferenceDbm`. */
  interferenceDbm?: number;
  /** As `SignalSource.unheard`. */
  unheard?: string;
}

export const NOT_HEARD = 'The robot is not heard. Check that it is on, in range and sending.';

/** Drivers say 0 or −256 when they have no level. */
export const isLevelDbm = (value: number): boolean => value < 0 && value >= -150;

/** They say 0 or −127 for a noise that they do not know. */
export const isNoiseDbm = (value: number): boolean => value < 0 && value > -127;

/** Runs a program, and stops it if it is late or `signal` aborts. */
export async function runWithin(
  command: readonly string[],
  { clock, run }: SignalHost,
  deadline: { readonly limitMs: number; readonly fix: string; readonly signal: AbortSignal },
): Promise<ProgramResult> {
  const { limitMs, fix, signal } = deadline;
  const late = (): Error =>
    new HardwareError('SIGNAL_STUCK', `${command[0]} ran for over ${limitMs / 1000} s. ${fix}`);
  const over = new AbortController();
  try {
    return await within(run(command, over.signal), { clock, limitMs, late, signal });
  } finally {
    over.abort();
  }
}

export const missingInterface = (name: string, { setting }: SignalHost): HardwareError =>
  new HardwareError(
    'SIGNAL_INTERFACE',
    `There is no Wi-Fi interface ${name}. Plug the adapter in, ` +
      `or find its name with "iw dev" and change ${setting}.`,
  );

/** @param reported the chains that the radio does give */
export const missingChain = (
  chain: number,
  reported: readonly number[],
  setting: string,
): HardwareError =>
  new HardwareError(
    'SIGNAL_CHAIN',
    reported.length > 0
      ? `The radio gives no level for chain ${chain}, only for ${reported.join(', ')}. Change the chain in ${setting}.`
      : `The radio gives no level for chain ${chain}, nor for any other. Leave the chain out of ${setting}.`,
  );
