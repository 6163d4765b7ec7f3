import { readFile } from 'node:fs/promises';
import type { SignalSource } from '../../../calibration/signal-source.js';
import { HardwareError, messageOf } from '../../../common/errors.js';
import { printable } from '../../../common/text.js';
import { Capture } from '../capture/capture.js';
import { nextFrameReader } from '../capture/next-frame.js';
import { pathInput } from '../capture/path-input.js';
import { tcpdumpInput } from '../capture/tcpdump-input.js';
import type { SignalSourceSettings } from '../settings.js';
import { commandReader } from './command.js';
import { freshLevelReader } from './fresh-level.js';
import { iwSampler } from './iw.js';
import { procSampler } from './proc-wireless.js';
import { runProgram } from './run-program.js';
import type { LevelReader, SignalHost } from './signal-host.js';

/** The clock's sleeps must really wait, since they are the deadlines of child processes. */
export type SignalSurroundings = Pick<SignalHost, 'clock'> & Partial<SignalHost>;

export interface OpenSignalSource extends SignalSource {
  /** The frames, for a source that has them and a reader that knows when each beam was settled. */
  readonly capture?: Capture;
}

/** Touches nothing until the first reading, which is where a missing program or interface shows. */
export function openSignalSource(
  settings: SignalSourceSettings,
  surroundings: SignalSurroundings,
): OpenSignalSource {
  const {
    clock,
    setting = 'the signal source',
    run = runProgram,
    readText = (path: string): Promise<string> => readFile(path, 'utf8'),
    tcpdump = 'tcpdump',
  } = surroundings;
  const [label, readLevel, capture] = readerOf(settings, {
    clock,
    setting,
    run,
    readText,
    tcpdump,
  });
  const readings = new Set<AbortController>();
  let closure: HardwareError | undefined;

  async function read(signal?: AbortSignal): Promise<number | undefined> {
    signal?.throwIfAborted();
    if (closure) throw closure;
    const reading = new AbortController();
    const cancel = (): void => reading.abort(signal?.reason);
    signal?.addEventListener('abort', cancel);
    readings.add(reading);
    try {
      const levelDbm = await readLevel(reading.signal);
      reading.signal.throwIfAborted();
      return levelDbm;
    } catch (cause) {
      reading.signal.throwIfAborted();
      if (cause instanceof HardwareError) throw cause;
      const message = `Reading ${label} failed: ${messageOf(cause)}. Check ${setting}.`;
      throw new HardwareError('SIGNAL_FAILED', message, { cause });
    } finally {
      readings.delete(reading);
      signal?.removeEventListener('abort', cancel);
    }
  }

  async function close(): Promise<void> {
    closure ??= new HardwareError('SIGNAL_CLOSED', `${label} has been closed. Open it again.`);
    for (const reading of readings) reading.abort(closure);
    await capture?.close();
  }

  return {
    label,
    isSimulated: false,
    isPrompt: capture !== undefined,
    read,
    close,
    capture,
    get interferenceDbm() {
      return readLevel.interferenceDbm;
    },
    get unheard() {
      return capture?.unheard.message ?? readLevel.unheard;
    },
  };
}

function readerOf(
  settings: SignalSourceSettings,
  host: SignalHost,
): [string, LevelReader, Capture?] {
  const { timeoutMs } = settings;
  if (settings.kind === 'command') {
    const { command } = settings;
    return [`the command ${printable(command[0])}`, commandReader(command, timeoutMs, host)];
  }
  if (settings.kind === 'pcap' || settings.kind === 'monitor') {
    const input =
      settings.kind === 'pcap'
        ? pathInput(settings.path, host)
        : tcpdumpInput(settings.interface, host);
    const capture = new Capture(input, settings, host);
    return [input.label, nextFrameReader(capture, host.clock), capture];
  }
  const name = settings.interface;
  const [label, sampler] =
    settings.kind === 'iw'
      ? [`iw on ${name}`, iwSampler(name, settings, host)]
      : [`/proc/net/wireless for ${name}`, procSampler(name, host)];
  return [label, freshLevelReader(sampler, timeoutMs, host.clock)];
}
