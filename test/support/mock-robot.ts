import { onTestFinished } from 'vitest';
import { freeUdpPort, UdpPeer } from './loopback.js';
import { globalPosition, heartbeat } from './mavlink.js';
import { nmeaReceiver } from './nmea.js';

export const SITE = { latitudeDeg: 38.72, longitudeDeg: -9.19 };
/** 87 m due east of the site. */
export const EAST = { latitudeDeg: 38.72, longitudeDeg: -9.189 };

/** Sends its position to a free UDP port on loopback, until the test ends. */
export async function mockRobot(protocol: 'nmea' | 'mavlink', at = EAST) {
  const [port, peer, receiver] = [await freeUdpPort(), await new UdpPeer().start(), nmeaReceiver()];
  const robot = { at, port, flag: `${protocol}+udp://127.0.0.1:${port}` };
  const timer = setInterval(() => {
    const parts =
      protocol === 'nmea'
        ? [Buffer.from(receiver(robot.at))]
        : [heartbeat(), globalPosition(robot.at)];
    peer.send(Buffer.concat(parts), port);
  }, 100);
  onTestFinished(() => {
    clearInterval(timer);
    return peer.stop();
  });
  return robot;
}
