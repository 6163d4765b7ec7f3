import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { BOARD_PROFILES } from '../../boards/profiles.js';
import { turnDeg } from '../../common/angles.js';
import { parseSignalSource } from '../../src/sources/settings.js';
import { Commands } from '../../src/station/commands.js';
import type { BeamReading } from '../../src/station/observe/observations.js';
import { stateOf } from '../../src/station/state.js';
import { Station } from '../../src/station/station.js';
import { i2cRig } from '../boards/rig.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { PCAP, ROBOT, type Sent } from '../support/captures.js';
import { idealHome } from '../support/homes.js';
import { scratchFolder } from '../support/program.js';
import { OWN_BUS } from '../support/systemd.js';
import { inlineWorker } from '../support/workers.js';

export const DATE_MS = Date.UTC(2026, 5);

interface Options {
  path?: string;
  query?: string;
  settlingMs?: number;
  /** How long each transfer takes on the bus of a DAC, in place of the simulated board. */
  busMs?: number;
}

export function newFile(bytes = PCAP.header) {
  const path = join(scratchFolder(), 'frames.pcap');
  writeFileSync(path, bytes);
  return path;
}

/** A station that follows a capture, on a clock that the test moves. */
export async function capturing({
  path = newFile(),
  query = '',
  settlingMs = 1,
  busMs,
}: Options = {}) {
  const clock = new ManualClock();
  const date = { offsetMs: DATE_MS };
  clock.date = () => new Date(date.offsetMs + clock.nowMs());
  const dac = busMs === undefined ? undefined : i2cRig('dac7678', OWN_BUS);
  const { home, notes } = idealHome({
    board: { ...(dac?.profile ?? BOARD_PROFILES.simulated.profile), settlingMs },
    sources: {
      signal: parseSignalSource(`pcap:${path}?peer=${ROBOT.toUpperCase()}${query}`),
      signalIntervalMs: 100,
    },
  });
  const finished = <T>(work: Promise<T>) => clock.finished(work);
  const options = { clock, newWorker: inlineWorker, openers: dac?.options.openers };
  const starting = Station.start(home, options);
  const station = await (settlingMs > 1 ? finished(starting) : starting);
  onTestFinished(() => finished(station.close()));
  if (dac) {
    const write = dac.bus.write.bind(dac.bus);
    dac.bus.write = (...words) => clock.sleep(busMs!).then(() => write(...words));
  }
  const readings: BeamReading[] = [];
  station.senses.readings.subscribe((reading) => readings.push(reading));
  await clock.advance(100);

  const frame = (levelDbm?: number, rest: Partial<Sent> = {}): Sent => ({
    stampMs: clock.date().getTime(),
    levelDbm,
    ...rest,
  });
  const append = (bytes: Buffer) => appendFileSync(path, bytes);
  /** The robot sends through the beam on the antenna. A frame during a move has an absurd level. */
  async function send(azimuthDeg: number, durationMs: number, gapMs = 10, write = append) {
    for (let sentMs = 0; sentMs < durationMs; sentMs += gapMs) {
      // Off the whole milliseconds, at which the board moves.
      await clock.advance(0.5);
      const gainDb = station.keeper.settled && station.senses.beamView!.gainsDb[azimuthDeg];
      const stampMs = date.offsetMs + clock.nowMs();
      write(
        PCAP.record({ stampMs, levelDbm: gainDb === undefined ? -1 : Math.round(gainDb - 65) }),
      );
      await clock.advance(gapMs - 0.5);
    }
  }
  return {
    ...{ clock, date, path, station, notes, readings, frame, append, send },
    commands: new Commands(station),
    source: () => stateOf(station).sources.find(({ role }) => role === 'signal')!,
    offDeg: (bearingDeg: number) => Math.abs(turnDeg(bearingDeg, stateOf(station).bearingDeg!)),
  };
}
