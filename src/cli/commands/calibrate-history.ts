import type { Command } from 'commander';
import { foundHeadingOf } from '../../home/found-heading.js';
import type { HistoryEntry } from '../../tasks/calibrate/schemas.js';
import { gainWords, residualWords } from '../calibration-words.js';
import { facts, fixed, table } from '../layout.js';
import {
  examples,
  wholeIn,
  withAntennaOptions,
  withPlotOptions,
  type AntennaOptions,
  type PlotOptions,
} from '../options.js';
import type { Session } from '../session.js';

const history = (): Promise<typeof import('../../tasks/calibrate/history.js')> =>
  import('../../tasks/calibrate/history.js');

const calibrationId = (text: string): number => (text === 'nominal' ? 0 : wholeIn(0, 1e9)(text));

const entryCells = (entry: HistoryEntry): (string | number)[] => [
  entry.isActive ? 'active' : '',
  entry.id,
  entry.date?.slice(0, 16).replace('T', ' ') ?? 'unreadable',
  `${entry.method ?? ''}${entry.simulated ? ', simulated' : ''}`,
  entry.readingCount ?? '',
  entry.method && entry.residual !== null ? residualWords(entry.method, entry.residual) : '',
  entry.note ?? entry.source ?? '',
];

export function addCalibrateHistory(group: Command, session: Session): void {
  withAntennaOptions(group.command('list'))
    .description('list the stored calibrations')
    .addHelpText('after', examples('espar calibrate list'))
    .action(async (options: AntennaOptions) => {
      const calibrations = (await history()).listCalibrations(session.setup(options));
      const header = ['', 'No.', 'Date, UTC', 'Method', 'Readings', 'Residual', 'Note or source'];
      session.print({ calibrations }, () =>
        calibrations.length > 0
          ? table([header, ...calibrations.map(entryCells)], header.length)
          : 'No calibration is stored, so the nominal diode is used.',
      );
      for (const { fault } of calibrations) if (fault) session.note(fault);
    });

  withPlotOptions(withAntennaOptions(group.command('compare')))
    .description('show what changed between two calibrations, and what it is worth')
    .argument(
      '[from]',
      'a number, or "nominal" (default: the one before the active one)',
      calibrationId,
    )
    .argument('[to]', 'the same (default: the active one)', calibrationId)
    .addHelpText(
      'after',
      examples('espar calibrate compare', 'espar calibrate compare nominal 2 --plot'),
    )
    .action(
      async (
        from: number | undefined,
        to: number | undefined,
        options: AntennaOptions & PlotOptions,
      ) => {
        const { figure, ...found } = (await history()).compareCalibrations(
          session.setup(options),
          from,
          to,
        );
        session.saveSvg(options.svg, figure);
        session.print(found, () => [
          ...session.plot(figure, options),
          figure.title,
          '',
          ...table([
            ['Element', 'Largest change, Ω', 'At, V', 'Height change, mm'],
            ...found.elements.map((e) => [
              e.element,
              fixed(e.changeOhm),
              fixed(e.atV),
              fixed(e.heightChangeMm, 2),
            ]),
          ]),
          '',
          ...facts([
            ['With the earlier beams', gainWords(found.gain.before)],
            ['With the later beams', gainWords(found.gain.after)],
          ]),
          '',
          figure.caption,
        ]);
      },
    );

  withAntennaOptions(group.command('rollback'))
    .description('make an earlier calibration active, or any stored one')
    .argument(
      '[number]',
      'from the list, or "nominal" (default: the one before the active one)',
      calibrationId,
    )
    .addHelpText('after', examples('espar calibrate rollback', 'espar calibrate rollback 3'))
    .action(async (asked: number | undefined, options: AntennaOptions) => {
      const { rollBack } = await history();
      const id = await session.changeSettings(() => rollBack(session.setup(options), asked));
      const { config } = session.setup(options);
      const found = foundHeadingOf(config);
      const left = found?.calibration && found.calibration !== id ? found : undefined;
      const heading = {
        headingDeg: config.site.headingDeg,
        headingBeforeDeg: left?.beforeDeg ?? null,
      };
      session.print({ calibration: id || null, ...heading }, () => [
        id === 0
          ? 'No calibration is active: the nominal diode is used.'
          : `Calibration ${id} is active.`,
        left
          ? `The heading stays at the ${fixed(left.headingDeg)}° that calibration ${left.calibration} found. ` +
            `To put back the one from before ${left.simulated ? 'the rehearsals' : 'it'}: espar heading ${fixed(left.beforeDeg)}`
          : `The heading stays at ${fixed(heading.headingDeg)}°.`,
      ]);
    });
}
