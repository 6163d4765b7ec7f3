import { Argument, type Command } from 'commander';
import { readText } from '../../../common/files.js';
import { modeSchema, type Mode } from '../../home/last-state.js';
import { figureText } from '../../plots/terminal.js';
import type { StationRecord } from '../../tasks/locate/record.js';
import type { Located } from '../../tasks/locate/scanning.js';
import { calibrationWords, SIMULATED_NOTICE } from '../beam-words.js';
import { interruptibly } from '../interrupt.js';
import { facts, fixed } from '../layout.js';
import {
  examples,
  SVG_HELP,
  wholeIn,
  withAntennaOptions,
  withPlotOptions,
  type AntennaOptions,
  type PlotOptions,
} from '../options.js';
import { progress } from '../progress.js';
import { printReplay, withReplayOptions, type ReplayFlags } from '../replay.js';
import type { Session } from '../session.js';
import { stationWords } from '../station-words.js';
import { withSignalOption, type InstrumentOptions } from '../terminal-bench.js';

interface ScanFlags extends AntennaOptions, InstrumentOptions {
  readonly count?: number;
  readonly svg?: string;
  readonly csv?: string;
}

const locatedWords = ({ bearingDeg, uncertaintyDeg, rival, ...found }: Located): string[] =>
  facts([
    ['Bearing', `${fixed(bearingDeg)}° ± ${fixed(uncertaintyDeg)}°`],
    [
      'Or perhaps',
      rival !== null &&
        `${fixed(rival.bearingDeg, 0)}°, with a chance of ${fixed(100 * rival.probability, 0)}%`,
    ],
    ['Readings', `${found.readingCount}, of which ${found.heardCount} heard the robot`],
    [
      'Level',
      `${fixed(found.levelDbm)} dBm at an isotropic antenna, missed by ${fixed(found.residualDb)} dB`,
    ],
  ]);

export function addTracking(program: Command, session: Session): void {
  program
    .command('mode')
    .description('choose how the running station steers')
    .addArgument(
      new Argument('<mode>', 'auto uses position and signal together').choices(modeSchema.options),
    )
    .addHelpText('after', examples('espar mode auto', 'espar mode signal'))
    .action(async (mode: Mode) => {
      const station = await session.station();
      const state = await station.setMode(mode);
      session.print(state, () => [
        ...stationWords(state, station.url),
        ...(state.simulated ? ['', SIMULATED_NOTICE] : []),
      ]);
    });

  withSignalOption(withAntennaOptions(program.command('scan')))
    .description('sweep the beam round, plot the signal, and say where the robot is')
    .option('--count <n>', 'readings to take (default: 28)', wholeIn(3, 720))
    .option('--svg <file>', SVG_HELP)
    .option('--csv <file>', 'write the readings, as "espar locate" reads them')
    .addHelpText(
      'after',
      examples('espar scan --signal iw:wlan1', 'espar scan --count 56 --csv sweep.csv'),
    )
    .action(async (flags: ScanFlags) => {
      const [{ sweepRound }, { locationFigure, scanCsv, unresponsiveFigure, unresponsiveWarning }] =
        await Promise.all([
          import('../../control/procedures.js'),
          import('../../tasks/locate/scanning.js'),
        ]);
      const control = await session.control(flags);
      const found = await interruptibly((signal) =>
        sweepRound(control, flags, {
          count: flags.count,
          signal,
          onProgress: progress('Sweeping'),
        }),
      );
      const warning = unresponsiveWarning(found);
      const figure = warning ? unresponsiveFigure(found) : locationFigure(found, found.readings);
      if (found.simulated)
        session.note('A rehearsal: the board, the antenna and the robot are simulated.');
      else if (session.setup().config.board.chip === 'simulated') session.note(SIMULATED_NOTICE);
      session.print(found, () => [
        figureText(figure),
        '',
        ...(warning ? [warning] : locatedWords(found)),
      ]);
      if (warning && session.wantsJson) session.note(warning);
      session.saveSvg(flags.svg, figure);
      session.save(flags.csv, () => scanCsv(found));
    });

  withPlotOptions(withAntennaOptions(program.command('locate')))
    .description("find a parked robot's bearing from logged readings")
    .argument('<file>', 'columns frequency_mhz, v1 … v7, rssi_dbm')
    .addHelpText('after', examples('espar locate sweep.csv --plot'))
    .action(async (path: string, flags: AntennaOptions & PlotOptions) => {
      const { locateFromLog, locationFigure } = await import('../../tasks/locate/scanning.js');
      const rig = session.rig(flags);
      const found = locateFromLog(rig, readText(path));
      const figure = locationFigure(found);
      session.saveSvg(flags.svg, figure);
      session.print(found, () => [
        ...session.plot(figure, flags),
        ...locatedWords(found),
        '',
        `By the predicted patterns, ${calibrationWords(rig.basis)}.`,
      ]);
    });

  program
    .command('record')
    .description("save the running station's latest beams, readings and fixes")
    .argument(
      '<file>',
      'JSON for "espar replay"; if it ends in .csv, the readings for "espar locate"',
    )
    .addHelpText('after', examples('espar record drive.json', 'espar record readings.csv'))
    .action(async (path: string) => {
      const station = await session.station();
      const isCsv = /\.csv$/i.test(path);
      const text = await station.record(isCsv);
      session.save(path, () => text);
      const entryCount = isCsv
        ? text.split('\n').length - 2
        : (JSON.parse(text) as StationRecord).entries.length;
      session.print({ path, entryCount }, () => `${entryCount} entries.`);
    });

  withReplayOptions(program.command('replay'))
    .description(
      'run a record through the tracker again, with the present calibration and settings',
    )
    .argument('<file>', 'from "espar record"')
    .addHelpText('after', examples('espar replay drive.json --mode signal'))
    .action(async (path: string, flags: ReplayFlags) => {
      const { replayRecord } = await import('../../tasks/locate/replay.js');
      printReplay(session, replayRecord(session.rig(flags), readText(path), flags.mode), flags);
    });
}
