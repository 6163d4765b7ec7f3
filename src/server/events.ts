import type { ServerResponse } from 'node:http';
import type { CalibrationJob } from '../station/jobs/calibration-job.js';
import type { CalibrationJobView } from '../station/jobs/calibration-view.js';
import type { StationState } from '../station/state-schema.js';
import { stateOf } from '../station/state.js';
import type { Station } from '../station/station.js';
import type { Entry } from '../tasks/locate/record.js';

export const MAX_STREAMS = 64;
const EVERY_MS = 100;
/** With no news the state is still sent this often, so that a client can tell silence from loss. */
const HEARTBEAT_MS = 1000;
const MAX_ENTRIES_AN_EVENT = 200;
/** A client this far behind has stopped reading. It is dropped, and may connect again. */
const MAX_UNSENT_BYTES = 2 ** 18;

/** The fields whose change is sent at once. The others only age, or change with the record. */
const NEWS = [
  'mode',
  'beamNumber',
  'busy',
  'isBuildingTable',
  'board',
  'site',
  'calibration',
  'frequencyMhz',
  'shape',
  'radio',
] as const;

/** The events of the stream by name, each with the JSON that it carries. */
export interface StationEvents {
  readonly state: StationState;
  /** The record's new entries. */
  readonly record: readonly Entry[];
  readonly calibration: CalibrationJobView;
}

const frame = <Name extends keyof StationEvents>(name: Name, data: StationEvents[Name]): string =>
  `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;

/** Server-sent events. They are sampled and shared, so clients cost the steering nothing. */
export class EventStream {
  readonly #clients = new Set<ServerResponse>();
  #timer?: NodeJS.Timeout;
  #sent = { key: '', atMs: 0, entry: 0, revision: 0 };

  constructor(
    private readonly station: Station,
    private readonly job: CalibrationJob,
  ) {}

  get clientCount(): number {
    return this.#clients.size;
  }

  add(response: ServerResponse): void {
    if (this.#clients.size === 0) {
      this.#sent = {
        key: '',
        atMs: 0,
        entry: this.station.recorder.lastNumber,
        revision: this.job.view.revision,
      };
      this.#timer = setInterval(() => this.station.guard(() => this.#broadcast()), EVERY_MS);
    }
    this.#clients.add(response);
    response.on('close', () => {
      this.#clients.delete(response);
      if (this.#clients.size === 0) clearInterval(this.#timer);
    });
    response.write(
      `retry: 1000\n\n${frame('state', stateOf(this.station))}${frame('calibration', this.job.view)}`,
    );
  }

  close(): void {
    for (const response of this.#clients) response.destroy();
  }

  #broadcast(): void {
    const { station, job } = this;
    const was = this.#sent;
    const state = stateOf(station);
    const entry = station.recorder.lastNumber;
    const key = JSON.stringify([entry, ...NEWS.map((field) => state[field])]);
    const isDue = key !== was.key || state.timeMs - was.atMs >= HEARTBEAT_MS;
    const text = [
      isDue ? frame('state', state) : '',
      entry > was.entry
        ? frame('record', station.recorder.after(was.entry, MAX_ENTRIES_AN_EVENT))
        : '',
      job.view.revision === was.revision ? '' : frame('calibration', job.view),
    ].join('');
    this.#sent = {
      key,
      atMs: isDue ? state.timeMs : was.atMs,
      entry,
      revision: job.view.revision,
    };
    if (text === '') return;
    const bytes = Buffer.from(text);
    for (const response of this.#clients) {
      if (response.writableLength > MAX_UNSENT_BYTES) response.destroy();
      else response.write(bytes);
    }
  }
}
