// The station's interfaces: HTTP with its events and metrics, the page's files, and rotctld. They
// check and translate requests, and decide nothing about the antenna themselves.

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { codeOf, InputError, messageOf } from '../../common/errors.js';
import { VERSION } from '../home/build-info.js';
import type { Home } from '../home/home.js';
import { announce, urlOf } from '../home/station-address.js';
import type { ServerSettings } from '../home/station-settings.js';
import { stationToken } from '../home/token.js';
import { Commands } from '../station/commands.js';
import { CalibrationJob } from '../station/jobs/calibration-job.js';
import { stateOf } from '../station/state.js';
import { Station, type StationOptions } from '../station/station.js';
import { Access, isLoopback, needsToken } from './access.js';
import { untilAddressed, type AddressWait } from './address-wait.js';
import { calibrationRoutes } from './calibration-routes.js';
import { changeLogger } from './change-log.js';
import { EventStream } from './events.js';
import { httpServer } from './http.js';
import { logRoutes } from './log-routes.js';
import { createLog, type Logger } from './log.js';
import type { Rotator } from './rotctld-protocol.js';
import { RotctldServer } from './rotctld.js';
import { steeringRoutes } from './steering-routes.js';
import { watchingRoutes } from './watching-routes.js';

const LOG_CHANGES_MS = 1000;
const WILDCARDS: Partial<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

export interface ServeOptions extends StationOptions {
  readonly log?: Logger;
  /** Take any free port for HTTP if another program has the one in the settings. */
  readonly mayMovePort?: boolean;
  /** Steer on while an address to listen on does not exist yet, instead of failing. */
  readonly addressWait?: AddressWait;
}

/** A station with its interfaces open. */
export interface Serving {
  readonly station: Station;
  /** As reached from this computer. */
  readonly url: string;
  readonly port: number;
  readonly rotctldPort?: number;
  /** Present if clients need it. */
  readonly token?: string;
  close(): Promise<void>;
}

function rotctldHostOf({ rotctldHost, rotctldAllow, host }: ServerSettings): string {
  const chosen = rotctldHost ?? (rotctldAllow.length > 0 ? host : '127.0.0.1');
  if (isLoopback(chosen) || rotctldAllow.length > 0) return chosen;
  throw new InputError(
    'ROTCTLD_OPEN',
    `rotctld has no authentication, so it will not listen on ${chosen} for everyone. ` +
      'Name who may use it with --rotctld-allow, such as 192.168.1.20.',
  );
}

async function listening(
  server: Server,
  listen: () => Promise<unknown>,
  place: string,
  flag: string,
): Promise<number> {
  try {
    await listen();
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const why = codeOf(cause) === 'EADDRINUSE' ? 'another program has that port' : messageOf(cause);
    throw new InputError('LISTEN', `Cannot listen on ${place}: ${why}. Change ${flag}.`, { cause });
  }
}

const rotatorOf = (station: Station, commands: Commands, log: Logger): Rotator => ({
  info: `espar ${VERSION}${station.pilot.rig.basis.simulated ? ', simulated board' : ''}`,
  bearingDeg: () => stateOf(station).bearingDeg ?? undefined,
  turnTo: (bearingDeg) => commands.turnTo(bearingDeg),
  park: () => commands.setMode('omni'),
  onRefusal: (message) => log.warn(message),
});

/** Starts the station of a home folder, with its HTTP interface, its page and, if set, rotctld. */
export async function serve(
  home: Home,
  { log = createLog(), mayMovePort = false, addressWait, ...options }: ServeOptions = {},
): Promise<Serving> {
  const station = await Station.start(home, options);
  const undo: (() => unknown)[] = [() => station.close()];
  const close = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  try {
    const settings = station.config.server;
    const { host, rotctldPort: askedPort } = settings;
    const rotctldHost = askedPort === undefined ? undefined : rotctldHostOf(settings);
    const token = needsToken(settings) ? stationToken(home) : undefined;
    const instance = randomUUID();
    const [commands, job] = [new Commands(station), new CalibrationJob(station)];
    const events = new EventStream(station, job);
    const rotctld = new RotctldServer(rotatorOf(station, commands, log), settings.rotctldAllow);
    const gauges = (): Record<'streams' | 'rotctld', number> => ({
      streams: events.clientCount,
      rotctld: rotctld.clientCount,
    });
    const routes = [
      ...steeringRoutes(station, commands),
      ...calibrationRoutes(job),
      ...watchingRoutes(station, instance, gauges),
      ...logRoutes(home),
    ];
    const app = httpServer(routes, events, new Access(settings, token), log, (one) =>
      commands.expect(one),
    );
    undo.push(
      () => job.cancel(),
      () => app.close(),
      () => events.close(),
      () => rotctld.close(),
    );

    for (const one of [host, rotctldHost]) {
      if (addressWait && one) await untilAddressed(one, addressWait);
    }
    // First, so that whoever finds HTTP answering finds rotctld too.
    const rotctldPort =
      askedPort === undefined
        ? undefined
        : await listening(
            rotctld.server,
            () => once(rotctld.server.listen(askedPort, rotctldHost), 'listening'),
            `${rotctldHost ?? ''} port ${askedPort}`,
            '--rotctld-port',
          );
    const port = await listening(
      app.server,
      () =>
        app.listen({ host, port: settings.port }).catch((error: unknown) => {
          if (mayMovePort && codeOf(error) === 'EADDRINUSE') return app.listen({ host, port: 0 });
          throw error;
        }),
      `${host} port ${settings.port}`,
      '--host or --port',
    );
    const { address } = app.server.address() as AddressInfo;
    const near = WILDCARDS[address] ?? address;
    const place = { host: near, port, instance };
    undo.push(await announce(home, place, token));

    const url = urlOf(place);
    const { simulated } = station.pilot.rig.basis;
    log.info(
      { url, rotctldPort, simulated, version: VERSION },
      `The station is running${simulated ? ', on the simulated board' : ''}.`,
    );
    const logChanges = changeLogger(station, log);
    const timer = setInterval(() => station.guard(logChanges), LOG_CHANGES_MS);
    logChanges();
    undo.push(() => clearInterval(timer));
    return { station, url, port, rotctldPort, token, close };
  } catch (error) {
    await close();
    throw error;
  }
}
