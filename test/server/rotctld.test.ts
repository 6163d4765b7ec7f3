import { pino } from 'pino';
import { expect, it } from 'vitest';
import { networkTest } from '../../src/server/access.js';
import { converse } from '../support/calls.js';
import { idealHome } from '../support/homes.js';
import { serving } from '../support/serving.js';

it.each([
  ['P 174,46 0,00\r\np\r\n', 'RPRT 0\n174.46\n0.00\n'],
  ['\\set_pos -10 -5\n\\get_pos\n', 'RPRT 0\n350.00\n0.00\n'],
  ['P 359.999 0\np\n', 'RPRT 0\n0.00\n0.00\n'],
  [
    'P 450 90\n+p\n;p\n',
    'RPRT 0\nget_pos:\nAzimuth: 90.00\nElevation: 0.00\nRPRT 0\nget_pos:;Azimuth: 90.00;Elevation: 0.00;RPRT 0\n',
  ],
  ['P 30.00 150.00\n!p\n', 'RPRT 0\nget_pos:!Azimuth: 210.00!Elevation: 0.00!RPRT 0\n'],
  ['set_pos 120.5 10\nget_pos\n', 'RPRT 0\n120.50\n0.00\n'],
  ['+SET_POS 12 3\n', 'set_pos: 12 3\nRPRT 0\n'],
  ['P120.5,10.0;\0\\p\n', 'RPRT 0\n120.50\n0.00\n'],
  ['P 120°, 10°\np\nstop\nquit\np\n', 'RPRT 0\n120.00\n0.00\nRPRT 0\n'],
  ['P 120,10\n', 'RPRT -1\n'],
  ['+P 12 3\n', 'set_pos: 12 3\nRPRT 0\n'],
  ['P north 0\nP 5\nP nan 0\nZ\nparking\np\n', `${'RPRT -1\n'.repeat(5)}135.00\n0.00\n`],
  ['S\n\n# a comment\np\n', 'RPRT 0\n135.00\n0.00\n'],
  ['q\nP 1 0\n', ''],
  ['P 2', ''],
  ['POST / HTTP/1.1\r\n\r\nP 1 0\n', ''],
  [`P ${'1'.repeat(300)} 0\np\n`, ''],
])('answers %j', async (sent, reply) => {
  const { api, rotctldPort } = await serving(idealHome({ site: { headingDeg: 150 } }).home);
  await api.put('beam', { bearingDeg: 135 });
  expect(await converse(rotctldPort, sent)).toBe(reply);
  if (!reply.includes('RPRT 0')) expect((await api.get('state')).bearingDeg).toBe(135);
});

it('logs each refusal with its cause, and nothing that is obeyed', async () => {
  const lines: string[] = [];
  const log = pino({ level: 'warn' }, { write: (line) => lines.push(JSON.parse(line).msg) });
  const { api, rotctldPort } = await serving(idealHome().home, {}, { log });
  await converse(rotctldPort, 'park\nAZ120\x1b\nP 5\n');
  await api.post('loan', { purpose: 'a test' });
  await converse(rotctldPort, 'P 1 0\nP 2');
  expect(lines).toEqual(
    [
      /"AZ120\?".*none of/,
      /"P 5".*azimuth and an elevation/,
      /"P 1 0".*a test/,
      /"P 2".*line feed/,
    ].map((words) => expect.stringMatching(words)),
  );
});

it('keeps the shape as it turns, and parks all round', async () => {
  const { api, rotctldPort } = await serving(idealHome().home);
  await api.put('beam', { bearingDeg: 0, widthDeg: 90 });
  await converse(rotctldPort, 'P 80 0\n');
  expect((await api.get('state')).beam).toMatchObject({ azimuthDeg: 80, widthDeg: 90 });
  expect(await converse(rotctldPort, 'K\n_\n')).toMatch(/^RPRT 0\nespar .*simulated board\n$/);
  expect((await api.get('state')).mode).toBe('omni');
});

it("gives its limits in both of Hamlib's forms", async () => {
  const { rotctldPort } = await serving(idealHome().home);
  const reply = await converse(rotctldPort, '\\dump_state\n;\\dump_state\n');
  expect(reply).toMatch(/^1\n1\nmin_az=-180.000000\nmax_az=450.000000\n[^;]*\ndone\ndump_state:;/);
  expect(reply).toMatch(/;rotctld Protocol Ver: 1;Rotor Model: 1;Minimum Azimuth: -180.000000;/);
  expect(reply).toMatch(/;South Zero: 0;rot_type=AzEl;done;RPRT 0\n$/);
});

it('leaves loopback only with an allow-list', async () => {
  await expect(serving(idealHome().home, { rotctldHost: '0.0.0.0' })).rejects.toThrow(
    /no authentication/,
  );
  const isAllowed = networkTest(['192.0.2.0/24', '2001:db8::1']);
  expect(['192.0.2.9', '::ffff:192.0.2.9', '2001:db8::1', '192.0.3.9', ''].map(isAllowed)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});
