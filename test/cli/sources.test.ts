import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Checkup } from '../../src/tasks/checkup.js';
import { eventually } from '../support/eventually.js';
import { Broadcaster, freeTcpPort, freeUdpPort } from '../support/loopback.js';
import { globalPosition, heartbeat } from '../support/mavlink.js';
import { SMALL } from '../support/model-board.js';
import { gga, hdm, hdt } from '../support/nmea.js';
import { Espar, scratchFolder } from '../support/program.js';

const SITE = { latitudeDeg: 38.7, longitudeDeg: -9.1 };

/** A source that goes on saying these. */
async function saying(protocol: string, ...parts: (string | Buffer)[]) {
  const server = await new Broadcaster().start();
  const timer = setInterval(() => parts.forEach((part) => server.send(part)), 100);
  onTestFinished(() => (clearInterval(timer), server.stop()));
  return { kind: `${protocol}+tcp`, port: server.port, timeoutMs: 2000 };
}

/** @param dump what iw prints for a station dump */
async function installed(settings: object, dump = '') {
  const programs = scratchFolder();
  writeFileSync(join(programs, 'iw'), `#!/bin/sh\n[ "$4" != dump ] || printf "${dump}"\n`, {
    mode: 0o755,
  });
  const espar = new Espar({ PATH: [programs, process.env.PATH].join(delimiter) });
  await espar.json(`init --antenna ${espar.write('small.json', SMALL)}`);
  espar.configure(settings);
  return espar;
}

const dumpWith = (line: string) =>
  `Station 02:00:00:00:00:07 (on wlan0)\\n\\trx packets:\\t$$\\n${line}`;

describe.each(['alone', 'with a station'])('%s', (way) => {
  async function sourceChecks(sources: object, dump?: string) {
    const espar = await installed({ sources }, dump);
    if (way !== 'alone') await espar.serve();
    const { ok, checks }: Checkup = await espar.json('doctor');
    expect(ok).toBe(true);
    return checks
      .filter(({ name }) => name.endsWith(' source'))
      .map(({ name, status, detail, mend }) => `${name} ${status}: ${detail} ${mend ?? ''}`.trim());
  }
  const matching = (...patterns: RegExp[]) => patterns.map((one) => expect.stringMatching(one));

  it('the doctor says what each source gives, how often, and what its role lacks', async () => {
    const sources = {
      robot: await saying('mavlink', heartbeat(), globalPosition(SITE)),
      site: { kind: 'gpsd', port: await freeTcpPort() },
      heading: await saying('nmea', gga(SITE)),
      signal: { kind: 'iw', interface: 'wlan0' },
    };
    expect(await sourceChecks(sources, dumpWith(''))).toEqual(
      matching(
        /^Robot source pass: MAVLink .* gives [\d.]+ positions a second.*GLOBAL_POSITION_INT/,
        /^Site source warn: .*Nothing answers.*change sources.site/,
        /^Heading source warn: .*positions a second.*GGA.*but no heading.*HDT/,
        /^Signal source warn: .*driver of wlan0 gives no level/,
      ),
    );
  });

  it('the doctor names a second vehicle, and the peers that are connected', async () => {
    const sources = {
      robot: await saying('mavlink', heartbeat(), globalPosition(SITE), heartbeat({ systemId: 2 })),
      signal: { kind: 'iw', interface: 'wlan0', peer: '02:00:00:00:00:01' },
    };
    expect(await sourceChecks(sources, dumpWith('\\tsignal:\\t-50 dBm\\n'))).toEqual(
      matching(
        /^Robot source warn: .*systems 1, 2.*systemId/,
        /^Signal source warn: .*these peers are: 02:00:00:00:00:07/,
      ),
    );
  });

  it('the doctor gives the level of a signal source that works', async () => {
    const signal = { kind: 'command', command: ['echo', '-61'] };
    expect(await sourceChecks({ signal })).toEqual(
      matching(/^Signal source pass: .*levels a second.* -61 dBm/),
    );
  });

  it('the site is taken from the robot, and a target is fixed and cleared', async () => {
    const espar = await installed({ sources: { robot: await saying('nmea', gga(SITE)) } });
    if (way !== 'alone') {
      const station = await espar.serve();
      await eventually(async () => expect((await station.state()).sources[0].status).toBe('live'));
    }
    expect(await espar.json('site --from-robot')).toMatchObject(SITE);
    expect((await espar.run('target 38.699 -9.1')).stdout).toMatch(
      /38.699°, -9.1°, at 180.0° and 111 m/,
    );
    expect((await espar.json('status')).target).toMatchObject({ bearingDeg: 180 });
    expect((await espar.run('target 38.699')).status).toBe(2);
    expect(await espar.json('target --clear')).toMatchObject({ target: null });
  });

  it('the site is not taken from a receiver that has no fix', async () => {
    const espar = await installed({
      sources: { robot: await saying('nmea', gga({ ...SITE, hasFix: false })) },
    });
    if (way !== 'alone') await espar.serve();
    await eventually(async () =>
      expect(await espar.run('site --from-robot')).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/receiver has no fix/),
      }),
    );
    expect((await espar.json('site')).latitudeDeg).toBeNull();
  });
});

it('says which role has a port that two name', async () => {
  const shared = { kind: 'mavlink+udp', port: await freeUdpPort() };
  const station = await (await installed({ sources: { site: shared, heading: shared } })).serve();
  await eventually(async () =>
    expect((await station.state()).sources).toMatchObject([
      { role: 'site', status: expect.not.stringMatching('failed') },
      { status: 'failed', detail: expect.stringMatching(/^sources.site has this port/) },
    ]),
  );
});

it("a compass outranks the site's heading, and is silent while its own cannot be made true", async () => {
  const heading = await saying('nmea', hdm(100));
  const espar = await installed({ sources: { heading } });
  const station = await espar.serve();
  const shows = (state: object) =>
    eventually(async () => expect(await station.state()).toMatchObject(state));
  await shows({ sources: [{ status: 'silent', detail: expect.stringMatching(/declination/) }] });

  espar.configure({
    site: { declinationDeg: 5 },
    sources: { heading, site: await saying('nmea', gga(SITE), hdt(200)) },
  });
  await shows({
    site: { ...SITE, headingDeg: 105 },
    sources: [{ status: 'live' }, { status: 'live' }],
  });
  const { beamNumber } = await station.api.put('beam', { bearingDeg: 0 });
  await espar.json('status');
  expect(await station.state()).toMatchObject({ beamNumber, site: { headingDeg: 105 } });
});
