import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RosbridgeDecoder } from '../../src/sources/position/rosbridge.js';
import { navSatFix, Rosbridge } from '../support/rosbridge.js';
import { decode, drop, eventually, fixAt, isSound, LISBON, SYDNEY, watch } from './rig.js';

const [ROS_1, ROS_2] = ['sensor_msgs/NavSatFix', 'sensor_msgs/msg/NavSatFix'];
const published = (msg: unknown, topic = '/fix') => JSON.stringify({ op: 'publish', topic, msg });
const decoder = (options = {}) => new RosbridgeDecoder({ topic: 'fix', ...options });

describe('a NavSatFix', () => {
  const lost = navSatFix({ ...LISBON, hasFix: false });

  it.each([
    [navSatFix(LISBON), fixAt(LISBON, { accuracyM: 5 })],
    [navSatFix(LISBON, { position_covariance_type: 0 }, 2), fixAt(LISBON)],
    [navSatFix(LISBON, { position_covariance: Array(9).fill(null) }), fixAt(LISBON)],
    [lost, drop(/no fix.*requireFix=false/)],
    [{ ...lost, latitude: null, longitude: null }, drop(/no fix$/)],
    [navSatFix(LISBON, { status: { status: -2 } }, 2), drop(/no fix/)],
    [navSatFix(LISBON, { latitude: null }), drop(/missing/)],
    [navSatFix({ latitudeDeg: 0, longitudeDeg: 0 }), drop(/0, 0/)],
    [{ data: 'hello' }, drop(/not sensor_msgs\/NavSatFix/)],
  ])('is read by its status and covariance: %#', (msg, expected) => {
    expect(decode(decoder(), published(msg))).toEqual([expected]);
  });

  it('is taken without a fix by a setting, with a bare NaN, and from its own topic alone', () => {
    const bare = published(lost).replace('"altitude":null', '"altitude":NaN');
    const others = published(navSatFix(SYDNEY), '/base/fix');
    expect(decode(decoder({ requireFix: false }), bare, others)).toMatchObject([fixAt(LISBON)]);
  });

  it.each([
    ['robot', drop(/old message/)],
    ['site', fixAt(LISBON)],
  ])('that a latched topic repeats is judged for the %s', (role, expected) => {
    const [one, latched] = [decoder({ role }), published(navSatFix(LISBON, {}, 1, 77))];
    decode(one, latched);
    one.breakOff();
    expect(decode(one, latched)).toMatchObject([expected]);
  });

  it('gives only sound reports or drops, whatever comes', () => {
    const value = fc.oneof(
      fc.double(),
      fc.jsonValue(),
      fc.array(fc.double(), { minLength: 9, maxLength: 9 }),
    );
    const fields = fc.dictionary(fc.constantFrom(...Object.keys(navSatFix(LISBON))), value, {
      maxKeys: 2,
    });
    const names = fc.oneof(
      fc.jsonValue(),
      fc.array(fc.oneof(fc.constant('/fix'), fc.string({ unit: 'binary' }))),
    );
    const text = fc.oneof(
      fields.map((spoilt) => published(navSatFix(LISBON, spoilt))),
      fc
        .record({ topics: names, types: names })
        .map((values) => JSON.stringify({ op: 'service_response', values })),
      fc.jsonValue().map((msg) => JSON.stringify({ op: 'status', level: 'error', msg })),
      fc.json(),
      fc.uint8Array(),
    );
    fc.assert(
      fc.property(fc.array(text), (texts) => {
        const one = decoder();
        expect(decode(one, ...texts).filter((each) => !isSound(each))).toEqual([]);
        expect(one.lack() ?? '').not.toMatch(/\p{Cc}/u);
        expect(decode(one, published(navSatFix(SYDNEY)))).toMatchObject([fixAt(SYDNEY)]);
      }),
      { numRuns: 300 },
    );
  });
});

describe('over a WebSocket', () => {
  async function bridged(topics: Record<string, string>, hasRosapi = true) {
    const server = Object.assign(await new Rosbridge().start(), { hasRosapi });
    onTestFinished(() => server.stop());
    for (const [topic, type] of Object.entries(topics)) server.topics.set(topic, type);
    const subscribed = () => eventually(() => expect(server.subscribers.size).toBe(1));
    const watched = watch(`rosbridge://:${server.port}?topic=/gps/fix`, { role: 'robot' });
    const says = (words: RegExp) =>
      eventually(() => expect(watched.feed.state.detail).toMatch(words));
    return { server, subscribed, says, ...watched };
  }

  it.each([
    [1, ROS_1],
    [2, ROS_2],
  ] as const)('gives a whole drive from ROS %d, and goes on after a restart', async (ros, type) => {
    const { server, subscribed, says, reports, feed } = await bridged({ '/gps/fix': type });
    const drive = Array.from({ length: 1000 }, (_, n) => ({
      latitudeDeg: 42 + n / 3e5,
      longitudeDeg: -71,
    }));
    await subscribed();
    drive.forEach((at, n) => server.publish(navSatFix(at, {}, ros, n)));
    await eventually(() => expect(reports).toMatchObject(drive));
    await server.stop();
    await says(/Nothing answers/);
    await server.start();
    await subscribed();
    server.publish(navSatFix(SYDNEY));
    await eventually(() => expect(reports.at(-1)).toMatchObject(SYDNEY));
    expect(feed.state).toMatchObject({ status: 'live', dropped: 0 });
    expect([...server.ops]).toEqual(['subscribe', '/rosapi/topics']);
  });

  it('names a missing topic with those that would do, and takes it up when it appears', async () => {
    const { server, subscribed, says } = await bridged({
      '/imu': 'sensor_msgs/Imu',
      '/fix': ROS_2,
    });
    await says(/no topic \/gps\/fix\. .*NavSatFix: \/fix\.$/);
    server.topics.set('/gps/fix', ROS_2);
    await subscribed();
    server.publish(navSatFix(LISBON));
    await says(/^Receiving/);
  });

  it.each([
    [{ '/imu': 'sensor_msgs/Imu' }, true, /no topic \/gps\/fix\. The server has \/imu\./],
    [{ '/gps/fix': 'gps_common/GPSFix' }, true, /is of gps_common\/GPSFix, not/],
    [{ '/gps/fix': ROS_1 }, true, /exists, but nothing comes/],
    [{}, false, /topic \/gps\/fix, and the server does not list/],
  ])('says what is wrong with the topics %j', async (topics, hasRosapi, words) => {
    await (await bridged(topics, hasRosapi)).says(words);
  });

  it('hangs up on a message that is too large, and calls again', async () => {
    const { server, subscribed, says, reports } = await bridged({ '/gps/fix': ROS_1 });
    await subscribed();
    server.publish(navSatFix(SYDNEY, { data: 'x'.repeat(2 ** 20) }));
    await says(/over 1024 kB/);
    await eventually(() => {
      server.publish(navSatFix(LISBON));
      expect(reports[0]).toMatchObject(LISBON);
    });
  });

  it('tells a web server from rosbridge', async () => {
    const server = createServer((_, response) => response.end());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const { feed } = watch(`rosbridge://:${(server.address() as AddressInfo).port}`);
    await eventually(() => expect(feed.state.detail).toMatch(/no WebSocket server.*9090/));
  });
});
