import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../common/errors.js';
import type { Control } from '../../control/control.js';
import { changedConfig, updateConfig } from '../../home/config.js';
import { SOURCE_ROLES } from '../../sources/flags.js';
import { parsePositionSource, type SignalSourceSettings } from '../../sources/settings.js';
import type { SourcesRequest, SourcesView } from '../../tasks/sources/schemas.js';
import { changedRoles, checkPorts, sourcesChange } from '../../tasks/sources/source-settings.js';
import { table } from '../layout.js';
import { examples, given, repeated } from '../options.js';
import type { Session } from '../session.js';
import type { StationFlags } from '../station-options.js';
import { withSignalOption } from '../terminal-bench.js';

interface SourcesFlags extends StationFlags {
  readonly remove?: string[];
  readonly test?: boolean;
}

const position = (text: string): unknown => parsePositionSource(text);

/** A station runs in another folder than this command does. */
function withFullPath(signal: SignalSourceSettings): SignalSourceSettings {
  if (signal.kind === 'pcap') return { ...signal, path: resolve(signal.path) };
  if (signal.kind !== 'command' || !signal.command[0].includes('/')) return signal;
  return { ...signal, command: signal.command.with(0, resolve(signal.command[0])) };
}

function requestOf(flags: SourcesFlags, command: Command): SourcesRequest {
  const { robot, siteSource: site, headingSource: heading, signal, remove = [] } = flags;
  const request: SourcesRequest = given({
    robot,
    site,
    heading,
    signal: signal && withFullPath(signal),
  });
  for (const name of remove) {
    const role = SOURCE_ROLES.find((one) => one === name);
    if (!role) command.error(`error: --remove takes one of: ${SOURCE_ROLES.join(', ')}.`);
    if (request[role]) command.error(`error: either set the ${role} source or remove it.`);
    if (flags.test) command.error('error: give either --test or --remove.');
    request[role] = null;
  }
  return request;
}

const sourceWords = ({ details }: SourcesView): string[] =>
  details.length === 0
    ? ['No source is set.']
    : table(
        details.flatMap(({ role, flag, isStored, status, detail }) => [
          [role, isStored ? flag : `${flag}  (the station's flag; not stored)`],
          ...(status === null ? [] : [['', `${status}. ${detail ?? ''}`]]),
        ]),
        2,
      );

async function store(session: Session, control: Control, request: SourcesRequest): Promise<void> {
  if (session.demonstration) {
    throw new InputError(
      'DEMO',
      'A demonstration keeps its simulated sources. Stop it, and run this again.',
    );
  }
  const { home } = session;
  const change = { sources: sourcesChange(request) };
  await control.changeSettings(
    () =>
      updateConfig(home, () => {
        checkPorts(request, changedConfig(home, change).sources);
        return change;
      }),
    changedRoles(request).map((role) => `sources.${role}` as const),
  );
}

async function test(session: Session, control: Control, request: SourcesRequest): Promise<void> {
  const result = await control.testSources(request);
  const rows = result.tests.map(({ ok, role, detail }) => [ok ? 'ok' : 'FAIL', role, detail]);
  session.print(result, () => (rows.length > 0 ? table(rows, 3) : 'No source is set.'));
  if (result.tests.some(({ ok }) => !ok)) process.exitCode = 3;
}

export function addSources(program: Command, session: Session): void {
  const command = program
    .command('sources')
    .description('show, test, store or remove the sources of position and signal')
    .option('--robot <source>', "the robot's position, written as for serve", position)
    .option('--site, --site-source <source>', "the antenna's own position and heading", position)
    .option('--heading, --heading-source <source>', 'its heading alone', position);
  withSignalOption(command)
    .option('--remove <role>', `${SOURCE_ROLES.join(', ')}; may be repeated`, repeated(String))
    .option('--test', 'listen to the sources named, or else to those in force, and store nothing')
    .addHelpText(
      'after',
      examples(
        'espar sources',
        'espar sources --test --robot mavlink+udp://0.0.0.0:14551',
        'espar sources --robot mavlink+udp://0.0.0.0:14551 --signal iw:wlan1',
        'espar sources --remove signal',
      ) + '\nA running station takes a change up at once, in place of its own flag.',
    )
    .action(async (flags: SourcesFlags) => {
      const request = requestOf(flags, command);
      const control = await session.control();
      if (flags.test) return test(session, control, request);
      const isChanged = changedRoles(request).length > 0;
      if (isChanged) await store(session, control, request);
      const view = await control.sources();
      const next = isChanged ? await session.nextStepWords() : [];
      session.print(view, () => [...sourceWords(view), ...next]);
    });
}
