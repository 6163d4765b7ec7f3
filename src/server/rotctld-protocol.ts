import { HardwareError, InputError } from '../../common/errors.js';
import { parseDecimal, printable } from '../../common/text.js';

/** Hamlib's status codes. */
const [OK, INVALID, NOT_IMPLEMENTED, IO_ERROR, REJECTED] = [0, -1, -4, -6, -9];

/** As much of the station as a rotator has. */
export interface Rotator {
  readonly info: string;
  /** Undefined while no beam is on the antenna. */
  bearingDeg(): number | undefined;
  turnTo(bearingDeg: number): Promise<void>;
  park(): Promise<void>;
}

/** A status, or the values asked for, each with its label in the extended form. */
type Result = number | readonly (readonly [label: string, value: string])[];

const SHORT_NAMES: Partial<Record<string, string>> = {
  p: 'get_pos',
  P: 'set_pos',
  S: 'stop',
  K: 'park',
  _: 'get_info',
  R: 'reset',
  M: 'move',
  q: 'quit',
  Q: 'quit',
};

/** The beam cannot tilt, but any elevation is accepted so that a satellite tracker is not refused. */
const STATE = [
  '1',
  '1',
  'min_az=-180.000000',
  'max_az=450.000000',
  'min_el=-90.000000',
  'max_el=180.000000',
  'south_zero=0',
  'rot_type=AzEl',
  'done',
];

async function perform(
  rotator: Rotator,
  name: string | undefined,
  words: readonly string[],
): Promise<Result> {
  switch (name) {
    case 'get_pos': {
      const bearingDeg = rotator.bearingDeg();
      if (bearingDeg === undefined) return IO_ERROR;
      return [
        ['Azimuth: ', ((Math.round(100 * bearingDeg) % 36_000) / 100).toFixed(2)],
        ['Elevation: ', '0.00'],
      ];
    }
    case 'set_pos': {
      const angles = words.map(parseDecimal);
      if (angles.length !== 2 || angles.some(Number.isNaN)) return INVALID;
      await rotator.turnTo(angles[0]);
      return OK;
    }
    case 'park':
      await rotator.park();
      return OK;
    // The beam is never on its way, so there is nothing to stop.
    case 'stop':
    case 'reset':
      return OK;
    case 'get_info':
      return [['Info: ', rotator.info]];
    case 'dump_state':
      return STATE.map((line) => ['', line]);
    case 'move':
      return NOT_IMPLEMENTED;
    default:
      return INVALID;
  }
}

/** The whole reply to one line of Hamlib's rotator protocol; undefined to close the connection. */
export async function replyTo(line: string, rotator: Rotator): Promise<string | undefined> {
  // A foreign page can make a browser post to this port, with commands in the body.
  if (/ HTTP\/\d/.test(line)) return undefined;
  const [, prefix = '', long = '', short = '', rest = ''] =
    /^([+;|,]?)(?:\\(\w+)|(\S))(.*)$/s.exec(line.trim()) ?? [];
  if (short === '#' || (!long && !short)) return '';
  const isGlued = short !== '' && /^[a-z]/i.test(rest);
  const name = long || (isGlued ? undefined : SHORT_NAMES[short]);
  if (name === 'quit') return undefined;
  const words = rest.split(/\s+/).filter((word) => word !== '');
  const result = await perform(rotator, name, words).catch((error: unknown) =>
    error instanceof InputError ? INVALID : error instanceof HardwareError ? IO_ERROR : REJECTED,
  );
  const [status, values] = typeof result === 'number' ? [result, []] : [OK, result];
  if (!prefix)
    return `${values.length > 0 ? values.map(([, value]) => value).join('\n') : `RPRT ${status}`}\n`;
  const echo =
    status === INVALID && name !== 'set_pos'
      ? []
      : [[`${name ?? ''}:`, ...words.map(printable)].join(' ')];
  return `${[...echo, ...values.map((pair) => pair.join('')), `RPRT ${status}`].join(prefix === '+' ? '\n' : prefix)}\n`;
}
