// Everything that reads the outside world: positions and headings in `position/`, signal levels in
// `signal/`, and captured frames in `capture/`. These settings name a source, in the configuration or
// as a flag. Each source turns any input into reports or counted drops, and recovers by itself.

import * as z from 'zod';
import { InputError } from '../../common/errors.js';
import { parseInput } from '../../common/schema.js';
import { quoted } from '../../common/text.js';
import { addressOf, isLoopbackHost, type Endpoint } from './endpoint.js';

const pathSchema = z
  .string()
  .min(1)
  .max(255)
  .regex(/^\P{Cc}*$/u, 'has a control character; remove it');
const hostSchema = z
  .string()
  .max(253)
  .regex(/^[\w:][\w.:%-]*$/, 'is not a host; write a name or an address, without port or brackets')
  .default('127.0.0.1');
const portSchema = z.int().min(1).max(65_535);

/** Where ground stations listen. */
export const GROUND_STATION_PORT = 14_550;

/** Reads `HOST:PORT`, with or without `udp://` before it. */
export function groundStationOf(text: string): Endpoint | undefined {
  const place = text.replace(/^udp(out)?:(\/\/)?/, '');
  const address = addressOf(/^\d+$/.test(place) ? `:${place}` : place);
  const endpointSchema = z.object({
    host: hostSchema,
    port: portSchema.default(GROUND_STATION_PORT),
  });
  return place === '' ? undefined : endpointSchema.safeParse(address).data;
}

const common = {
  /** How long a source may say nothing before it counts as silent. */
  timeoutMs: z.int().min(100).max(600_000).default(5000),
  /** False takes a position that was found without satellites, as by odometry. */
  requireFix: z.boolean().optional(),
};
const socket = (port: number): { host: typeof hostSchema; port: z.ZodDefault<z.ZodInt> } => ({
  host: hostSchema,
  port: portSchema.default(port),
});
const serial = (baudRate: number): { path: z.ZodString; baudRate: z.ZodDefault<z.ZodInt> } => ({
  path: pathSchema,
  baudRate: z.int().min(300).max(4_000_000).default(baudRate),
});
const mavlink = {
  /** The system to follow; the first vehicle to give a report if left out. */
  systemId: z.int().min(1).max(255).optional(),
  /** Send a heartbeat, and ask for position. */
  heartbeat: z.boolean().optional(),
  /** The UDP address of a ground station, which then shares the link. */
  forward: z
    .string()
    .refine(groundStationOf, "is not a ground station's UDP address; write it like 127.0.0.1:14550")
    .optional(),
  ...common,
};

function forwardsToItself({ host, port, forward }: Endpoint & { forward?: string }): boolean {
  const target = forward === undefined ? undefined : groundStationOf(forward);
  if (target?.port !== port) return false;
  const hearsLoopback = isLoopbackHost(host) || host === '0.0.0.0' || host === '::';
  return target.host === host || (hearsLoopback && isLoopbackHost(target.host));
}
const ELSEWHERE = {
  path: ['forward'],
  error: 'is the address of the source itself; give the source another port, such as 14551',
};

/** `host` is the server to call, but for `nmea+udp` and `mavlink+udp` the local address to listen on. */
export const positionSourceSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('gpsd'),
    ...socket(2947),
    /** One of gpsd's receivers, by the name that gpsd has for it; all of them if left out. */
    device: pathSchema.optional(),
    ...common,
  }),
  z.strictObject({ kind: z.literal('nmea+serial'), ...serial(4800), ...common }),
  z.strictObject({ kind: z.literal('nmea+tcp'), ...socket(10_110), ...common }),
  z.strictObject({ kind: z.literal('nmea+udp'), ...socket(10_110), ...common }),
  z.strictObject({ kind: z.literal('mavlink+serial'), ...serial(57_600), ...mavlink }),
  z.strictObject({ kind: z.literal('mavlink+tcp'), ...socket(5760), ...mavlink }),
  z
    .strictObject({ kind: z.literal('mavlink+udp'), ...socket(GROUND_STATION_PORT), ...mavlink })
    .refine((source) => !forwardsToItself(source), ELSEWHERE),
  z
    .strictObject({ kind: z.literal('mavlink+udpout'), ...socket(GROUND_STATION_PORT), ...mavlink })
    .refine((source) => !forwardsToItself(source), ELSEWHERE),
  z.strictObject({
    kind: z.literal('rosbridge'),
    ...socket(9090),
    topic: z
      .string()
      .max(255)
      .regex(/^\/?\w+(\/\w+)*$/, 'is not the name of a topic; write it like /gps/fix')
      .default('/fix'),
    ...common,
  }),
]);

const signalTimeoutSchema = z.int().min(10).max(60_000);
const wifi = {
  /** Its first character keeps it from being taken for an option or a path. */
  interface: z
    .string()
    .regex(/^\w[\w.-]{0,14}$/, 'is not the name of an interface; write it as "wlan1"'),
  /** How long a reading waits for a new frame. */
  timeoutMs: signalTimeoutSchema.default(500),
};

export const MAX_CHAIN = 15;
/** The receive chain that the antenna is on, from 0. The radio's combined level if left out. */
const chainSchema = z.int().min(0).max(MAX_CHAIN).optional();
const addressSchema = z
  .string({ error: "must be the MAC address of the robot's radio, as in ?peer=02:00:00:ab:cd:ef" })
  .regex(/^[\da-f]{2}(:[\da-f]{2}){5}$/i, 'is not a MAC address; write it as 02:00:00:ab:cd:ef');
/** `peer` is the transmitter address of the robot's frames. */
const capture = { peer: addressSchema, chain: chainSchema, timeoutMs: wifi.timeoutMs };

export const signalSourceSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('iw'),
    ...wifi,
    /** The robot's radio. Needed once the interface has more than one station. */
    peer: addressSchema.optional(),
    chain: chainSchema,
  }),
  z.strictObject({ kind: z.literal('proc'), ...wifi }),
  z.strictObject({
    kind: z.literal('command'),
    /** The program, then its arguments. No shell reads them. */
    command: z
      .array(
        z
          .string()
          .max(4096)
          .regex(/^[^\0]*$/, 'has a NUL character; remove it'),
        // The usual message would repeat the value, which may hold a password.
        {
          error: ({ input }) =>
            Array.isArray(input) ? undefined : 'must be a list: the program, then its arguments',
        },
      )
      .min(1)
      .max(64)
      .refine(([program]) => program !== '', 'names no program; put it first'),
    /** How long the program may run. */
    timeoutMs: signalTimeoutSchema.default(2000),
  }),
  z.strictObject({ kind: z.literal('monitor'), interface: wifi.interface, ...capture }),
  z.strictObject({ kind: z.literal('pcap'), path: pathSchema, ...capture }),
]);

export type PositionSourceSettings = z.infer<typeof positionSourceSchema>;
export type SignalSourceSettings = z.infer<typeof signalSourceSchema>;

const SETTING_NAMES = new Set([
  'baud',
  ...[...positionSourceSchema.options, ...signalSourceSchema.options].flatMap(({ shape }) =>
    Object.keys(shape),
  ),
]);

/** A flag for a message, less what may be a password: arguments, a login, and unknown settings' values. */
function quotedFlag(text: string): string {
  const shown = text
    .trim()
    .replace(/\s.*/s, ' …')
    .replace(/\/\/.*@/, '//…@')
    .replace(/(?<=[?&])([^=&]*)=[^&]*/g, (pair, key: string) =>
      SETTING_NAMES.has(key) ? pair : `${key}=…`,
    );
  return quoted(shown, '"', 80);
}

/** Reads a flag such as `gpsd`, `nmea+udp://127.0.0.1:10110` or `nmea+serial://COM3?baud=9600`. */
export function parsePositionSource(text: string): PositionSourceSettings {
  const source = `The position source ${quotedFlag(text)}`;
  const parts = /^([a-z+]+)(?::\/\/([^?]*))?(?:\?(.*))?$/.exec(text.trim());
  const [, kind = '', place = '', query = ''] = parts ?? [];
  const address = kind.endsWith('+serial') ? { path: place } : addressOf(place);
  if (!kind.endsWith('+serial') && /^[a-z+]+:\/\/[^?]*@/.test(text.trim()))
    throw new InputError(
      'SOURCE_SPELLING',
      `${source} has a login, which no source takes. Remove it.`,
    );
  if (!parts || !address) {
    throw misspelt(
      source,
      'gpsd, nmea+udp://127.0.0.1:10110, mavlink+serial:///dev/ttyUSB0 or rosbridge://robot.local?topic=/gps/fix',
    );
  }
  return parseInput(positionSourceSchema, { ...optionsOf(query), ...address, kind }, source);
}

/** Reads a flag such as `iw:wlan1?peer=02:00:00:ab:cd:ef` or `command:/path/prog "an argument"`. */
export function parseSignalSource(text: string): SignalSourceSettings {
  const source = `The signal source ${quotedFlag(text)}`;
  const parts = /^([a-z]+)(?:\?([^:]*))?:(.*)$/.exec(text.trim());
  if (!parts)
    throw misspelt(
      source,
      'iw:wlan1, monitor:mon0?peer=02:00:00:ab:cd:ef or "command:/path/program argument"',
    );
  const [, kind, earlyQuery, rest] = parts;
  // A command's arguments may hold a question mark, so its options stand before the colon.
  const [name, ...queries] = rest.split('?');
  const fields =
    kind === 'command'
      ? { command: wordsOf(rest, source) }
      : { ...optionsOf(queries.join('&')), [kind === 'pcap' ? 'path' : 'interface']: name };
  return parseInput(signalSourceSchema, { ...optionsOf(earlyQuery), ...fields, kind }, source);
}

const misspelt = (source: string, examples: string): InputError =>
  new InputError('SOURCE_SPELLING', `${source} cannot be read. Write it like ${examples}.`);

const SWITCHES = ['heartbeat', 'requireFix'];

function valueOf(key: string, text: string): string | number | boolean {
  if (SWITCHES.includes(key) && /^(true|1|yes|on|)$/i.test(text)) return true;
  if (SWITCHES.includes(key) && /^(false|0|no|off)$/i.test(text)) return false;
  return /^\d+$/.test(text) && key !== 'forward' ? Number(text) : text;
}

function optionsOf(query = ''): Record<string, string | number | boolean> {
  return Object.fromEntries(
    [...new URLSearchParams(query)].map(([key, value]) => [
      key === 'baud' ? 'baudRate' : key,
      valueOf(key, value),
    ]),
  );
}

/** Splits at blanks outside quotes. Nothing is expanded, and a backslash is only a backslash. */
function wordsOf(line: string, source: string): string[] {
  const quotation = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(line.replace(quotation, ''))) {
    throw new InputError('SOURCE_SPELLING', `${source} has an open quote. Close it.`);
  }
  const words = line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(quotation, '$1$2'));
}
