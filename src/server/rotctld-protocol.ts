import { HardwareError, InputError, messageOf } from '../../common/errors.js';
import { parseDecimal, printable, quoted } from '../../common/text.js';

/** Hamlib's status codes. */
const [OK, INVALID, NOT_IMPLEMENTED, IO_ERROR, REJECTED] = [0, -1, -4, -6, -9];

/** As much of the station as a rotator has. */
export interface Rotator {
  readonly info: string;
  /** Undefined while no beam is on the antenna. */
  bearingDeg(): number | undefined;
  turnTo(bearingDeg: number): Promise<void>;
  park(): Promise<void>;
  /** Hears of each refusal, since most clients show none to their user. */
  onRefusal(message: string): void;
}

/** A value's label in the extended form, the value, and its label in the plain form, if any. */
type Value = readonly [label: string, value: string, plainLabel?: string];
interface Refusal {
  readonly status: number;
  readonly why: string;
}
/** The values asked for, if any. */
type Result = readonly Value[] | Refusal;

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

const LONG_NAMES = [...Object.values(SHORT_NAMES), 'dump_state'];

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
      if (bearingDeg === undefined) return { status: IO_ERROR, why: 'No beam is on the antenna.' };
      return [
        ['Azimuth: ', ((Math.round(100 * bearingDeg) % 36_000) / 100).toFixed(2)],
        ['Elevation: ', '0.00'],
      ];
    }
    case 'set_pos': {
      const angles = words.map(parseDecimal);
      if (angles.length !== 2 || angles.some(Number.isNaN))
        return { status: INVALID, why: 'It takes an azimuth and an elevation, as in "P 135 0".' };
      const [azimuthDeg, elevationDeg] = angles;
      // Past the zenith a rotator looks behind itself, as gpredict has it do on a flipped pass.
      await rotator.turnTo(elevationDeg > 90 ? azimuthDeg + 180 : azimuthDeg);
      return [];
    }
    case 'park':
      await rotator.park();
      return [];
    // The beam is never on its way, so there is nothing to stop.
    case 'stop':
    case 'reset':
      return [];
    case 'get_info':
      return [['Info: ', rotator.info]];
    case 'dump_state':
      return STATE;
    case 'move':
      return { status: NOT_IMPLEMENTED, why: 'The beam cannot be slewed. Set its position.' };
    default:
      return { status: INVALID, why: "It is none of Hamlib's rotator commands that espar has." };
  }
}

/** Hamlib's own server takes a long name with no backslash, and clients differ in case too. */
function commandIn(text: string): { name?: string; rest: string } {
  const [, word = '', rest = ''] = /^\\?([a-z][a-z_]*|\S?)(.*)$/is.exec(text) ?? [];
  const name = word.length === 1 ? SHORT_NAMES[word] : word.toLowerCase();
  return { name: LONG_NAMES.includes(name) ? name : undefined, rest };
}

/** A comma parts two numbers where it cannot be a decimal mark. */
function wordsIn(text: string): string[] {
  const parted = text.includes('.') ? text.replaceAll(',', ' ') : text.replace(/,\s/g, ' ');
  // The line is read as Latin-1, in which UTF-8's degree sign is two characters.
  return parted.split(/(?:[\s;]|Â?°)+/).filter((word) => word !== '');
}

/** The whole reply to one line of Hamlib's rotator protocol; undefined to close the connection. */
export async function replyTo(line: string, rotator: Rotator): Promise<string | undefined> {
  // A foreign page can make a browser post to this port, with commands in the body.
  if (/ HTTP\/\d/.test(line)) return undefined;
  // Any punctuation that is not a command asks for the extended form, and parts its lines.
  const [, prefix = '', text = ''] =
    /^((?![\\_#?])[!-/:-@[-`{-~])?\s*(.*)$/s.exec(line.trim()) ?? [];
  if (text.startsWith('#') || (text === '' && prefix === '')) return '';
  const { name, rest } = commandIn(text);
  if (name === 'quit') return undefined;
  const words = wordsIn(rest);
  const result = await perform(rotator, name, words).catch((error: unknown) => ({
    status:
      error instanceof InputError ? INVALID : error instanceof HardwareError ? IO_ERROR : REJECTED,
    why: messageOf(error),
  }));
  if ('why' in result) rotator.onRefusal(`rotctld refused ${quoted(line.trim())}. ${result.why}`);
  const [status, values] = 'why' in result ? [result.status, []] : [OK, result];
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
