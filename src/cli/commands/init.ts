import { isDeepStrictEqual } from 'node:util';
import { InvalidArgumentError, type Command } from 'commander';
import { BOARD_PROFILES } from '../../../boards/profiles.js';
import { VARICAP_PARTS } from '../../../calibration/curves/parts.js';
import { antennaNameOf, chooseAntenna } from '../../home/antenna-file.js';
import { configPath, readConfig } from '../../home/config.js';
import { settingsFrom } from '../../model/setup.js';
import type { Flagged } from '../../station/requests.js';
import { firstRunOf } from '../../tasks/first-run.js';
import { initHome, listBoards, outputsOf, type InitRequest } from '../../tasks/init.js';
import { ratingWarning, varicapSettings, varicapSources } from '../../tasks/varicap.js';
import { facts, table } from '../layout.js';
import {
  bearing,
  examples,
  given,
  number,
  numberIn,
  overridesOf,
  quantity,
  repeated,
  wholeIn,
  withAntennaOptions,
  type AntennaOptions,
} from '../options.js';
import { withPrompts, type Prompts } from '../prompts.js';
import type { Session } from '../session.js';
import { checklistWords } from '../step-words.js';

interface InitOptions extends AntennaOptions {
  readonly board?: string;
  readonly heading?: number;
  readonly bus?: string;
  readonly address?: string[];
  readonly port?: string;
  readonly gain?: number;
  readonly maxVolts?: number;
  readonly diode?: string;
  readonly diodeLeadNh?: number;
  readonly diodeRatingVolts?: number;
  readonly transmitPower?: number;
  readonly cableLoss?: number;
  readonly eirpLimit?: number;
}

export function addInit(program: Command, session: Session): void {
  withAntennaOptions(program.command('init'))
    .description('write the configuration; with no flags, on a terminal, it asks')
    .option('--board <name|file>', 'a profile from "espar boards", or a file that holds one')
    .option('--bus <device>', 'the I²C bus, such as /dev/i2c-1')
    .option('--address <hex>', "the chip's address; repeat for a second chip", repeated(String))
    .option('--port <device>', "the Arduino's serial port (default: search for it)")
    .option('--gain <ratio>', "the amplifier's gain", number)
    .option('--max-volts <volts>', 'a bias limit below 20 V', quantity('V'))
    .option(
      '--diode <part>',
      `the varicap: ${Object.keys(VARICAP_PARTS).join(', ')}, or another with the next two flags`,
    )
    .option(
      '--diode-lead-nh <nh>',
      "one diode's lead inductance, which a pair halves",
      numberIn(0, 20),
    )
    .option(
      '--diode-rating-volts <volts>',
      'the most reverse voltage that it can take',
      numberIn(4, 1000, 'V'),
    )
    .option(
      '--transmit-power <dbm>',
      "the radio's, for warnings on EIRP and harmonics",
      quantity('dBm'),
    )
    .option('--cable-loss <db>', 'between the radio and the antenna', quantity('dB'))
    .option('--eirp-limit <dbm>', 'the limit that applies where you are', quantity('dBm'))
    .option('--heading <deg>', 'the true bearing of the front mark', bearing)
    .addHelpText(
      'after',
      examples(
        'espar init',
        'espar init --board dac7678 --address 0x4A --channel 6',
        'espar init --diode BB857 --transmit-power 12',
        'espar init --antenna my-antenna.json --heading 150',
      ) +
        '\nSettings that are not named stay as they are. A beam that the board holds follows the change; no new board is touched.',
    )
    .action(async (options: InitOptions) => {
      const isAsked =
        Object.keys(options).length === 0 && process.stdin.isTTY && !session.wantsJson;
      const request = isAsked
        ? await withPrompts((prompts) => ask(session, prompts))
        : requestOf(options);
      const named = Object.keys(settingsFrom(request)) as Flagged[];
      const setup = await session.changeSettings(() => initHome(session.home, request), named);
      const { config, frequencyMhz, home } = setup;
      const { board } = config;
      const simulated = board.chip === 'simulated';
      const outputs = outputsOf(board);
      const diodeSources = varicapSources(config);
      const warning = ratingWarning(config);
      if (warning) session.note(warning);
      const firstRun = await (await session.control()).firstRun().catch(() => firstRunOf(setup));
      session.print(
        { path: configPath(home), ...config, frequencyMhz, simulated, outputs, diodeSources },
        () => [
          `Wrote ${configPath(home)}`,
          '',
          ...facts([
            ['Board', simulated ? 'simulated: no hardware is driven' : board.name],
            ['On exit', !simulated && outputs.onExit],
            [
              'Antenna',
              typeof config.antenna === 'string' ? config.antenna : 'copied into the configuration',
            ],
            ['Diodes', config.varicap?.part ?? '1SV291'],
            ['Frequency', `${frequencyMhz} MHz`],
            ['Heading', `${config.site.headingDeg}°`],
          ]),
          '',
          ...diodeSources,
          '',
          simulated ? 'To try it: espar steer 135' : 'To check the board: espar doctor',
          ...checklistWords(firstRun),
        ],
      );
    });

  program
    .command('boards')
    .description('list the board profiles')
    .addHelpText('after', examples('espar boards', 'espar boards --json     each profile in full'))
    .action(() => {
      const boards = listBoards();
      session.print({ boards }, () => [
        ...table(
          [
            ['Profile', 'Settles', 'After exit', ''],
            ...boards.map((b) => [
              b.name,
              `${b.profile.settlingMs} ms`,
              b.holdsAfterExit ? 'holds' : 'lets go',
              b.description,
            ]),
          ],
          4,
        ),
        '',
        'None of these has yet been tried on physical hardware.',
      ]);
    });
}

function requestOf({ heading, address, maxVolts, ...options }: InitOptions): InitRequest {
  const radio = given({
    transmitPowerDbm: options.transmitPower,
    cableLossDb: options.cableLoss,
    eirpLimitDbm: options.eirpLimit,
  });
  return {
    ...options,
    ...overridesOf(options),
    headingDeg: heading,
    addresses: address,
    maxV: maxVolts,
    diodeRatingV: options.diodeRatingVolts,
    ...(Object.keys(radio).length > 0 && { radio }),
  };
}

async function ask(session: Session, prompts: Prompts): Promise<InitRequest> {
  const config = readConfig(session.home);
  const boards = listBoards();
  table(
    boards.map(({ name, description }, i) => [`${i + 1}`, name, description]),
    3,
  ).forEach(session.note);
  const isPlain = isDeepStrictEqual(config.board, BOARD_PROFILES.simulated.profile);
  // Keeping the present board keeps its wiring and its trim.
  const board = await prompts.ask(
    'Board',
    (text) => {
      const chosen = boards.find(({ name }, i) => text === name || text === `${i + 1}`);
      // Naming the plain simulated board shows that it is kept on purpose.
      if (text === config.board.name) return isPlain ? text : undefined;
      if (chosen) return chosen.name;
      throw new InvalidArgumentError('Give a name or a number from the list.');
    },
    config.board.name,
  );
  const presentAntenna = antennaNameOf(config.antenna);
  const antenna = await prompts.ask(
    'Antenna, by name or file',
    (text) => {
      if (text === presentAntenna) return undefined;
      chooseAntenna(text);
      return text;
    },
    presentAntenna,
  );
  const presentPart = config.varicap?.part ?? '1SV291';
  const diode = await prompts.ask(
    `Diodes: ${Object.keys(VARICAP_PARTS).join(', ')}`,
    (text) => {
      if (text === presentPart) return undefined;
      varicapSettings(config, { diode: text });
      return text;
    },
    presentPart,
  );
  const kept = config.frequencyMhz === undefined ? '1' : `keep ${config.frequencyMhz} MHz`;
  const channel = await prompts.ask(
    'Wi-Fi channel',
    (text) => (text === kept ? undefined : wholeIn(1, 14)(text)),
    kept,
  );
  const presentHeading = `${config.site.headingDeg}`;
  const headingDeg = await prompts.ask(
    'True bearing of the front mark',
    (text) => (text === presentHeading ? undefined : bearing(text)),
    presentHeading,
  );
  return { board, antenna, diode, channel, headingDeg };
}
