import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { cut, eventually, fixAt, LISBON, SYDNEY, watch } from '../sources/rig.js';
import { UdpPeer } from '../support/loopback.js';
import { GCS, globalPosition, heartbeat, MavlinkListener, message } from '../support/mavlink.js';
import { Espar, scratchFolder } from '../support/program.js';
import { Pty } from '../support/pty.js';

const VERSIONS = [1, 2, 'signed'] as const;
const GROUND = { systemId: 255, componentId: 190 };

async function plugIn(path: string, onData: (bytes: Buffer) => void = () => {}) {
  const pty = await Pty.open(path, onData);
  onTestFinished(() => pty.close());
  return pty;
}

/** A few bytes at a time, as a telemetry radio hands them over. */
async function trickle(stream: Buffer, send: (bytes: Buffer) => void) {
  for (const chunk of cut(stream, [1, 7, 64, 3, 130])) {
    send(chunk);
    await delay(1);
  }
}

const noiseFrom = (random: Random) =>
  Buffer.from(
    indices(random.index(30)).map(() => [0xfd, 0xfe, 0, random.index(256)][random.index(4)]),
  );

it('reads every frame through splits and noise, and again after the radio is unplugged', async () => {
  const path = join(scratchFolder(), 'radio');
  const { feed, reports } = watch(`mavlink+serial://${path}?baud=57600`, { role: 'robot' });
  const random = new Random(1);
  for (const start of [LISBON, SYDNEY]) {
    await eventually(() => expect(feed.state.detail).toMatch(/no serial port.*Plug/));
    const pty = await plugIn(path);
    await eventually(() => expect(feed.state.status).toBe('connecting'));
    const drive = indices(200).map((n) => movedBy(start, 45, n));
    const frames = drive.map((at, n) => globalPosition(at, { version: VERSIONS[n % 3] }));
    await trickle(Buffer.concat(frames.flatMap((frame) => [noiseFrom(random), frame])), (bytes) =>
      pty.write(bytes),
    );
    await eventually(() => expect(reports).toMatchObject(drive.map((at) => fixAt(at))));
    pty.write(frames[0].subarray(0, 12));
    await pty.close();
    reports.length = 0;
  }
});

it('a station wakes a silent vehicle, and steers at it', async () => {
  const espar = new Espar();
  await espar.json('init --antenna rovim-ideal');
  await espar.json(`site ${LISBON.latitudeDeg} ${LISBON.longitudeDeg}`);
  const vehicle = new MavlinkListener();
  const pty = await plugIn(join(espar.folder, 'radio'), vehicle.push);
  const isAsked = () =>
    vehicle
      .named('COMMAND_LONG')
      .some(({ fields }) => 'targetSystem' in fields && fields.targetSystem === 3);
  const timer = setInterval(() => {
    if (vehicle.named('HEARTBEAT').length > 0) pty.write(heartbeat({ systemId: 3 }));
    if (isAsked()) pty.write(globalPosition(movedBy(LISBON, 130, 200), { systemId: 3 }));
  }, 100);
  onTestFinished(() => clearInterval(timer));

  const mute = await espar.serve('--robot', `mavlink+serial://${pty.path}?timeoutMs=500`);
  await eventually(async () =>
    expect((await mute.state()).sources[0].detail).toMatch(/Nothing has arrived.*heartbeat=true/),
  );
  await mute.stop();
  expect(vehicle.heard).toEqual([]);

  const station = await espar.serve(
    '--robot',
    `mavlink+serial://${pty.path}?baud=57600&heartbeat=true`,
  );
  await eventually(async () =>
    expect((await station.state()).beam).toMatchObject({ bearingDeg: 130, widthDeg: 0 }),
  );
  expect(vehicle.heard.filter(({ name }) => name !== 'HEARTBEAT')).toMatchObject(
    vehicle.named('COMMAND_LONG').map(() => ({ fields: { command: 511, _param1: 33 } })),
  );
  expect((await station.stop()).status).toBe(0);
});

it("passes a ground station's traffic both ways unchanged, with its own heartbeat only between frames", async () => {
  const path = join(scratchFolder(), 'radio');
  const ground = await new UdpPeer().start();
  onTestFinished(ground.stop);
  const { feed, reports } = watch(
    `mavlink+serial://${path}?heartbeat=true&forward=127.0.0.1:${ground.port}&timeoutMs=60000`,
  );
  const random = new Random(2);
  for (let plugging = 0; plugging < 2; plugging++) {
    const [vehicle, received] = [new MavlinkListener(), [] as Buffer[]];
    const pty = await plugIn(path, (bytes) => (received.push(bytes), vehicle.push(bytes)));
    const beats = () =>
      vehicle.named('HEARTBEAT').filter(({ systemId }) => systemId === 252).length;
    await eventually(() => expect(beats()).toBeGreaterThan(0));
    ground.datagrams.length = reports.length = 0;

    const down = indices(100).flatMap((n) => [
      noiseFrom(random),
      message('ParamValue', { paramId: `P${n}`, paramValue: n }, { version: VERSIONS[n % 3] }),
      globalPosition(LISBON),
    ]);
    await trickle(Buffer.concat(down), (bytes) => pty.write(bytes));
    await eventually(() => expect(Buffer.concat(ground.datagrams)).toEqual(Buffer.concat(down)));
    expect(reports).toHaveLength(100);

    const up = indices(100).map((seq) =>
      message('MissionItemInt', { seq, x: -2 - seq }, { ...GROUND, version: VERSIONS[seq % 3] }),
    );
    await trickle(Buffer.concat(up), (bytes) => ground.send(bytes));
    // A heartbeat falls due in the middle of this one.
    const [last, before] = [heartbeat(GROUND, GCS), beats()];
    ground.send(last.subarray(0, 11));
    await eventually(() => expect(beats()).toBeGreaterThan(before + 1));
    ground.send(last.subarray(11));
    await eventually(() => {
      const stream = Buffer.concat(received);
      const places = [...up, last].map((frame) => stream.indexOf(frame));
      expect(places).not.toContain(-1);
      expect(places).toEqual(places.toSorted((a, b) => a - b));
    });
    expect(vehicle.heard.filter(({ systemId }) => systemId === 255)).toHaveLength(101);
    await pty.close();
    await eventually(() => expect(feed.state.status).toBe('failed'));
  }
  expect(ground.senderPorts.size).toBe(1);
});
