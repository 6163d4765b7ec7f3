import { systemClock, type Clock } from '../../common/clock.js';
import { HardwareError } from '../../common/errors.js';
import { listSerialPorts, openSerial } from '../../common/serial.js';
import type { SerialLister, SerialOpener } from '../../common/serial.js';
import { quoted } from '../../common/text.js';
import type { Analyser } from './analyser.js';
import { FLUSH, INDICATE } from './binary-wire.js';
import { BinaryDriver } from './binary.js';
import type { Driver } from './driver.js';
import { findAnalyserPort } from './find-port.js';
import { Link } from './link.js';
import { SerialAnalyser } from './serial-analyser.js';
import { PROMPT, ShellDriver } from './shell.js';

/** USB serial devices ignore it. */
const BAUD_RATE = 115_200;
/** A shell answers `cal` only when the sweep on its screen has ended, which can take seconds. */
const DEFAULT_TIMEOUT_MS = 10_000;
/** Together they outlast the second that a shell may sleep before it notices a host. */
const GREETINGS = 10;
const GREETING_MS = 300;

export interface AnalyserOptions {
  /** The serial port's path; by default it is found by USB id. */
  readonly port?: string;
  /** What the user would change to pick another port; `--port` by default. */
  readonly setting?: string;
  /** How long one reply may take. */
  readonly timeoutMs?: number;
  /** Deadlines sleep on it, so it must keep pace with the port. */
  readonly clock?: Clock;
  readonly openPort?: SerialOpener;
  readonly listPorts?: SerialLister;
}

/** Connects to a NanoVNA or one of its kin, whichever protocol it speaks. */
export async function openAnalyser({
  port,
  setting = '--port',
  timeoutMs = DEFAULT_TIMEOUT_MS,
  clock = systemClock,
  openPort = openSerial,
  listPorts = listSerialPorts,
}: AnalyserOptions = {}): Promise<Analyser> {
  const path = port ?? findAnalyserPort(await listPorts(setting), setting);
  const stream = await openPort({ path, baudRate: BAUD_RATE, setting });
  const link = new Link(stream, { path, clock, timeoutMs });
  try {
    return new SerialAnalyser(link, await greet(link, setting));
  } catch (error) {
    await link.close();
    throw error;
  }
}

/** A shell answers a carriage return with its prompt, and the binary protocol with `2`. */
async function greet(link: Link, setting: string): Promise<Driver> {
  let [heard, wasPrompted] = ['', false];
  for (let count = 0; count < GREETINGS + Number(wasPrompted); count++) {
    // If the bare one fails, an earlier program may have left half a binary command behind.
    const greeting = Uint8Array.of(...(count === 0 || wasPrompted ? [] : FLUSH), INDICATE);
    // A 2 is believed only when nothing follows it: it may begin a line of an earlier scan.
    const answer = await link.exchange(greeting, (bytes) => bytes.includes(PROMPT), GREETING_MS);
    const text = answer.toString('latin1');
    // One prompt may be stale, left in the port's buffer by whatever was last on it.
    if (text.includes(PROMPT) && wasPrompted) return ShellDriver.open(link);
    wasPrompted = text.includes(PROMPT);
    if (/^2+$/.test(text)) return BinaryDriver.open(link);
    heard ||= text;
  }
  throw heard
    ? new HardwareError(
        'ANALYSER_UNKNOWN',
        `The device on ${link.path} does not answer like a NanoVNA: it sent ${quoted(heard)}. ` +
          `Name the analyser's port with ${setting}.`,
      )
    : new HardwareError(
        'ANALYSER_SILENT',
        `Nothing answers on ${link.path}. Switch the analyser off and on, or name its port ` +
          `with ${setting}.`,
      );
}
