import { describe, expect, it, onTestFinished } from 'vitest';
import type { ByteStream } from '../../common/serial.js';
import { openPositionFeed } from '../../src/sources/position/open-position-feed.js';
import { parsePositionSource } from '../../src/sources/settings.js';
import { ManualClock, settle } from '../firmware-bridge/manual-clock.js';
import { Broadcaster, freeUdpPort, holdUdpPort, sendUdp } from '../support/loopback.js';
import { globalPosition } from '../support/mavlink.js';
import { gga, sentence } from '../support/nmea.js';
import { eventually, fixAt, FakePort, LISBON, SERIAL, serialRig, SYDNEY, watch } from './rig.js';

describe('on a manual clock', () => {
  it('shows a lost fix, with the time of the last good one, and stays connected', async () => {
    const { clock, device, feed, reports } = await serialRig();
    expect(feed.state.status).toBe('connecting');
    await clock.advance(700);
    device.ports[0].say(gga(LISBON));
    expect(feed.state).toMatchObject({ status: 'live', lastReportMs: 700, dropped: 0 });
    for (let second = 1; second <= 8; second++) {
      await clock.advance(1000);
      device.ports[0].say(gga({ ...SYDNEY, hasFix: false }, second));
    }
    expect(feed.state).toEqual({
      status: 'silent',
      detail: 'Data arrives, but the receiver has no fix.',
      lastReportMs: 700,
      dropped: 8,
    });
    expect([reports.length, device.ports.length]).toEqual([1, 1]);
  });

  it('tells a source with nothing to say from one that says nothing', async () => {
    const { clock, device, feed } = await serialRig();
    await clock.advance(5000);
    expect(feed.state.detail).toMatch(/Nothing has arrived for 5 s.*4800 baud/);
    device.ports[0].say(sentence('GPGSV,1,1,00'));
    expect(feed.state.detail).toMatch(/holds no position/);
  });

  it('notices a device pulled without an event, and takes it back', async () => {
    const { clock, device, feed, reports } = await serialRig();
    device.isPlugged = false;
    await clock.advance(7000);
    expect(device.ports[0].isClosed).toBe(true);
    expect(feed.state).toMatchObject({ status: 'failed', detail: 'There is no serial port.' });
    device.isPlugged = true;
    await clock.advance(1000);
    device.ports[0].say(gga(SYDNEY));
    expect(reports).toMatchObject([fixAt(SYDNEY)]);
    expect(feed.state.status).toBe('live');
  });

  it('doubles its pause up to 5 s, and starts afresh after a report', async () => {
    const { clock, device } = await serialRig();
    device.isPlugged = false;
    device.ports[0].lose(new Error('gone'));
    await clock.advance(13_000);
    device.isPlugged = true;
    await clock.advance(5000);
    device.ports[0].say(gga(LISBON));
    device.ports[0].lose(new Error('gone'));
    await clock.advance(250);
    expect(device.triesMs).toEqual([0, 250, 750, 1750, 3750, 7750, 12_750, 17_750, 18_250]);
  });

  it('does not blame the source for a stall of its own', async () => {
    const { clock, device } = await serialRig();
    clock.stall(60_000);
    await clock.advance(0);
    expect(device.ports.map((port) => port.isClosed)).toEqual([false]);
  });

  it('gives up on a port that does not open, and closes it if it does after all', async () => {
    const clock = new ManualClock();
    const port = new FakePort();
    let finish = () => {};
    const openPort = () => new Promise<ByteStream>((resolve) => (finish = () => resolve(port)));
    const { feed } = watch(SERIAL, { clock, openPort });
    await clock.advance(5000);
    expect(feed.state.detail).toMatch(/did not answer in 5 s/);
    finish();
    await settle();
    expect(port.isClosed).toBe(true);
  });

  it('leaves no port, timer or report after closing', async () => {
    const { clock, device, feed, reports } = await serialRig();
    const closing = feed.close();
    device.ports[0].say(gga(LISBON));
    await closing;
    expect([device.ports[0].isClosed, clock.sleepers.size, reports]).toEqual([true, 0, []]);
  });

  it('outlives a listener that throws', async () => {
    const port = new FakePort();
    const refuse = () => {
      throw new Error('no site');
    };
    const surroundings = { clock: new ManualClock(), openPort: async () => port };
    const feed = openPositionFeed(parsePositionSource(SERIAL), refuse, surroundings);
    await settle();
    port.say(gga(LISBON, 1) + gga(LISBON, 2));
    expect(feed.state.dropped).toBe(2);
    await feed.close();
  });
});

describe('on loopback', () => {
  const PROTOCOLS = [
    ['nmea', gga(SYDNEY)],
    ['mavlink', globalPosition(SYDNEY)],
  ] as const;

  async function serve() {
    const server = await new Broadcaster().start();
    onTestFinished(() => server.stop());
    return server;
  }

  it.each(PROTOCOLS)('hears %s over UDP once the port is free', async (protocol, message) => {
    const { port, release } = await holdUdpPort();
    const { feed, reports } = watch(`${protocol}+udp://:${port}`);
    await eventually(() => expect(feed.state.detail).toMatch(/EADDRINUSE.*Close the program/));
    await release();
    await eventually(() => expect(feed.state.status).not.toBe('failed'));
    await sendUdp(port, message);
    await eventually(() => expect(reports).toMatchObject([fixAt(SYDNEY)]));
    expect(feed.label).toContain(`127.0.0.1:${port}`);
  });

  it.each(PROTOCOLS)('hears %s over TCP from a server that restarts', async (protocol, message) => {
    const server = await serve();
    const { feed, reports } = watch(`${protocol}+tcp://:${server.port}`, { setting: '--robot' });
    await eventually(() => expect(server.calls).toBe(1));
    await server.stop();
    await eventually(() => expect(feed.state.detail).toMatch(/ECONNREFUSED.*change --robot/));
    await server.start();
    await eventually(() => expect(server.calls).toBe(2));
    server.send(message);
    await eventually(() => expect(reports).toMatchObject([fixAt(SYDNEY)]));
  });

  it('hangs up on a silent server, and asks gpsd to watch at each call', async () => {
    const server = await serve();
    const { feed } = watch(`gpsd://:${server.port}?timeoutMs=100`);
    await eventually(() => expect(server.heard).toMatch(/^(\?WATCH=\{"enable":true.*\};\n){2}/));
    expect(feed.state.status).toBe('silent');
    await feed.close();
    await eventually(() => expect(server.clients.size).toBe(0));
  });

  it('can be closed before it has connected', async () => {
    const sources = [
      `nmea+tcp://:${(await serve()).port}`,
      `nmea+udp://:${await freeUdpPort()}`,
      `mavlink+udpout://:${await freeUdpPort()}?forward=${await freeUdpPort()}`,
      `rosbridge://:${(await serve()).port}`,
    ];
    for (const source of sources) {
      const { feed } = watch(source);
      await feed.close();
      expect(feed.state.detail).toMatch(/closed/);
    }
  });
});
