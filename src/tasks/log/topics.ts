// The topics of an MCAP export. Foxglove knows a location and a log line by the name of the schema,
// and plots any number of any other.

import * as z from 'zod';
import { RAD_PER_DEG } from '../../../common/angles.js';
import { modeSchema } from '../../home/last-state.js';
import { positionOf } from '../../model/heading.js';
import type { LatLon } from '../../tracking/geodesy.js';
import { interfererSchema } from '../../tracking/interference/view.js';
import type { LogItem } from './reader.js';
import { besides, type Situation } from './situation.js';

const timestamp = z.object({ sec: z.int().min(0), nsec: z.int().min(0) }).meta({ title: 'time' });
const number = z.number();
const schemaOf = <Shape extends z.ZodRawShape>(
  title: string,
  shape: Shape,
): z.ZodObject<Shape & { timestamp: typeof timestamp }> =>
  z.object({ ...shape, timestamp }).meta({ title });

const location = schemaOf('foxglove.LocationFix', {
  frame_id: z.string(),
  latitude: number,
  longitude: number,
  altitude: number,
  position_covariance: z.array(number).length(9),
  position_covariance_type: z.int(),
  heading: number.optional(),
});
const level = schemaOf('espar.Level', {
  heard: z.boolean(),
  rssi_dbm: number.optional(),
  interference_dbm: number.optional(),
});

/** No field may be null, since Foxglove takes one type for each. What is unknown is left out. */
export const TOPICS = {
  '/robot/fix': location,
  '/antenna/fix': location,
  '/signal': level,
  '/signal/probes': level,
  '/beam': schemaOf('espar.Beam', {
    bearing_deg: number.optional(),
    is_probe: z.boolean(),
    volts: z.array(number),
  }),
  '/interference': schemaOf('espar.Interference', {
    sinr_db: number.optional(),
    won_db: number.optional(),
    is_adapted: z.boolean(),
    interferers: z.array(
      z.object({
        bearing_deg: interfererSchema.shape.bearingDeg,
        level_dbm: interfererSchema.shape.levelDbm,
      }),
    ),
  }),
  '/mode': schemaOf('espar.Mode', { mode: modeSchema, aim_json: z.string() }),
  '/settings': schemaOf('espar.Settings', { json: z.string() }),
  '/alerts': schemaOf('foxglove.Log', {
    level: z.int(),
    message: z.string(),
    name: z.string(),
    file: z.string(),
    line: z.int().min(0),
  }),
};

export type Topic = keyof typeof TOPICS;
type Fields<T extends Topic> = Omit<z.infer<(typeof TOPICS)[T]>, 'timestamp'>;
export type Message = { [T in Topic]: readonly [topic: T, fields: Fields<T>] }[Topic];

const LOG_LEVELS = { info: 2, warning: 3 };
const COVARIANCE_TYPES = { unknown: 0, approximated: 1 };

const logLine = (kind: keyof typeof LOG_LEVELS, name: string, message: string): Message => [
  '/alerts',
  { level: LOG_LEVELS[kind], name, message, file: '', line: 0 },
];

/** No source gives a height, so the altitude is 0. */
function located(frame: string, place: LatLon, accuracyM = 0): Fields<'/robot/fix'> {
  const varianceM2 = accuracyM ** 2;
  return {
    frame_id: frame,
    latitude: place.latitudeDeg,
    longitude: place.longitudeDeg,
    altitude: 0,
    position_covariance: [varianceM2, 0, 0, 0, varianceM2, 0, 0, 0, 0],
    position_covariance_type: COVARIANCE_TYPES[accuracyM > 0 ? 'approximated' : 'unknown'],
  };
}

/** @param now is brought up to this item */
export function messagesOf(item: LogItem, now: Situation): Message[] {
  const before = now.alerts;
  now.take(item);
  switch (item.kind) {
    case 'reading': {
      const { rssiDbm, interferenceDbm: interference_dbm, through } = item;
      const fields = { heard: rssiDbm !== null, rssi_dbm: rssiDbm ?? undefined, interference_dbm };
      return [[through === 'beam' ? '/signal' : '/signal/probes', fields]];
    }
    case 'beam': {
      const { bearingDeg, isProbe, volts } = item;
      const fields = { bearing_deg: bearingDeg ?? undefined, is_probe: isProbe, volts: [...volts] };
      return [['/beam', fields]];
    }
    case 'fix':
      return [['/robot/fix', located('robot', item, item.accuracyM)]];
    case 'site': {
      const [place, heading] = [positionOf(item.site), item.site.headingDeg * RAD_PER_DEG];
      return place ? [['/antenna/fix', { ...located('antenna', place), heading }]] : [];
    }
    case 'interference': {
      if (!item.interference) return [];
      const { sinrDb, wonDb, isAdapted, interferers } = item.interference;
      const fields = {
        sinr_db: sinrDb ?? undefined,
        won_db: wonDb ?? undefined,
        is_adapted: isAdapted,
        interferers: interferers.map((one) => ({
          bearing_deg: one.bearingDeg,
          level_dbm: one.levelDbm,
        })),
      };
      return [['/interference', fields]];
    }
    case 'mode':
      return [['/mode', { mode: item.mode, aim_json: JSON.stringify(item.aim) }]];
    case 'settings':
      return [['/settings', { json: JSON.stringify(item.settings) }]];
    case 'alerts':
      return [
        ...besides(before, now.alerts).map(({ code }) =>
          logLine('info', code, `${code} has ended.`),
        ),
        ...besides(now.alerts, before).map(({ code, message }) =>
          logLine('warning', code, message),
        ),
      ];
    case 'gap':
      return [logLine('warning', 'LOG_GAP', item.gap.message)];
  }
}
