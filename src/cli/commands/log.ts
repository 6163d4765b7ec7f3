import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { durationWords } from '../../../common/duration.js';
import type { LogReader, OutingSummary, Span } from '../../tasks/log/reader.js';
import { interruptibly } from '../interrupt.js';
import { fixed, table } from '../layout.js';
import { examples, numberIn } from '../options.js';
import { printReplay, withReplayOptions, type ReplayFlags } from '../replay.js';
import type { Session } from '../session.js';

interface SpanFlags {
  readonly from?: number;
  readonly to?: number;
}

const withPart = (command: Command): Command =>
  command
    .argument('<id>', 'as "espar log list" shows it, or "last"')
    .option('--from <s>', "begin this many seconds after the outing's start", numberIn(0, 1e9))
    .option('--to <s>', 'end this many seconds after it', numberIn(0, 1e9));

const notesOf = ({ demo, simulated, status, keptFromS, fault }: OutingSummary): string =>
  [
    simulated && (demo ? 'demonstration' : 'simulated'),
    status !== 'ended' && (fault ?? status),
    keptFromS > 0 && `kept from ${durationWords(keptFromS)}`,
  ]
    .filter(Boolean)
    .join(', ');

const listWords = (logs: readonly OutingSummary[]): string[] =>
  table([
    ['Id', 'Started, UTC', 'Length', 'Readings', 'Fixes', 'MB'],
    ...logs.map((log) => [
      log.id,
      log.startedAt?.slice(0, 16).replace('T', ' ') ?? '',
      durationWords(log.durationS),
      log.readingCount,
      log.fixCount,
      fixed(log.sizeBytes / 1e6, 2),
    ]),
  ]).map((line, n) => (n === 0 ? line : `${line}  ${notesOf(logs[n - 1])}`.trimEnd()));

export function addLog(program: Command, session: Session): void {
  const group = program
    .command('log')
    .description('list, export and replay the logs of past outings')
    .hook('preAction', () => session.findDemonstration())
    .addHelpText('after', examples('espar log list', 'espar log export last --output day.mcap'));

  async function opened(id: string, { from, to }: SpanFlags): Promise<[LogReader, Span]> {
    const { checkSpan, openLog } = await import('../../tasks/log/reader.js');
    const [log, span] = [await openLog(session.home, id), { fromS: from, toS: to }];
    checkSpan(log, span);
    return [log, span];
  }
  const tellGaps = ({ gaps }: LogReader): void =>
    gaps.forEach(({ message }) => session.note(message));

  group
    .command('list')
    .description('list the logged outings, oldest first')
    .addHelpText('after', examples('espar log list'))
    .action(async () => {
      const { listLogs } = await import('../../tasks/log/reader.js');
      const logs = await listLogs(session.home);
      session.print({ logs }, () =>
        logs.length > 0
          ? listWords(logs)
          : 'No outing has been logged. "espar serve" logs one each time it runs.',
      );
    });

  withPart(group.command('export'))
    .description('write an outing as CSV, a row for each reading, or as MCAP for Foxglove')
    .requiredOption('-o, --output <file>', 'ending in .csv or .mcap')
    .option('--force', 'replace the file if it exists')
    .addHelpText(
      'after',
      examples('espar log export last -o day.mcap', 'espar log export 7 -o part.csv --from 600'),
    )
    .action(async (id: string, flags: SpanFlags & { output: string; force?: boolean }) => {
      const { exportLog, formatOf } = await import('../../tasks/log/export.js');
      const { output: path, force: mayReplace } = flags;
      const format = formatOf(path);
      const [log, span] = await opened(id, flags);
      await interruptibly((signal) => exportLog(log, path, { ...span, mayReplace, signal }));
      tellGaps(log);
      const { summary, gaps } = log;
      const { simulated } = summary;
      session.print(
        { id: summary.id, path, format, sizeBytes: statSync(path).size, simulated, gaps },
        () => `Wrote log ${summary.id}${simulated ? ', which is simulated,' : ''} to ${path}`,
      );
    });

  withReplayOptions(withPart(group.command('replay')))
    .description(
      'run an outing through the tracker again, with the present calibration and settings',
    )
    .addHelpText('after', examples('espar log replay last --mode signal'))
    .action(async (id: string, flags: SpanFlags & ReplayFlags) => {
      const { replayLog } = await import('../../tasks/log/replay.js');
      const [log, span] = await opened(id, flags);
      const replay = await replayLog(session.rig(flags), log, flags.mode, span);
      tellGaps(log);
      const { id: number, simulated } = log.summary;
      printReplay(session, replay, flags, { id: number, simulated, gaps: log.gaps });
    });
}
