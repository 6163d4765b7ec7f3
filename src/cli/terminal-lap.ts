import type { RunRequest } from '../../calibration/procedures/run-plan.js';
import { messageOf } from '../../common/errors.js';
import { calibrateByLap, type LapChoice } from '../control/lap.js';
import { Rig } from '../model/rig.js';
import type { LapView } from '../tasks/calibrate/lap/coverage.js';
import { reportOutcome, type OutcomeOptions } from './calibration-report.js';
import { interruptibly } from './interrupt.js';
import { progress } from './progress.js';
import { withPrompts } from './prompts.js';
import type { Session } from './session.js';

const LOG_EVERY_MS = 2000;
const INTRODUCTION =
  'Each mark is 10° of true bearing, clockwise from north: # is covered, and R is the robot.';
const EARLY_END =
  'It ends by itself after one lap. Where a lap is impossible, press Enter to use the arc that there is.';

function lapLines({
  covered,
  bearingDeg,
  rangeM,
  readingCount,
  advice,
}: LapView): [string, string] {
  const here = bearingDeg === null ? -1 : Math.floor((bearingDeg * covered.length) / 360);
  const marks = covered.map((isCovered, i) => (i === here ? 'R' : isCovered ? '#' : '.'));
  const quarters = ['N', 'E', 'S', 'W'].map(
    (point, q) =>
      `${point} ${marks.slice((q * marks.length) / 4, ((q + 1) * marks.length) / 4).join('')}`,
  );
  const place = bearingDeg === null ? 'no fix' : `${bearingDeg}°, ${rangeM} m`;
  return [`${quarters.join(' ')}  ${place}, ${readingCount} readings`, advice];
}

/** Two lines that are written over on a terminal, and added now and then to a log. */
function lapDisplay(): { show: (view: LapView) => void; leave: () => void } {
  let [nextMs, isShown] = [0, false];
  return {
    show(view) {
      const lines = lapLines(view);
      if (process.stderr.isTTY) {
        const rowCount = lines.reduce(
          (count, { length }) => count + Math.ceil(length / (process.stderr.columns || 80)),
          0,
        );
        // The cursor is left at the top, so that whatever is printed next replaces them.
        process.stderr.write(`\x1b[J${lines.join('\n')}\n\x1b[${rowCount}A`);
        isShown = true;
      } else if (performance.now() >= nextMs) {
        nextMs = performance.now() + LOG_EVERY_MS;
        console.error(lines.join('  '));
      }
    },
    leave() {
      if (isShown) process.stderr.write('\x1b[J');
      isShown = false;
    },
  };
}

/** `espar calibrate run drive`. */
export async function driveAtTerminal(
  session: Session,
  request: RunRequest,
  options: LapChoice & OutcomeOptions & { readonly restart?: boolean },
): Promise<void> {
  const control = await session.control(options);
  // A damaged calibration is named now, not after the lap.
  const { setup } = new Rig(await control.setup());
  const order = { ...request, restart: options.restart, note: options.note };
  const [display, fitting] = [lapDisplay(), progress('Fitting')];
  const tell = (message: string): void => {
    display.leave();
    session.note(message);
  };
  const outcome = await interruptibly((signal) =>
    withPrompts((prompts) =>
      calibrateByLap(control, setup, order, options, {
        signal,
        tell,
        onView(view) {
          session.home.notify(INTRODUCTION);
          display.show(view);
        },
        onFitProgress(done, total) {
          display.leave();
          fitting(done, total);
        },
        onStart(finish) {
          tell(EARLY_END);
          prompts.onEnter(() => void finish().catch((error: unknown) => tell(messageOf(error))));
        },
      }).finally(display.leave),
    ),
  );
  await reportOutcome(session, setup, outcome, options);
}
