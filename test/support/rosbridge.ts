import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { LOOPBACK } from './loopback.js';
import type { StationAddress } from './nmea.js';

/** As rosbridge writes a sensor_msgs/NavSatFix of ROS 1 or 2. */
export const navSatFix = (at: StationAddress, fields = {}, ros: 1 | 2 = 1, second = 0) => ({
  header: {
    stamp: ros === 1 ? { secs: second, nsecs: 0 } : { sec: second, nanosec: 0 },
    frame_id: 'gps',
  },
  status: { status: at.hasFix === false ? -1 : 0, service: 1 },
  latitude: at.latitudeDeg,
  longitude: at.longitudeDeg,
  altitude: null,
  position_covariance: [9, 0, 0, 0, 16, 0, 0, 0, 100],
  position_covariance_type: 2,
  ...fields,
});

/** Behaves as the real server was seen to: a subscription to a missing topic fails without a word. */
export class Rosbridge {
  /** With their types. */
  readonly topics = new Map<string, string>();
  readonly subscribers = new Map<WebSocket, string>();
  readonly ops = new Set<string>();
  hasRosapi = true;
  port = 0;
  #server?: WebSocketServer;

  async start() {
    const server = (this.#server = new WebSocketServer({ host: LOOPBACK, port: this.port }));
    server.on('connection', (client) => {
      client.on('error', () => {}).on('close', () => this.subscribers.delete(client));
      client.on(
        'message',
        (text, isBinary) => isBinary || this.#answer(client, JSON.parse(String(text))),
      );
    });
    await once(server, 'listening');
    this.port = (server.address() as AddressInfo).port;
    return this;
  }

  publish(msg: unknown) {
    for (const [client, topic] of this.subscribers)
      client.send(JSON.stringify({ op: 'publish', topic, msg }));
  }

  async stop() {
    for (const client of this.#server!.clients) client.terminate();
    this.subscribers.clear();
    await new Promise((resolve) => this.#server!.close(resolve));
  }

  #answer(client: WebSocket, { op, id, topic, service }: Record<string, string>) {
    this.ops.add(op === 'call_service' ? service : op);
    if (op === 'subscribe' && this.topics.has(topic)) this.subscribers.set(client, topic);
    if (op === 'unsubscribe') this.subscribers.delete(client);
    if (op !== 'call_service') return;
    const list = { topics: [...this.topics.keys()], types: [...this.topics.values()] };
    const values = this.hasRosapi ? list : `Service ${service} does not exist`;
    client.send(
      JSON.stringify({ op: 'service_response', id, service, values, result: this.hasRosapi }),
    );
  }
}
