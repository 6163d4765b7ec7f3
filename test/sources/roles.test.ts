import { describe, expect, it } from 'vitest';
import { globalPosition } from '../support/mavlink.js';
import { gga, hdm, hdt, rmc, sentence } from '../support/nmea.js';
import { fixAt, heading, LISBON, SERIAL, serialRig, SYDNEY } from './rig.js';

describe('a source is live only while it gives what its role needs', () => {
  it.each([
    [
      'heading',
      [gga(LISBON), sentence('GPHDT,,T')],
      /a position, but no heading.*heading is missing/,
    ],
    ['heading', [gga(LISBON)], /a position, but no heading.*HDT/],
    ['robot', [hdt(10)], /a heading, but no position.*RMC/],
    ['site', [hdt(10), gga({ ...LISBON, hasFix: false })], /a heading, but no position.*no fix/],
  ] as const)('as the %s, %j is silent', async (role, sentences, words) => {
    const { feed, repeat } = await serialRig(SERIAL, role);
    await repeat(2, ...sentences);
    expect(feed.state.status).toBe('connecting');
    await repeat(4, ...sentences);
    expect(feed.state).toMatchObject({ status: 'silent', detail: expect.stringMatching(words) });
    await repeat(2, hdt(10), gga(LISBON));
    expect(feed.state.status).toBe('live');
    await repeat(6, ...sentences);
    expect(feed.state.status).toBe('silent');
  });
});

it.each([
  [hdm(310), heading(310, 'magnetic')],
  [sentence('HCHDG,310.0,,,5.0,E'), heading(315, 'true')],
  [sentence('HEHDT,318.0,T'), heading(318, 'true')],
])('a true heading is not replaced by %j until it stops', async (worse, fallback) => {
  const { reports, repeat } = await serialRig(SERIAL, 'heading');
  await repeat(5, hdt(320), worse);
  await repeat(5, worse);
  expect(reports).toEqual([...Array(5).fill(heading(320, 'true')), fallback]);
});

describe('the sentences of an epoch', () => {
  const AT = { latitudeDeg: 51 + 30.1234 / 60, longitudeDeg: -(7.5678 / 60) };
  const [FINE, COARSE] = ['5130.12340,N,00007.56780,W', '5130.12,N,00007.57,W'];
  const GGA = (time: string, place = FINE, quality = '1') =>
    sentence(`GPGGA,${time},${place},${quality},9,1.0`);
  const RMC = (time: string, place = FINE, [status, mode] = 'AA') =>
    sentence(`GPRMC,${time},${status},${place},,,010626,,,${mode}`);
  const GLL = (time: string, place = COARSE) => sentence(`GPGLL,${place},${time},A,A`);

  /** What three epochs give, sentence by sentence, in every order. */
  async function fixesOf(sentences: string[], role: 'robot' | 'site' = 'robot', query = '') {
    const results = [];
    for (const order of [
      sentences,
      sentences.toReversed(),
      [...sentences.slice(1), sentences[0]],
    ]) {
      const { reports, repeat } = await serialRig(SERIAL + query, role);
      await repeat(3, ...order);
      results.push(reports);
    }
    return results;
  }
  const thrice = (one: unknown) => Array(3).fill(one);

  it.each([
    [
      'stamped as they are written',
      [GGA('093000.200'), GLL('093000.215'), RMC('093000.231', '5130.12340,N,007.56780,W')],
    ],
    ['stamped across midnight', [GGA('235959.999'), GLL('000000.001')]],
    ['with a time in whole seconds', [GGA('093000.60'), GLL('093000')]],
    ['with a digit lost from RMC', [GGA('093000'), RMC('093000', '530.12340,N,00007.56780,W')]],
    ['with a digit lost from GGA', [RMC('093000'), GGA('093000', '530.12340,N,00007.56780,W')]],
    [
      'with one in the wrong hemisphere',
      [GGA('093000'), GLL('093000'), RMC('093000', FINE.replace('N', 'S'))],
    ],
    ['with one that is empty', [GGA('093000'), RMC('093000', ',,,')]],
    ['with one at 0, 0', [GGA('093000'), GLL('093000', '0000.00000,N,00000.00000,E')]],
    ['with one too old to have a status', [GGA('093000'), sentence(`GPGLL,${COARSE}`)]],
  ])('give one fix, the finest, %s', async (_, sentences) => {
    expect(await fixesOf(sentences)).toMatchObject(thrice(thrice(fixAt(AT))));
  });

  it.each([
    ['one denies the fix', [GGA('093000.200', FINE, '0'), GLL('093000.201'), RMC('093000.202')]],
    [
      'two disagree, and neither is the likelier',
      [GGA('093000'), RMC('093000', FINE.replace('N', 'S'))],
    ],
    ["a robot's position is entered by hand", [GGA('093000', FINE, '7'), RMC('093000')]],
    ['it is dead reckoning', [GGA('093000', FINE, '6'), RMC('093000', FINE, 'VE')]],
  ])('give none if %s', async (_, sentences) => {
    expect(await fixesOf(sentences)).toEqual(thrice([]));
  });

  it.each([
    ['site', '', [GGA('093000', FINE, '7'), RMC('093000')]],
    ['site', '', [GGA('093000', FINE, '7'), RMC('093000', FINE, 'VN')]],
    ['site', '', [RMC('093000', FINE, 'VM')]],
    ['robot', '?requireFix=false', [GGA('093000', FINE, '6'), RMC('093000', FINE, 'VE')]],
    ['robot', '?requireFix=false', [GGA('093000', FINE, '8')]],
  ] as const)('serve the %s%s without satellites: %j', async (role, query, sentences) => {
    expect(await fixesOf([...sentences], role, query)).toMatchObject(thrice(thrice(fixAt(AT))));
  });

  it('give no position that is called not valid, whatever the setting', async () => {
    expect(await fixesOf([GGA('093000', FINE, '0')], 'site', '?requireFix=false')).toEqual(
      thrice([]),
    );
  });

  it('let neither a coarse one nor a valid one through by its own late time', async () => {
    const { reports, repeat } = await serialRig(SERIAL, 'robot');
    await repeat(3, GGA('093000.0'), GLL('093000.4'));
    await repeat(6, GGA('093000.0', FINE, '0'), RMC('093000.4'));
    expect(reports).toMatchObject(thrice(fixAt(AT)));
  });

  it('are not lost with one that is damaged, unless that one had been denying the fix', async () => {
    const { reports, repeat } = await serialRig(SERIAL, 'robot');
    const damaged = gga(SYDNEY).replace('S', 'N');
    await repeat(2, rmc(LISBON), gga(LISBON));
    await repeat(1, rmc(LISBON), damaged);
    await repeat(1, rmc(SYDNEY), gga({ ...SYDNEY, hasFix: false }));
    await repeat(1, rmc(SYDNEY), damaged);
    expect(reports).toMatchObject(thrice(fixAt(LISBON)));
  });
});

describe('a flood', () => {
  it.each([
    [SERIAL, gga(LISBON)],
    ['mavlink+serial:///dev/radio', globalPosition(LISBON)],
  ])('of reports on %s is thinned, and the rest counted', async (source, one) => {
    const { reports, repeat, feed } = await serialRig(source);
    await repeat(2, Buffer.concat(Array(2500).fill(Buffer.from(one))));
    expect([reports.length, feed.state.dropped]).toEqual([2200, 2800]);
  });

  it('of bytes is left unread, and the source serves again after it', async () => {
    const { reports, repeat, feed } = await serialRig('mavlink+serial:///dev/radio');
    await repeat(6, ...Array(3).fill(Buffer.alloc(2 ** 20)));
    expect(feed.state.detail).toMatch(/over 512 kB a second/);
    await repeat(1, globalPosition(LISBON));
    expect(reports).toMatchObject([fixAt(LISBON)]);
  });
});
