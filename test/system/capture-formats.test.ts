import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { indices, median } from '../../common/numbers.js';
import { CaptureReader } from '../../src/sources/capture/capture-reader.js';
import { tcpdumpArguments } from '../../src/sources/capture/tcpdump-input.js';
import { anyFrame } from '../support/any-frame.js';
import { captureOf, FORMS, type Sent } from '../support/captures.js';
import { Espar, scratchFolder } from '../support/program.js';
import { tool } from '../support/tools.js';

const SENT = fc.sample(anyFrame, 500);
const FIELDS = [
  'frame.time_epoch',
  'wlan.ta',
  'radiotap.dbm_antsignal',
  'radiotap.dbm_antnoise',
  'radiotap.antenna',
  'radiotap.flags.badfcs',
  'radiotap.rxflags.badplcp',
];

const output = (program: string, args: string[]) =>
  execFileSync(tool(program, program), args, { stdio: ['ignore', 'pipe', 'ignore'] });

function stored(bytes: Buffer) {
  const path = join(scratchFolder(), 'frames');
  writeFileSync(path, bytes);
  return path;
}

function byTshark(path: string) {
  const args = ['-n', '-r', path, '-T', 'fields', ...FIELDS.flatMap((field) => ['-e', field])];
  const numbers = (list: string) => (list ? list.split(',').map(Number) : []);
  const lines = output('tshark', args).toString().trimEnd().split('\n');
  return lines.map((line) => {
    const [timeS, transmitter, levels, noise, antennas, ...faults] = line.split('\t');
    const [levelDbm, ...chainsDbm] = numbers(levels);
    return {
      stampMs: expect.closeTo(1000 * Number(timeS), 2),
      transmitter: transmitter || undefined,
      levelDbm,
      noiseDbm: numbers(noise).at(0),
      chainsDbm: new Map(numbers(antennas).map((chain, n) => [chain, chainsDbm[n]])),
      isCorrupt: faults.some((flag) => flag === '1' || flag === 'True'),
    };
  });
}

it.each(Object.entries(FORMS))('reads every frame of %s as tshark does', (_, form) => {
  const bytes = captureOf(SENT, form);
  const frames = new CaptureReader().read(bytes);
  expect(frames).toHaveLength(SENT.length);
  expect(frames).toMatchObject(byTshark(stored(bytes)));
});

it("reads the pcapng that tshark writes, and the pcap of tcpdump with the station's flags", () => {
  const path = stored(captureOf(SENT));
  // A file stands in for the interface.
  const flags = tcpdumpArguments(path).map((word) => (word === '-i' ? '-r' : word));
  const frames = byTshark(path);
  for (const bytes of [output('tshark', ['-r', path, '-w', '-']), output('tcpdump', flags)])
    expect(new CaptureReader().read(bytes)).toMatchObject(frames);
});

it('gives a cut frame the airtime that tshark does, within two symbols, at every rate', () => {
  const [dsss, ofdm] = [0xa0, 0xc0].map((flags) => [0x6c, 0x09, flags, 0]);
  const rates: Sent['values'][] = [
    ...[2, 4, 11, 22].map((rate) => ({ rate: [rate], channel: dsss })),
    ...[12, 18, 24, 36, 48, 72, 96, 108].map((rate) => ({ rate: [rate], channel: ofdm })),
    ...[0, 1, 4, 5, 8].flatMap((flags) => indices(24).map((n) => ({ mcs: [0x7f, flags, n] }))),
    ...[0, 1, 4].flatMap((width) =>
      indices(9).map((n) => ({ vht: [0x45, 0, 0, width, 16 * n + 1] })),
    ),
  ];
  const bytes = captureOf(
    rates.map((values) => ({ stampMs: 0, values, flags: 0x10, cutBytes: 1400 })),
  );
  const args = ['-r', stored(bytes), '-T', 'fields', '-e', 'wlan_radio.duration'];
  const durationsUs = output('tshark', args).toString().trimEnd().split('\n').map(Number);
  // At 40 MHz, tshark's durations are those of 104 subcarriers, where HT has 108.
  const allowedUs = (n: number) =>
    Math.max(8.5, (rates[n]?.mcs?.[1] ?? 0) & 1 ? 0.04 * durationsUs[n] : 0);
  const errorsUs = new CaptureReader()
    .read(bytes)
    .map(({ airtimeS }, n) => Math.abs(1e6 * airtimeS - durationsUs[n]) - allowedUs(n));
  expect(errorsUs).toHaveLength(rates.length);
  expect(Math.max(...errorsUs)).toBeLessThan(0);
});

it('surveys the transmitters that tshark finds', async () => {
  const path = stored(captureOf(SENT));
  const sound = byTshark(path).filter((one) => one.transmitter && one.levelDbm && !one.isCorrupt);
  const transmitters = [...new Set(sound.map((one) => one.transmitter))].map((address) => {
    const levels = sound.filter((one) => one.transmitter === address).map((one) => one.levelDbm);
    return { address, frames: levels.length, medianDbm: median(levels) };
  });
  expect(transmitters).toHaveLength(3);
  expect(await new Espar().json(`survey --file ${path}`)).toEqual({
    transmitters: transmitters.sort((a, b) => b.frames - a.frames),
  });
});
