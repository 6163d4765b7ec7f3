import { codeOf, HardwareError } from '../../../common/errors.js';
import { parseDecimal, printable, quoted } from '../../../common/text.js';
import {
  isLevelDbm,
  isNoiseDbm,
  runWithin,
  type LevelReader,
  type SignalHost,
} from './signal-host.js';

const lastLine = (text: string): string => text.trim().split('\n').at(-1) ?? '';

/** The robot's level, and perhaps the interference. Undefined if the line is anything else. */
function levelsIn(line: string): { rssiDbm?: number; interferenceDbm?: number } | undefined {
  if (line === '') return {};
  const words = line.replace(/(?<=\d)\s*dBm(?=\s|$)/gi, '').split(/\s+/);
  const levels = words.map((word) => (word === '-' ? 0 : parseDecimal(word)));
  if (levels.length > 2 || !levels.every((dbm) => dbm === 0 || isLevelDbm(dbm))) return undefined;
  const [rssiDbm, interferenceDbm = 0] = levels;
  return {
    rssiDbm: rssiDbm === 0 ? undefined : rssiDbm,
    interferenceDbm: isNoiseDbm(interferenceDbm) ? interferenceDbm : undefined,
  };
}

/** Runs the user's program for each reading. That the level is fresh is the program's promise. */
export function commandReader(
  command: readonly string[],
  timeoutMs: number,
  host: SignalHost,
): LevelReader {
  const program = printable(command[0]);
  const fix = `Have it end with no output when nothing is heard, or raise timeoutMs in ${host.setting}.`;
  const explain = (cause: unknown): never => {
    const code = codeOf(cause);
    if (code !== 'ENOENT' && code !== 'EACCES') throw cause;
    throw new HardwareError(
      'SIGNAL_PROGRAM',
      code === 'ENOENT'
        ? `There is no program ${program}. Give its full path in ${host.setting}.`
        : `This user may not run ${program}. Make it executable with "chmod +x".`,
      { cause },
    );
  };

  const read: LevelReader = async (signal) => {
    read.interferenceDbm = undefined;
    const running = runWithin(command, host, { limitMs: timeoutMs, fix, signal });
    const { exitStatus, stdout, stderr } = await running.catch(explain);
    if (exitStatus !== 0) {
      const ending = exitStatus === null ? 'was killed' : `ended with status ${exitStatus}`;
      const words = stderr.trim() && `, saying ${quoted(lastLine(stderr), '"', 120)}`;
      throw new HardwareError('SIGNAL_COMMAND', `${program} ${ending}${words}. Try it by hand.`);
    }
    const line = lastLine(stdout);
    const levels = levelsIn(line);
    if (!levels) {
      throw new HardwareError(
        'SIGNAL_UNIT',
        `${program} printed ${quoted(line)}, which is no level in dBm. ` +
          'Have it print one negative number, such as -61, or nothing if nothing was heard. ' +
          'The interference may follow it, as in "-61 -88".',
      );
    }
    read.interferenceDbm = levels.interferenceDbm;
    return levels.rssiDbm;
  };
  return read;
}
