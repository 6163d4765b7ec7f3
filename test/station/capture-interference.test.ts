import { expect, it } from 'vitest';
import { turnDeg } from '../../common/angles.js';
import { indices, sum } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { stateOf } from '../../src/station/state.js';
import { NEIGHBOUR, recordsOf, ROBOT, type Sent } from '../support/captures.js';
import { capturing } from './capture-rig.js';

type Rig = Awaited<ReturnType<typeof capturing>>;

/** 1,500 bytes at 6 Mb/s. */
const LONG = { from: NEIGHBOUR, cutBytes: 1460 };
const LONG_S = 0.002024;
const [ROBOT_DEG, NEIGHBOUR_DEG] = [140, 205];
/** A frame every 5 ms, for 200 ms in 500. */
const NEIGHBOUR_SHARE = (0.4 * LONG_S) / 0.005;

/** The robot at −62 dBm and a bursty neighbour at −66 dBm, each heard through the station's beam. */
async function onAir({ clock, station, frame, append }: Rig, isOver: () => boolean) {
  const random = new Random(1);
  for (let step = 0; !isOver(); step++) {
    await clock.advance(0.5);
    const gainsDb = station.keeper.settled && station.senses.beamView!.gainsDb;
    const heard = (isotropicDbm: number, azimuthDeg: number, rest?: Partial<Sent>) => {
      const levelDbm = gainsDb && isotropicDbm + gainsDb[azimuthDeg] + 1.5 * random.normal();
      const stampMs = frame().stampMs + 0.5;
      return levelDbm && levelDbm > -92 ? [frame(Math.round(levelDbm), { ...rest, stampMs })] : [];
    };
    append(
      recordsOf([
        ...(step % 2 === 0 ? heard(-62, ROBOT_DEG) : []),
        ...(step % 100 < 40 ? heard(-66, NEIGHBOUR_DEG, LONG) : []),
      ]),
    );
    await clock.advance(4.5);
  }
}

it('gives nothing of others until a neighbour is heard or the noise changes', async () => {
  const { clock, frame, append, readings, station } = await capturing();
  const ownFrame = frame(undefined, { from: NEIGHBOUR });
  for (const noiseDbm of [-95, -95, -90, -95]) {
    expect(stateOf(station).interference === null).toBe(readings.length < 3);
    append(recordsOf([ownFrame, frame(-60, { noiseDbm })]));
    await clock.advance(50);
  }
  expect(readings.map(({ others }) => others?.levelDbm)).toEqual([undefined, undefined, -90, -95]);
  expect(readings[1].others).toBeUndefined();
});

it("counts all of a neighbour's frames and all the time, whether or not the robot sends", async () => {
  const { clock, commands, frame, append, readings } = await capturing({ query: '&chain=1' });
  await commands.setMode('omni');
  for (let n = 0; n <= 200; n++) {
    const robot = n < 40 || n > 160 ? [frame(-50, { chainsDbm: [-50, -60] })] : [];
    const neighbour = frame(-40, { ...LONG, chainsDbm: [-40, -70] });
    append(recordsOf([neighbour, ...(n % 10 === 0 ? robot : [])]));
    await clock.advance(10);
  }
  await clock.advance(50);
  const captured = readings.map(({ others }) => others!.captured!);
  const heard = captured.flatMap(({ neighbours }) => neighbours);
  expect(readings.filter(({ rssiDbm }) => rssiDbm === undefined)).toHaveLength(2);
  expect(heard).toMatchObject(readings.map(() => ({ address: NEIGHBOUR, levelDbm: -70 })));
  expect(sum(heard.map(({ frameCount }) => frameCount))).toBe(201);
  expect(sum(heard.map(({ airtimeS }) => airtimeS))).toBeCloseTo(201 * LONG_S, 6);
  expect(sum(captured.map(({ lengthS }) => lengthS))).toBeCloseTo(2.1, 1);
});

it('credits no frame and no time of one beam to the next', async () => {
  const { clock, commands, frame, append, readings } = await capturing();
  append(recordsOf([frame(-50, LONG)]));
  await clock.advance(5);
  await commands.steer({ bearingDeg: 90 });
  await clock.advance(30);
  append(recordsOf([frame(-70, LONG), frame(-60)]));
  await clock.advance(50);
  expect(readings.map(({ others }) => others?.captured)).toMatchObject([
    { neighbours: [{ levelDbm: -70, frameCount: 1 }], lengthS: expect.closeTo(0.03, 2) },
  ]);
});

it('keeps the neighbours that matter under a flood of made-up addresses', async () => {
  const { clock, frame, append, readings } = await capturing();
  const addressOf = (n: number) => `06:00:00:00:${(n >> 8).toString(16)}:${n.toString(16)}`;
  const flood = indices(20_000).map((n) => frame(-80, { from: addressOf(n) }));
  append(recordsOf([...flood, frame(-70, LONG), frame(-60)]));
  await clock.advance(400);
  const { neighbours } = readings.find(({ rssiDbm }) => rssiDbm)!.others!.captured!;
  expect([neighbours.length, neighbours[0].address]).toEqual([8, NEIGHBOUR]);
});

it('finds the bearing of a bursty neighbour from a capture, and nulls it', async () => {
  const rig = await capturing();
  await rig.commands.setMode('signal');
  await onAir(rig, () => rig.clock.nowMs() > 30_000);
  const { interferers, isAdapted, wonDb } = stateOf(rig.station).interference!;
  expect(interferers).toMatchObject([{ address: NEIGHBOUR }]);
  expect(Math.abs(turnDeg(NEIGHBOUR_DEG, interferers[0].bearingDeg))).toBeLessThan(8);
  expect(Math.abs(Math.log2(interferers[0].airtimeShare! / NEIGHBOUR_SHARE))).toBeLessThan(1);
  expect(rig.offDeg(ROBOT_DEG)).toBeLessThan(10);
  expect(isAdapted).toBe(true);
  expect(wonDb).toBeGreaterThan(5);
  const last = rig.readings.slice(-200).map(({ beam }) => beam.gainsDb);
  const nulled = last.filter((gainsDb) => gainsDb[ROBOT_DEG] - gainsDb[NEIGHBOUR_DEG] > 15);
  expect(nulled.length).toBeGreaterThan(150);
}, 60_000);

it('surveys a capture, and puts the beam back', async () => {
  const rig = await capturing();
  await rig.commands.setSite({ headingDeg: 30 });
  await rig.commands.steer({ bearingDeg: 10 });
  let isOver = false;
  const surveying = rig.commands.survey().finally(() => (isOver = true));
  await onAir(rig, () => isOver);
  const { transmitters, durationS } = await surveying;
  const near = (value: number, within: number) =>
    expect.toSatisfy((one: number) => Math.abs(one - value) < within);
  expect(transmitters).toMatchObject([
    { address: ROBOT, isRobot: true, bearingDeg: near(170, 3), levelDbm: near(-62, 1) },
    {
      address: NEIGHBOUR,
      isRobot: false,
      bearingDeg: near(235, 3),
      levelDbm: near(-66, 1),
      airtimeShare: near(NEIGHBOUR_SHARE, 0.04),
    },
  ]);
  expect(durationS).toEqual(near(10, 0.5));
  expect(stateOf(rig.station)).toMatchObject({ busy: null, beam: { bearingDeg: 10 } });
}, 60_000);
