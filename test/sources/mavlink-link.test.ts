import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { GroundStationRelay } from '../../src/sources/position/mavlink-forward.js';
import { MavlinkFrames } from '../../src/sources/position/mavlink-frames.js';
import { ManualClock, settle } from '../firmware-bridge/manual-clock.js';
import { Broadcaster, freeUdpPort, UdpPeer } from '../support/loopback.js';
import { GCS, globalPosition, heartbeat, MavlinkListener, message } from '../support/mavlink.js';
import { anySizes, cut, eventually, FakePort, fixAt, LISBON, serialRig, watch } from './rig.js';

const RADIO = 'mavlink+serial:///dev/radio';
const GROUND = { systemId: 255, componentId: 190 };

async function peer(onData?: (bytes: Buffer) => void, port?: number) {
  const started = await new UdpPeer(onData).start(port);
  onTestFinished(started.stop);
  return started;
}

describe('what espar says', () => {
  it('is nothing, unless it is told to', async () => {
    const written: Uint8Array[] = [];
    const { repeat } = await serialRig(RADIO, 'robot', (bytes) => written.push(bytes));
    await repeat(10, heartbeat());
    expect(written).toEqual([]);
  });

  it.each([1, 2] as const)(
    "is a heartbeat that is no ground station's, and a request until it is met, in version %d",
    async (version) => {
      const vehicle = new MavlinkListener();
      const framing = { systemId: 7, version };
      const { repeat } = await serialRig(`${RADIO}?heartbeat=true`, 'robot', vehicle.push);
      await repeat(2);
      expect(vehicle.named('HEARTBEAT').map((one) => one.version)).toEqual([2, 1, 2]);
      vehicle.heard.length = 0;
      await repeat(4, heartbeat(framing), heartbeat(GROUND, GCS));
      await repeat(20, heartbeat(framing), globalPosition(LISBON, framing));

      const target = { targetSystem: 7, targetComponent: 1 };
      const request = {
        name: 'COMMAND_LONG',
        fields: { ...target, command: 511, _param1: 33, _param2: 200_000 },
      };
      expect(vehicle.heard.filter(({ name }) => name !== 'HEARTBEAT')).toMatchObject([
        request,
        request,
        {
          name: 'REQUEST_DATA_STREAM',
          fields: { ...target, reqStreamId: 6, reqMessageRate: 5, startStop: 1 },
        },
      ]);
      expect(vehicle.named('HEARTBEAT')).toMatchObject(
        Array(24).fill({ systemId: 252, version, fields: { type: 5, autopilot: 8 } }),
      );
    },
  );

  it('asks a vehicle again after its reboot, and an autopilot on the mount for its attitude', async () => {
    const vehicle = new MavlinkListener();
    const { repeat } = await serialRig(`${RADIO}?heartbeat=true`, 'heading', vehicle.push);
    await repeat(5, heartbeat(), message('Attitude', {}));
    vehicle.heard.length = 0;
    await repeat(4, heartbeat());
    expect(vehicle.named('COMMAND_LONG')).toMatchObject([{ fields: { _param1: 30 } }]);
  });
});

describe('a vehicle on a network that waits for a heartbeat', () => {
  const answering = (send: (bytes: Buffer) => void) => {
    const listener = new MavlinkListener();
    return (bytes: Buffer) => {
      listener.push(bytes);
      if (listener.named('HEARTBEAT').length > 0) send(globalPosition(LISBON));
    };
  };

  it('is called over UDP, even if it starts late, and always from one port', async () => {
    const port = await freeUdpPort();
    const { feed, reports } = watch(`mavlink+udpout://:${port}?timeoutMs=200`, { role: 'robot' });
    await eventually(() => expect(feed.state.detail).toMatch(/Nothing has arrived.*vehicle is on/));
    const vehicle: UdpPeer = await peer(
      answering((bytes) => vehicle.send(bytes)),
      port,
    );
    await eventually(() => expect(vehicle.datagrams.length).toBeGreaterThan(5));
    expect(reports[0]).toMatchObject(fixAt(LISBON));
    expect(vehicle.senderPorts.size).toBe(1);
  });

  it('is answered by a UDP listener', async () => {
    const port = await freeUdpPort();
    const { reports } = watch(`mavlink+udp://:${port}?heartbeat=true`);
    const vehicle: UdpPeer = await peer(answering((bytes) => vehicle.send(bytes)));
    await eventually(() => {
      vehicle.send(heartbeat(), port);
      expect(reports[0]).toMatchObject(fixAt(LISBON));
    });
  });

  it('is called over TCP', async () => {
    const server = await new Broadcaster().start();
    onTestFinished(() => server.stop());
    const { reports } = watch(`mavlink+tcp://:${server.port}?heartbeat=true`);
    await eventually(() => expect(server.clients.size).toBe(1));
    [...server.clients][0].on(
      'data',
      answering((bytes) => server.send(bytes)),
    );
    await eventually(() => expect(reports[0]).toMatchObject(fixAt(LISBON)));
  });
});

describe('forwarding', () => {
  const anyFrame = fc
    .tuple(fc.string(), fc.constantFrom(...([1, 2, 'signed'] as const)))
    .map(([text, version]) => message('StatusText', { text }, { version }));

  it('cuts any stream into pieces that are the whole of it, with each frame in one', () => {
    const noise = fc.oneof(
      fc.uint8Array(),
      fc.array(fc.constantFrom(0xfd, 0xfe, 0, 255)).map(Buffer.from),
    );
    const piecesOf = (stream: Buffer, sizes: number[]) => {
      const frames = new MavlinkFrames();
      return cut(stream, sizes).flatMap((chunk) => frames.push(chunk).map(({ bytes }) => bytes));
    };
    fc.assert(
      fc.property(fc.array(anyFrame), fc.array(noise), anySizes, (frames, junk, sizes) => {
        expect(piecesOf(Buffer.concat(frames), sizes)).toEqual(frames);
        const noisy = Buffer.concat([
          ...junk.flatMap((one, n) => [one, ...frames.slice(n, n + 1)]),
          Buffer.alloc(280),
        ]);
        expect(Buffer.concat(piecesOf(noisy, sizes))).toEqual(noisy);
      }),
      { numRuns: 200 },
    );
  });

  it('shares a UDP vehicle with a ground station that starts late', async () => {
    const [port, groundPort] = [await freeUdpPort(), await freeUdpPort()];
    const { feed, reports } = watch(`mavlink+udp://:${port}?forward=127.0.0.1:${groundPort}`);
    const [vehicle, position] = [await peer(), globalPosition(LISBON, { version: 'signed' })];
    const until = (check: () => void) =>
      eventually(() => {
        vehicle.send(position, port);
        check();
      });
    await until(() => expect(reports.length).toBeGreaterThan(3));
    const ground = await peer(undefined, groundPort);
    await until(() => expect(ground.datagrams[0]).toEqual(position));
    const order = message('CommandLong', { command: 400, _param1: 1 }, GROUND);
    ground.send(order);
    await eventually(() => expect(vehicle.datagrams).toEqual([order]));
    expect(feed.state.warning).toBeUndefined();
  });

  it('counts what a full or absent radio cannot take, and outlives a lost network', async () => {
    const [clock, ways, radio] = [new ManualClock(), [] as FakePort[], new FakePort()];
    const relay = new GroundStationRelay(async () => ways[ways.push(new FakePort()) - 1], clock);
    const written: Uint8Array[] = [];
    radio.onWrite = (bytes) => written.push(bytes);
    radio.unsentBytes = () => written.length * 10_000;
    await settle();
    ways[0].say(heartbeat(GROUND, GCS));
    ways[0].lose(new Error('ENETUNREACH'));
    await settle();
    expect(relay.fault).toMatch(/Nothing is forwarded.*ENETUNREACH/);
    await clock.advance(250);
    relay.attach(radio);
    for (let n = 0; n < 5; n++) ways[1].say(heartbeat(GROUND, GCS));
    expect([written.length, relay.dropped, relay.fault]).toEqual([2, 4, undefined]);
    await relay.close();
    expect([ways.map(({ isClosed }) => isClosed), clock.sleepers.size]).toEqual([[true, true], 0]);
  });
});
