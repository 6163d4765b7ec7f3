import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { captureOf, NEIGHBOUR, pcap, pcapng, ROBOT, type Sent } from '../support/captures.js';
import { Espar } from '../support/program.js';

const HEARD: Partial<Sent>[] = [
  { from: NEIGHBOUR, kind: 'beacon', levelDbm: -80 },
  ...[-50, -90, -53, -52].map((levelDbm) => ({ levelDbm, chainsDbm: [levelDbm, levelDbm - 7] })),
  { levelDbm: -10, hasBadFcs: true },
  { levelDbm: -10, kind: 'ack' },
  {},
];
const FIELD = captureOf(HEARD.map((sent) => ({ stampMs: 0, ...sent })));

it('lists the transmitters of sound frames that have a level, the busiest first', async () => {
  const espar = new Espar();
  const survey = `survey --file ${espar.write('field.pcap', FIELD)}`;
  expect(await espar.json(survey)).toEqual({
    transmitters: [
      { address: ROBOT, frames: 4, medianDbm: -52.5 },
      { address: NEIGHBOUR, frames: 1, medianDbm: -80 },
    ],
  });
  expect(await espar.run(`${survey} --chain 1`)).toMatchObject({
    stdout: expect.stringMatching(/Median dBm\n +02:00:00:ab:cd:ef +4 +-59.5\n$/),
    stderr: '',
  });
});

it('surveys what is left of a capture that is damaged and cut, and says so', async () => {
  const espar = new Espar();
  espar.write('field.pcap', Buffer.from(FIELD.subarray(0, -5)).fill(0xee, 30, 40));
  const { status, stdout, stderr } = await espar.run('survey --file field.pcap --json');
  expect([status, JSON.parse(stdout).transmitters]).toMatchObject([0, [{ frames: 4 }]]);
  expect(stderr).toMatch(/is damaged.*\n.*ends within a frame/);
});

it.each([
  ['no file and no source', '', FIELD, 'SURVEY_NO_SOURCE', /--signal.*--file/],
  ['a chain with no file', ' --chain 1', FIELD, 'SIGNAL_CHAIN', /chain=1/],
  ['a missing file', ' --file absent', FIELD, 'FILE_READ', /absent/],
  ['an empty file', ' --file in', Buffer.alloc(0), 'CAPTURE_FORMAT', /is empty.*tcpdump -w/],
  ['a cut header', ' --file in', FIELD.subarray(0, 10), 'CAPTURE_FORMAT', /tcpdump -w/],
  ['a compressed file', ' --file in', gzipSync(FIELD), 'CAPTURE_FORMAT', /unpack/],
  ['Ethernet', ' --file in', pcap({ linkType: 1 }).header, 'CAPTURE_LINK_TYPE', /monitor mode/],
  ['a missing chain', ' --file in --chain 2', FIELD, 'SIGNAL_CHAIN', /only for 0, 1/],
])('refuses %s', async (_, flags, bytes, code, words) => {
  const espar = new Espar();
  espar.write('in', bytes);
  const { status, stdout } = await espar.run(`survey --json${flags}`);
  expect([status, JSON.parse(stdout).error]).toEqual([
    2,
    { code, message: expect.stringMatching(words) },
  ]);
});

const [RADIO, WIRED] = [pcapng(), pcapng({ linkType: 1 })];
const STEADY = indices(1000).map((stampMs) => ({ stampMs, levelDbm: -50 }));

it.each([
  ['before', [WIRED, RADIO]],
  ['after', [RADIO, WIRED]],
])(
  'surveys the radiotap frames of a file that has a long wired capture %s them',
  async (_, forms) => {
    const espar = new Espar();
    espar.write('in', Buffer.concat(forms.map((form) => captureOf(STEADY, form))));
    expect((await espar.json('survey --file in')).transmitters).toMatchObject([{ frames: 1000 }]);
  },
);

it('finds the frames behind a length that points past the end, and calls that damage', async () => {
  const espar = new Espar();
  const bytes = captureOf(STEADY.slice(0, 20), RADIO);
  bytes.writeUInt32LE(8000, RADIO.header.length + 4);
  const { stdout, stderr } = await espar.run(`survey --json --file ${espar.write('in', bytes)}`);
  expect(JSON.parse(stdout).transmitters).toMatchObject([{ frames: 19 }]);
  expect(stderr).toMatch(/^in is damaged.*: 1.\n$/);
});
