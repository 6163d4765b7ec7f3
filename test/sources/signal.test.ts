import { once } from 'node:events';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../common/clock.js';
import { HardwareError } from '../../common/errors.js';
import { parseSignalSource } from '../../src/sources/settings.js';
import { parseStations } from '../../src/sources/signal/iw.js';
import {
  openSignalSource,
  type SignalSurroundings,
} from '../../src/sources/signal/open-signal-source.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { Broadcaster } from '../support/loopback.js';
import { eventually } from './rig.js';

const ROBOT = '02:00:00:ab:cd:ef';
const LAPTOP = '02:00:00:00:00:01';

const fault = (code: string, words: RegExp) =>
  expect.objectContaining({ name: 'HardwareError', code, message: expect.stringMatching(words) });
const printed = (stdout: string) => ({ exitStatus: 0, stdout, stderr: '' });
const refused = (stderr: string) => ({ exitStatus: 237, stdout: '', stderr });

/** Gives each value once, and then the last for ever. */
const inTurn =
  <T>(...values: T[]) =>
  () =>
    values.length > 1 ? values.shift()! : values[0];

/** One reading on a manual clock: the level, or the error. */
async function outcomeOf(text: string, host: Partial<SignalSurroundings>) {
  const clock = new ManualClock();
  const source = openSignalSource(parseSignalSource(text), {
    clock,
    readText: async () => '',
    ...host,
  });
  const outcome = source.read().catch((error) => error);
  await clock.advance(10_000);
  expect(clock.sleepers.size).toBe(0);
  return outcome;
}

describe('iw', () => {
  const station = (packets: number, level: number | string, address = ROBOT) =>
    `Station ${address} (on wlan1)\n\tinactive time:\t4 ms\n\trx packets:\t${packets}\n` +
    `\tlast ack signal:-31 dBm\n\tsignal avg:\t-33 dBm\n\tsignal:  \t${level} dBm\n`;
  const link = (level: number, packets?: number) =>
    `Connected to ${ROBOT} (on wlan1)\n\tSSID: field\n` +
    (packets ? `\tRX: 900 bytes (${packets} packets)\n` : '') +
    `\tsignal: ${level} dBm\n`;

  function iw(query: string, ...outputs: string[]) {
    const next = inTurn(...outputs);
    const asked: string[] = [];
    const run = async (command: readonly string[]) => {
      asked.push(command.join(' '));
      return printed(asked.at(-1) === `iw dev wlan1 ${query}` ? next() : '');
    };
    return { run, asked };
  }

  it.each([
    [
      'waits for a new frame',
      [station(7, -50), station(7, -51), station(8, '-61 [-63, -65]')],
      -61,
    ],
    ['takes the same level from a new frame', [station(7, -50), station(8, -50)], -50],
    ['takes a count that starts again', [station(7, -50), '', station(1, -70)], -70],
    ['gives no stale level', [station(7, -50)], undefined],
    ['gives no stale level after an empty answer', ['', station(7, -50)], undefined],
    ['takes 0 for no reading', [station(7, -50), station(8, 0)], undefined],
    ['hears nothing from no station', [''], undefined],
  ])('%s', async (_, dumps, levelDbm) => {
    expect(await outcomeOf('iw:wlan1', iw('station dump', ...dumps))).toBe(levelDbm);
  });

  it.each([
    [0, '-57 [-62, -59]', -62],
    [1, '-57 [-62, -59]', -59],
    [1, '-57 [-57, 0]', undefined],
    [2, '-57 [-62, -59]', fault('SIGNAL_CHAIN', /chain 2, only for 0, 1/)],
    [0, '-57', fault('SIGNAL_CHAIN', /Leave the chain out/)],
  ])('reads chain %d of %s', async (chain, level, expected) => {
    const host = iw('station dump', station(7, level), station(8, level));
    expect(await outcomeOf(`iw:wlan1?chain=${chain}`, host)).toEqual(expected);
  });

  it('reads only the peer, and asks for one among several', async () => {
    const dumps = [1, 1, 2].map((n, i) => station(i, -30, LAPTOP) + station(n, -70 - i));
    const withPeer = `iw:wlan1?peer=${ROBOT.toUpperCase()}`;
    expect(await outcomeOf(withPeer, iw('station dump', ...dumps))).toBe(-72);
    expect(await outcomeOf('iw:wlan1', iw('station dump', ...dumps))).toEqual(
      fault('SIGNAL_PEER', new RegExp(`${LAPTOP}, ${ROBOT}`)),
    );
  });

  it.each([
    [`station get ${ROBOT}`, [station(1, -50), station(2, -60)], 3],
    ['link', [link(-50, 1), link(-60, 2)], 4],
    ['link', [link(-50), link(-50), link(-60)], 5],
  ])('falls back to %s, and keeps to it', async (query, outputs, runs) => {
    const host = iw(query, ...outputs);
    expect(await outcomeOf(`iw:wlan1?peer=${ROBOT}`, host)).toBe(-60);
    expect(host.asked).toHaveLength(runs);
  });

  it.each([
    ['command failed: No such device (-19)', fault('SIGNAL_INTERFACE', /wlan1.*iw dev/)],
    ['command failed: Network is down (-100)', fault('SIGNAL_IW', /Network is down/)],
  ])('explains "%s"', async (words, expected) => {
    expect(await outcomeOf('iw:wlan1', { run: async () => refused(words) })).toEqual(expected);
  });

  it.each([
    ['no line for it', (packets: number) => station(packets, 0).replace(/\tsignal: .*\n/, '')],
    ['0 dBm', (packets: number) => station(packets, 0)],
  ])('blames the driver for a level with %s', async (_, dump) => {
    expect(await outcomeOf('iw:wlan1', iw('station dump', dump(7), dump(8)))).toEqual(
      fault('SIGNAL_NO_LEVEL', /driver of wlan1 gives no level/),
    );
  });

  it.each([
    [`?peer=${LAPTOP}`, station(7, -50), new RegExp(`${LAPTOP} is not connected.*: ${ROBOT}\\.`)],
    ['', '', /nothing is connected to wlan1/],
    ['', station(7, -50), /connected, but no new frame/],
    ['?chain=1', station(7, '-57 [-57, 0]'), /no level for chain 1/],
  ])('says why iw:wlan1%s hears nothing', async (query, dump, words) => {
    const clock = new ManualClock();
    const host = { clock, readText: async () => '', ...iw('station dump', dump) };
    const source = openSignalSource(parseSignalSource(`iw:wlan1${query}`), host);
    expect(await clock.finished(source.read())).toBeUndefined();
    expect(source.unheard).toMatch(words);
  });

  it.each(['', `?peer=${ROBOT}`, `?peer=${LAPTOP}`])(
    'reads a Wi-Fi 7 link with "%s"',
    async (query) => {
      const mld = (level: number, packets: number) =>
        `Connected to ${ROBOT} (on wlan1)\n\tSSID: field\n\tLink 0 BSSID ${LAPTOP}\n\t\tfreq: 2412.0\n` +
        `MLD ${ROBOT} stats:\n\tRX: 900 bytes (${packets} packets)\n\tsignal: ${level} dBm\n`;
      expect(await outcomeOf(`iw:wlan1${query}`, iw('link', mld(-50, 1), mld(-58, 2)))).toBe(-58);
    },
  );

  it('says how to install iw', async () => {
    const run = () => Promise.reject(Object.assign(new Error('spawn iw'), { code: 'ENOENT' }));
    expect(await outcomeOf('iw:wlan1', { run })).toEqual(fault('SIGNAL_PROGRAM', /apt install iw/));
  });

  it('stops an iw that hangs', async () => {
    const signals: AbortSignal[] = [];
    const run = (_: unknown, signal: AbortSignal) => new Promise<never>(() => signals.push(signal));
    expect(await outcomeOf('iw:wlan1', { run })).toEqual(fault('SIGNAL_STUCK', /over 2 s/));
    expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
  });

  it('finds a station whatever text is around it', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), fc.string(), (before, after) => {
        expect(parseStations(`${before}\n${station(3, -44)}${after}`)).toEqual([
          { address: ROBOT, levelDbm: -44, packets: '3' },
        ]);
      }),
    );
  });
});

describe('/proc/net/wireless', () => {
  function kernel(packets: number[], levels: (string | undefined)[], type = 'wlan') {
    const [nextCount, nextLevel] = [inTurn(...packets), inTurn(...levels)];
    const row = (level?: string) => (level ? ` wlan0: 0000   50.  ${level}  -256   0 0 0\n` : '');
    const files: Record<string, () => string> = {
      '/proc/net/dev': () => `Inter-| Receive\n xwlan0: 1 1 0\n wlan0:9000 ${nextCount()} 0 0\n`,
      '/proc/net/wireless': () => `Inter-| sta-|\n face | tus |\n${row(nextLevel())}`,
      '/sys/class/net/wlan0/uevent': () => `DEVTYPE=${type}\n`,
    };
    return { readText: async (path: string) => files[path]() };
  }

  it.each([
    ['takes a level once a packet has come', [5, 5, 6], ['-60.'], -60],
    ['takes a level that has changed', [5], ['-60.', '-60.', '-64.'], -64],
    ['gives no stale level', [5], ['-60.'], undefined],
    ['restores a lost sign', [5, 6], ['196.'], -60],
    ['takes 0 and −256 for no reading', [5, 6, 7], ['-60.', '0', '-256'], undefined],
    ['hears nothing while not associated', [5], [undefined], undefined],
    [
      'blames a driver that has packets and no level',
      [5, 6],
      ['0'],
      fault('SIGNAL_NO_LEVEL', /Packets arrive.*no level/),
    ],
    [
      'and one that has no row, as on an access point',
      [5, 6],
      [undefined],
      fault('SIGNAL_NO_LEVEL', /to iw:wlan0/),
    ],
    ['refuses a percentage', [5], ['70.'], fault('SIGNAL_UNIT', /not in dBm/)],
  ])('%s', async (_, packets, levels, expected) => {
    expect(await outcomeOf('proc:wlan0', kernel(packets, levels))).toEqual(expected);
  });

  it('explains an interface that is absent or not Wi-Fi, and a missing table', async () => {
    const missing = fault('SIGNAL_INTERFACE', /no Wi-Fi interface/);
    expect(await outcomeOf('proc:wlan9', kernel([1], ['-60.']))).toEqual(missing);
    expect(await outcomeOf('proc:wlan0', kernel([1], [undefined], 'bridge'))).toEqual(missing);
    const readText = () => Promise.reject(new Error('ENOENT'));
    expect(await outcomeOf('proc:wlan0', { readText })).toEqual(fault('SIGNAL_PROC', /to iw/));
  });
});

describe('a command', () => {
  it.each([
    ['-61\n', -61],
    ['listening\r\n-61,5 dBm\r\n', -61.5],
    ['\n', undefined],
    ['0', undefined],
    ['70', fault('SIGNAL_UNIT', /"70".*negative number/)],
    ['-61 -62 -63', fault('SIGNAL_UNIT', /no level/)],
    ['-61 25', fault('SIGNAL_UNIT', /no level/)],
    ['dBm', fault('SIGNAL_UNIT', /no level/)],
  ])('that prints %j', async (text, expected) => {
    expect(await outcomeOf('command:rssi', { run: async () => printed(text) })).toEqual(expected);
  });

  it('gives the interference that follows the level, for that reading only', async () => {
    const lines = ['-61 -88', '-60', '- -80.5', '0\t-79dBm', '-61 dBm -88 dBm', '-61 -127', ''];
    const run = async () => printed(lines.shift()!);
    const source = openSignalSource(parseSignalSource('command:rssi'), { clock: systemClock, run });
    const read = [];
    while (lines.length > 0) read.push([await source.read(), source.interferenceDbm]);
    expect(read).toEqual([
      [-61, -88],
      [-60, undefined],
      [undefined, -80.5],
      [undefined, -79],
      [-61, -88],
      [-61, undefined],
      [undefined, undefined],
    ]);
  });

  function node(script: string, args: string[] = [], clock = systemClock) {
    const command = [process.execPath, '-e', script, ...args];
    return openSignalSource({ kind: 'command', command, timeoutMs: 60_000 }, { clock });
  }

  it('gets its arguments untouched by a shell', async () => {
    const word = '$(echo a); * "b"';
    expect(await node('console.log(-process.argv[1].length)', [word]).read()).toBe(-word.length);
  });

  it.each([
    ['console.error("no radio"); process.exit(4)', fault('SIGNAL_COMMAND', /status 4.*no radio/)],
    ['setInterval(() => console.log("x".repeat(1e5)))', fault('SIGNAL_FAILED', /over 256 kB/)],
  ])('fails with %s', async (script, expected) => {
    await expect(node(script).read()).rejects.toEqual(expected);
  });

  it('is named when it does not exist', async () => {
    const source = openSignalSource(parseSignalSource('command:./absent'), { clock: systemClock });
    await expect(source.read()).rejects.toEqual(fault('SIGNAL_PROGRAM', /no program \.\/absent/));
  });

  it.each(['deadline', 'abort', 'close'])('is ended with its children by %s', async (way) => {
    // The grandchild holds a connection for as long as it lives.
    const server = await new Broadcaster().start();
    onTestFinished(() => server.stop());
    const inner = `net.connect(${server.port}, '127.0.0.1')`;
    const clock = new ManualClock();
    const source = node(
      'child_process.spawn(process.execPath, ["-e", process.argv[1]])',
      [inner],
      clock,
    );
    const caller = new AbortController();
    const outcome = source.read(caller.signal).catch((error) => error);
    await eventually(() => expect(server.clients.size).toBe(1));
    const hungUp = once([...server.clients][0], 'close');

    if (way === 'deadline') await clock.advance(60_000);
    if (way === 'abort') caller.abort('steered');
    if (way === 'close') await source.close();
    expect(await outcome).toEqual(way === 'abort' ? 'steered' : expect.any(HardwareError));
    await hungUp;
  });
});
