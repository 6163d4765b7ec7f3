import type { Clock } from '../../common/clock.js';
import type { Cell } from '../../common/csv-writer.js';
import type { Operator, Pose } from './operator.js';
import type { Measure, Step } from './procedures.js';

/** As much of a board as a procedure needs. */
export interface Bias {
  readonly settlingMs: number;
  /** @returns the volts as quantised */
  set(volts: readonly number[]): Promise<number[]>;
}

export interface Run {
  readonly steps: readonly Step[];
  /** How many of them an earlier run has taken. */
  readonly done: number;
  readonly bias: Bias;
  readonly measure: Measure;
  readonly operator: Operator;
  /** Given each row before the next step begins. */
  readonly keep: (cells: Cell[]) => void;
  readonly clock: Clock;
  readonly signal?: AbortSignal;
}

export async function takeReadings(run: Run): Promise<void> {
  const { steps, bias, operator, signal } = run;
  let asked: string | undefined;
  let pose: Pose | undefined;
  for (let n = run.done; n < steps.length; n++) {
    signal?.throwIfAborted();
    if (!pose || JSON.stringify(steps[n].pose) !== asked) {
      asked = JSON.stringify(steps[n].pose);
      pose = await operator.arrange(steps[n].pose);
    }
    const volts = await bias.set(steps[n].volts);
    await run.clock.sleep(bias.settlingMs, signal);
    run.keep(await run.measure(pose, volts));
    operator.progress(n + 1, steps.length);
  }
}
