import type * as CliProgress from 'cli-progress';
import { lazyPackage } from '../../common/lazy-package.js';
import type { Progress } from '../model/rig.js';
import type { OnRadioProgress, RadioProgress } from '../tasks/radio/radio-checks.js';

const cliProgress = lazyPackage('cli-progress') as () => typeof CliProgress;

const LOG_EVERY_MS = 2000;
const RADIO_EVERY_MS = 10_000;

const RADIO_NOTICE =
  'Testing the radio, so keep the robot parked. A slow radio takes up to three minutes, during ' +
  'which nothing is tracked. Ctrl-C ends the test.';
const RADIO_STEPS: Record<RadioProgress['step'], string> = {
  lag: 'Step 1 of 3, timing how the level lags the beam',
  bearing: 'Step 2 of 3, finding the robot',
  swing: 'Step 3 of 3, comparing opposite beams',
};

/** A bar on a terminal, and a line now and then in a log. Nothing shows until there is progress. */
export function progress(label: string): Progress {
  if (process.stderr.isTTY) return bar(label);
  let nextMs = 0;
  return (done, total) => {
    if (performance.now() < nextMs) return;
    nextMs = performance.now() + LOG_EVERY_MS;
    console.error(`${label}: ${done} of ${total}`);
  };
}

/** A line at each step of the doctor's test and now and then within one. No total is known, so no bar. */
export function radioProgress(note: (line: string) => void): OnRadioProgress {
  let last: { step: RadioProgress['step']; atMs: number } | undefined;
  return ({ step, readingCount }) => {
    const atMs = performance.now();
    if (!last) note(RADIO_NOTICE);
    else if (step === last.step && atMs - last.atMs < RADIO_EVERY_MS) return;
    note(`${RADIO_STEPS[step]}${step === last?.step ? `: ${readingCount} readings so far` : ''}`);
    last = { step, atMs };
  };
}

function bar(label: string): Progress {
  let shown: CliProgress.SingleBar | undefined;
  return (done, total) => {
    if (!shown) {
      const { SingleBar, Presets } = cliProgress();
      const format = `${label} {bar} {value}/{total}`;
      shown = new SingleBar(
        { format, clearOnComplete: true, linewrap: true },
        Presets.shades_classic,
      );
      shown.start(total, done);
    }
    shown.setTotal(total);
    shown.update(done);
    // The bar's own timer would keep a failed command alive.
    (shown as unknown as { timer?: NodeJS.Timeout }).timer?.unref();
    if (done >= total) shown.stop();
  };
}
