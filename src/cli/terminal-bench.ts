import type { Command } from 'commander';
import { instructionFor, type Operator } from '../../calibration/procedures/operator.js';
import type { Method } from '../../calibration/procedures/run-plan.js';
import { roundTo } from '../../common/numbers.js';
import type { Control } from '../control/control.js';
import type { Setup } from '../model/setup.js';
import { parseSignalSource, type SignalSourceSettings } from '../sources/settings.js';
import type { Bench } from '../tasks/calibrate/run.js';
import { interruptibly } from './interrupt.js';
import { fixed } from './layout.js';
import { bearing, number, wholeIn } from './options.js';
import { progress } from './progress.js';
import { withPrompts, type Prompts } from './prompts.js';
import type { Session } from './session.js';

const BY_FIX = 'by its fix';

export interface InstrumentOptions {
  readonly port?: string;
  readonly signal?: SignalSourceSettings;
  readonly build?: number;
  readonly yes?: boolean;
}

export const withSignalOption = (command: Command): Command =>
  command.option(
    '--signal <source>',
    'iw:wlan1, proc:wlan0, monitor:mon0?peer=MAC, pcap:PATH?peer=MAC or "command:PROGRAM ARGUMENTS" (default: sources.signal)',
    (text) => parseSignalSource(text),
  );

export const withInstrumentOptions = (command: Command): Command =>
  withSignalOption(command)
    .option('--port <path>', "the analyser's serial port (default: found by its USB id)")
    .option(
      '--build <n>',
      'rehearse on another simulated antenna (default: 1)',
      wholeIn(0, 2 ** 31),
    )
    .option('-y, --yes', 'do not wait at the first step: the analyser or the robot is in place');

/** Runs a live procedure with the operator at this terminal. Ctrl-C ends it cleanly. */
export async function atBench<T>(
  session: Session,
  control: Control,
  setup: Setup,
  options: InstrumentOptions & { readonly method: Method },
  work: (bench: Bench) => Promise<T>,
): Promise<{ result: T; simulated: boolean }> {
  const { chooseKit } = await import('../control/procedures.js');
  const kit = await chooseKit(control, setup, options, options.method === 'link');
  const { simulated } = kit;
  if (simulated)
    session.note('A rehearsal: the board, the antenna and the instrument are simulated.');
  const askBearing = async (
    instruction: string,
    askedDeg: number,
    prompts: Prompts,
  ): Promise<number> => {
    const liveDeg = await control.station?.robotBearingDeg();
    if (liveDeg === undefined)
      return prompts.ask(`${instruction}\nIts bearing`, bearing, String(askedDeg));
    const question = `${instruction}\nIts fixes put it at ${fixed(liveDeg)}° now. Its bearing once parked`;
    for (;;) {
      const typed = await prompts.ask(
        question,
        (text) => (text === BY_FIX ? text : number(text)),
        BY_FIX,
      );
      const bearingDeg = typed === BY_FIX ? await control.station?.robotBearingDeg() : typed;
      if (typed === BY_FIX)
        session.note(
          bearingDeg === undefined
            ? 'Its fixes have stopped. Type the bearing.'
            : `It is parked at ${fixed(bearingDeg)}°.`,
        );
      if (bearingDeg !== undefined) return roundTo(bearingDeg, 2);
    }
  };
  const result = await interruptibly((signal) =>
    withPrompts((prompts) => {
      let report: ReturnType<typeof progress> | undefined;
      let poseCount = 0;
      const operator: Operator = {
        tell: session.note,
        progress: (done, total) => (report ??= progress('Reading'))(done, total),
        async arrange(pose) {
          // A finished bar clears its line for the question.
          if (process.stderr.isTTY) report?.(1, 1);
          report = undefined;
          const instruction = instructionFor(pose);
          // Only the first pose can be ready beforehand.
          if (simulated || (options.yes && poseCount++ === 0 && pose.kind !== 'standard'))
            session.note(instruction);
          else if (pose.kind !== 'robot') await prompts.pause(instruction);
          else {
            const bearingDeg = await askBearing(instruction, pose.bearingDeg, prompts);
            return { ...pose, bearingDeg };
          }
          return pose;
        },
      };
      return control.borrow('espar calibrate', (bias) =>
        work({ setup, bias, instruments: kit.open(bias), operator, signal }),
      );
    }, signal),
  );
  return { result, simulated };
}
