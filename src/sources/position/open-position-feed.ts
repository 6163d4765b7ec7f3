import type { Clock } from '../../../common/clock.js';
import { HardwareError } from '../../../common/errors.js';
import { openSerial, type SerialOpener } from '../../../common/serial.js';
import { addressText, isLoopbackHost } from '../endpoint.js';
import { groundStationOf, type PositionSourceSettings } from '../settings.js';
import { GpsdDecoder, gpsdWatch } from './gpsd.js';
import { GroundStationRelay } from './mavlink-forward.js';
import { heartbeatSender } from './mavlink-heartbeat.js';
import { MavlinkDecoder } from './mavlink.js';
import { NmeaDecoder } from './nmea.js';
import { ReconnectingFeed, type FeedPlan, type PositionFeed } from './position-feed.js';
import type { PositionReport, PositionRole } from './reports.js';
import { RosbridgeDecoder } from './rosbridge.js';
import { connectTcp, listenUdp, udpCaller } from './sockets.js';
import { connectWebSocket } from './websocket.js';

export interface FeedSurroundings {
  /** Its sleeps must really wait: the feed sleeps on it for as long as it is open. */
  readonly clock: Clock;
  /** What the source is for. With none, each report is passed on as soon as it is read. */
  readonly role?: PositionRole;
  /** Where the user wrote this source, for messages: a flag, or a key of the configuration. */
  readonly setting?: string;
  /** The setting of another source that has this one's port. */
  readonly takenBy?: string;
  readonly openPort?: SerialOpener;
}

/** Returns at once, and connects in the background. Whatever goes wrong shows in `state`. */
export function openPositionFeed(
  settings: PositionSourceSettings,
  onReport: (report: PositionReport) => void,
  {
    clock,
    role,
    setting = 'the position source',
    takenBy,
    openPort = openSerial,
  }: FeedSurroundings,
): PositionFeed {
  const { name, advice, ...protocol } = protocolOf(settings, { clock, role, setting });
  const { place, routeAdvice = '', ...route } = routeOf(settings, setting, openPort);
  const words = { label: `${name} ${place}`, silenceAdvice: `${advice} ${routeAdvice}`.trim() };
  if (takenBy !== undefined) {
    const message =
      `${takenBy} has this port already. Give ${setting} another, or remove it: ` +
      'a site source gives the heading too.';
    route.open = () => Promise.reject(new HardwareError('SOURCE_SHARED', message));
  }
  const plan = { ...protocol, ...route, ...words, role, timeoutMs: settings.timeoutMs };
  return new ReconnectingFeed(plan, onReport, clock);
}

/** How the bytes come. */
interface Route extends Pick<FeedPlan, 'open' | 'isListening'> {
  readonly place: string;
  readonly routeAdvice?: string;
}

/** What they mean, and what is said in return. */
interface Protocol extends Pick<FeedPlan, 'decoder' | 'talk' | 'relay'> {
  readonly name: string;
  readonly advice: string;
}

function routeOf(settings: PositionSourceSettings, setting: string, openPort: SerialOpener): Route {
  if ('path' in settings) {
    const { path, baudRate } = settings;
    return {
      place: `on ${path}`,
      isListening: false,
      routeAdvice: `The port is set to ${baudRate} baud.`,
      open: () => openPort({ path, baudRate, setting }),
    };
  }
  const address = addressText(settings);
  if (settings.kind === 'nmea+udp' || settings.kind === 'mavlink+udp') {
    return {
      place: `on UDP ${address}`,
      isListening: true,
      routeAdvice: isLoopbackHost(settings.host)
        ? "To hear another computer, set the host to this one's address on that network."
        : undefined,
      open: (signal) => listenUdp(settings, setting, signal),
    };
  }
  if (settings.kind === 'mavlink+udpout')
    return { place: `at UDP ${address}`, isListening: false, open: udpCaller(settings, setting) };
  const call = settings.kind === 'rosbridge' ? connectWebSocket : connectTcp;
  return {
    place: `at ${address}`,
    isListening: false,
    open: (signal) => call(settings, setting, signal),
  };
}

function protocolOf(
  settings: PositionSourceSettings,
  { clock, role, setting }: FeedSurroundings & { readonly setting: string },
): Protocol {
  switch (settings.kind) {
    case 'gpsd':
      return {
        name: 'gpsd',
        advice: `Check with cgps that gpsd has a ${role === 'heading' ? 'compass' : 'receiver'}.`,
        decoder: new GpsdDecoder({ ...settings, role }),
        talk: (stream) => stream.write(Buffer.from(gpsdWatch(settings.device))),
      };
    case 'nmea+serial':
    case 'nmea+tcp':
    case 'nmea+udp': {
      const sentences = role === 'heading' ? 'HDT, THS, HDG or HDM' : 'RMC, GGA, GLL or GNS';
      return {
        name: 'NMEA',
        advice: `Check that the instrument is on, and sends ${sentences}.`,
        decoder: new NmeaDecoder({ ...settings, role }),
      };
    }
    case 'rosbridge': {
      const decoder = new RosbridgeDecoder({ ...settings, role });
      return {
        name: `ROS ${settings.topic}`,
        advice: `Check that ${settings.topic} is still published.`,
        decoder,
        talk: (stream, ended) => decoder.subscribe(stream, clock, ended),
      };
    }
    default: {
      // Nothing answers a caller that has not spoken.
      const { heartbeat = settings.kind === 'mavlink+udpout', forward } = settings;
      const decoder = new MavlinkDecoder({ ...settings, role });
      const groundStation = forward === undefined ? undefined : groundStationOf(forward);
      const message = role === 'heading' ? 'ATTITUDE' : 'GLOBAL_POSITION_INT';
      return {
        name: 'MAVLink',
        advice: heartbeat
          ? `espar asks for ${message}: check that the vehicle is on, and that the link carries MAVLink both ways.`
          : `Have the autopilot stream ${message}, or set heartbeat=true for espar to ask for it.`,
        decoder,
        talk: heartbeat ? heartbeatSender(decoder, role ?? 'robot', clock) : undefined,
        relay:
          groundStation &&
          new GroundStationRelay(udpCaller(groundStation, `forward in ${setting}`), clock),
      };
    }
  }
}
