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

/** A value's label in the extended form, the value, and its label in the plain form, if any. */
type Value = readonly [label: string, value: string, plainLabel?: string];
/** A status, or the values asked for. */
type Result = number | readonly Value[];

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
const STATE: readonly Value[] = [
  ['rotctld Protocol Ver: ', '1'],
  ['Rotor Model: ', '1'],
  ['Minimum Azimuth: ', '-180.000000', 'min_az='],
  ['Maximum Azimuth: ', '450.000000', 'max_az='],
  ['Minimum Elevation: ', '-90.000000', 'min_el='],
  ['Maximum Elevation: ', '180.000000', 'max_el='],
  ['South Zero: ', '0', 'south_zero='],
  ['', 'rot_type=AzEl'],
  ['', 'done'],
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
      const [azimuthDeg, elevationDeg] = angles;
      // Past the zenith a rotator looks behind itself, as gpredict has it do on a flipped pass.
      await rotator.turnTo(elevationDeg > 90 ? azimuthDeg + 180 : azimuthDeg);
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
      return STATE;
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
  // Any punctuation that is not a command asks for the extended form, and parts its lines.
  const [, prefix = '', long = '', short = '', rest = ''] =
    /^((?![\\_#?])[!-/:-@[-`{-~])?(?:\\(\w+)|(\S))(.*)$/s.exec(line.trim()) ?? [];
  if (short === '#' || (!long && !short)) return '';
  const isGlued = short !== '' && /^[a-z]/i.test(rest);
  const name = long || (isGlued ? undefined : SHORT_NAMES[short]);
  if (name === 'quit') return undefined;
  const words = rest.split(/\s+/).filter((word) => word !== '');
  const result = await perform(rotator, name, words).catch((error: unknown) =>
    error instanceof InputError ? INVALID : error instanceof HardwareError ? IO_ERROR : REJECTED,
  );
  const [status, values] = typeof result === 'number' ? [result, []] : [OK, result];
  if (!prefix) {
    const lines = values.map(([, value, label = '']) => `${label}${value}\n`);
    return lines.join('') || `RPRT ${status}\n`;
  }
  const echo =
    status === INVALID && name !== 'set_pos'
      ? []
      : [[`${name ?? ''}:`, ...words.map(printable)].join(' ')];
  return `${[...echo, ...values.map(([label, value]) => label + value), `RPRT ${status}`].join(prefix === '+' ? '\n' : prefix)}\n`;
}
