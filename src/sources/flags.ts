// A source as the string that its flag takes: reading one wherever an object may stand, and writing one.

import * as z from 'zod';
import { InputError } from '../../common/errors.js';
import { addressText } from './endpoint.js';
import {
  parsePositionSource,
  parseSignalSource,
  positionSourceSchema,
  signalSourceSchema,
  type PositionSourceSettings,
  type SignalSourceSettings,
} from './settings.js';

export const SOURCE_ROLES = ['robot', 'site', 'heading', 'signal'] as const;
export type SourceRole = (typeof SOURCE_ROLES)[number];
export type AnySourceSettings = PositionSourceSettings | SignalSourceSettings;

/** Of `serve` and `sources`. */
export const ROLE_FLAGS: Record<SourceRole, string> = {
  robot: '--robot',
  site: '--site-source',
  heading: '--heading-source',
  signal: '--signal',
};

const flagSchema = <T>(parse: (text: string) => T): z.ZodType<T, string> =>
  z.string().transform((text, context) => {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: `is wrong. ${error.message.slice(0, -1)}` });
      return z.NEVER;
    }
  });

export const positionSchema = z.union([positionSourceSchema, flagSchema(parsePositionSource)]);
export const signalSchema = z.union([signalSourceSchema, flagSchema(parseSignalSource)]);

/** Stands for a program's arguments, which may hold a password. */
export const HIDDEN = '…';

export function withoutSecrets<T extends AnySourceSettings>(settings: T): T {
  if (!('command' in settings) || settings.command.length < 2) return settings;
  return { ...settings, command: [settings.command[0], HIDDEN] };
}

/** The flag that gives these settings, without its defaults and without a program's arguments. */
export function flagOf(settings: AnySourceSettings): string {
  const { kind } = settings;
  if ('command' in settings) {
    const words = withoutSecrets(settings).command.map((word) =>
      word.includes('"') ? `'${word}'` : /[\s']/.test(word) ? `"${word}"` : word,
    );
    return `${kind}${queryOf(settings, parseSignalSource('command:x'))}:${words.join(' ')}`;
  }
  if ('interface' in settings || kind === 'pcap') {
    const place = 'interface' in settings ? settings.interface : settings.path;
    return `${kind}:${place}${queryOf(settings, parseSignalSource('iw:x'))}`;
  }
  const [place, plain] =
    'path' in settings ? [settings.path, `${kind}://x`] : [addressText(settings), kind];
  return `${kind}://${place}${queryOf(settings, parsePositionSource(plain))}`;
}

const OUTSIDE_QUERY = ['kind', 'host', 'port', 'path', 'interface', 'command'];

function queryOf(settings: object, defaults: Readonly<Record<string, unknown>>): string {
  const pairs = Object.entries<unknown>({ ...settings })
    .filter(([key, value]) => !OUTSIDE_QUERY.includes(key) && value !== defaults[key])
    .map(([key, value]) => {
      const text = String(value).replace(/[%&+# ]/g, encodeURIComponent);
      return `${key === 'baudRate' ? 'baud' : key}=${text}`;
    });
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}
