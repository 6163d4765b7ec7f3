import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../common/clock.js';
import { NmeaDecoder } from '../../src/sources/position/nmea.js';
import { parseSignalSource } from '../../src/sources/settings.js';
import { openSignalSource } from '../../src/sources/signal/open-signal-source.js';
import {
  decode,
  eventually,
  fixAt,
  fixesOf,
  heading,
  LISBON,
  SYDNEY,
  watch,
} from '../sources/rig.js';
import { Gpsd } from '../support/gpsd.js';
import { gga, hdm, hdt, nmeaReceiver, rmc, sentence } from '../support/nmea.js';
import { scratchFolder } from '../support/program.js';
import { Pty } from '../support/pty.js';

describe('the real gpsd', () => {
  async function watchGpsd(queryOf = (gpsd: Gpsd) => `?device=${gpsd.device}`) {
    const gpsd = await Gpsd.start();
    onTestFinished(() => gpsd.stop());
    const { feed, reports } = watch(gpsd.source + queryOf(gpsd));
    const feedUntilHeard = (at: typeof LISBON) =>
      eventually(() => {
        gpsd.feed(at);
        expect(reports.at(-1)).toMatchObject(fixAt(at));
      });
    /** The reports that come of `send`. Two headings fence them off from all others. */
    const reportsOf = async (send: () => void) => {
      const fence = async () => {
        reports.length = 0;
        gpsd.send(hdm(321));
        await eventually(() => expect(reports.at(-1)).toEqual(heading(321, 'magnetic')));
      };
      await fence();
      send();
      await fence();
      return reports.slice(0, -1);
    };
    await feedUntilHeard(LISBON);
    return { gpsd, feed, feedUntilHeard, reportsOf };
  }

  it('reads the same fixes from NMEA as the decoder here, one an epoch', async () => {
    const { gpsd, reportsOf } = await watchGpsd();
    const places = Array.from({ length: 40 }, (_, i) => ({
      latitudeDeg: -89.5 + 4.5678912 * i,
      longitudeDeg: 179.9 - 9.1234567 * i,
      speedMps: 0.37 * (i + 1),
      courseDeg: 8.9 * i,
    }));
    const theirs = await reportsOf(() => places.forEach((at) => gpsd.feed(at)));
    const ours = fixesOf(decode(new NmeaDecoder(), ...places.map(nmeaReceiver())));
    expect(ours).toHaveLength(places.length);
    expect(theirs).toMatchObject(
      ours.map((fix) =>
        fixAt(fix, {
          speedMps: expect.closeTo(fix.speedMps!, 2),
          courseDeg: expect.closeTo(fix.courseDeg!, 3),
        }),
      ),
    );
  });

  it('gives no fix at 0, 0, nor while the receiver has lost its own', async () => {
    const { gpsd, feed, reportsOf } = await watchGpsd();
    const lost = { ...SYDNEY, hasFix: false };
    const epochs = [{ latitudeDeg: 0, longitudeDeg: 0 }, lost, lost, lost, LISBON];
    expect(await reportsOf(() => epochs.forEach((at) => gpsd.feed(at)))).toMatchObject([
      fixAt(LISBON),
    ]);
    expect(feed.state.dropped).toBeGreaterThan(0);
  });

  it('gives each heading once', async () => {
    const { gpsd, reportsOf } = await watchGpsd();
    const sentences = hdt(124.4) + sentence('HCHDG,10.0,,,15.0,W') + hdm(77);
    expect(await reportsOf(() => gpsd.send(sentences))).toEqual([
      heading(124.4, 'true'),
      heading(355, 'true'),
      heading(77, 'magnetic'),
    ]);
  });

  it('takes a surveyed base for the site, and not for the robot', async () => {
    const { gpsd } = await watchGpsd();
    const [site, robot] = (['site', 'robot'] as const).map((role) => watch(gpsd.source, { role }));
    let second = 100;
    await eventually(() => {
      gpsd.send(rmc(SYDNEY, ++second) + gga(SYDNEY, second, 7));
      expect(site.reports.at(-1)).toMatchObject(fixAt(SYDNEY));
      expect(robot.feed.state.dropped).toBeGreaterThan(3);
    });
    expect(robot.feed.state.status).not.toBe('live');
  });

  it('is followed again after a crash', async () => {
    const { gpsd, feed, feedUntilHeard } = await watchGpsd(() => '');
    await gpsd.kill();
    await eventually(() => expect(feed.state.status).toBe('failed'));
    await gpsd.revive();
    await feedUntilHeard(SYDNEY);
    expect(feed.state.status).toBe('live');
  });
});

it('follows NMEA on a serial port that is plugged in, pulled, and plugged in again', async () => {
  const path = join(scratchFolder(), 'gps');
  const { feed, reports } = watch(`nmea+serial://${path}?baud=9600&timeoutMs=1000`);
  const next = nmeaReceiver();
  for (const at of [LISBON, SYDNEY]) {
    await eventually(() => expect(feed.state.detail).toMatch(/no serial port.*Plug/));
    const pty = await Pty.open(path, () => {});
    onTestFinished(() => pty.close());
    await eventually(() => {
      pty.write(next(at));
      expect(reports.at(-1)).toMatchObject(fixAt(at));
      expect(feed.state.status).toBe('live');
    });
    await pty.close();
  }
});

it('explains a missing interface from the real iw, of the Debian package iw', async () => {
  const source = openSignalSource(parseSignalSource('iw:espar-absent'), { clock: systemClock });
  await expect(source.read()).rejects.toThrow(/no Wi-Fi interface espar-absent/);
});
