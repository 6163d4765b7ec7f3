import { SIMULATED_COLUMN, stateCells, voltsColumns } from '../../../calibration/field/readings.js';
import { compassDeg } from '../../../common/angles.js';
import { csvLine, type Cell } from '../../../common/csv-writer.js';
import { indices, roundTo } from '../../../common/numbers.js';
import type { LogReader, Span } from './reader.js';
import type { RecordOf } from './records.js';
import { Situation } from './situation.js';

const columnsOf = (elementCount: number): string[] => [
  ...['time_s', 'date_utc', 'rssi_dbm', 'interference_dbm', 'mode', 'beam_deg', 'through'],
  ...['latitude_deg', 'longitude_deg', 'fix_age_s', 'bearing_deg', 'range_m'],
  ...['antenna_latitude_deg', 'antenna_longitude_deg', 'heading_deg', 'alerts'],
  'frequency_mhz',
  ...voltsColumns(elementCount),
];

function robotCells(fix: RecordOf<'fix'> | undefined, timeMs: number): Cell[] {
  if (!fix) return ['', '', '', '', ''];
  const { latitudeDeg, longitudeDeg, eastM, northM } = fix;
  const look =
    eastM === null || northM === null
      ? ['', '']
      : [compassDeg(eastM, northM), Math.hypot(eastM, northM)].map((value) => roundTo(value, 2));
  return [latitudeDeg, longitudeDeg, Math.max(timeMs - fix.timeMs, 0) / 1000, ...look];
}

/** A row for each reading, with the robot's latest fix. `espar locate` reads it too. */
export async function* logCsv(log: LogReader, span?: Span): AsyncGenerator<Buffer> {
  const { startedAtMs, elementCount, simulated } = log.last;
  const now = new Situation();
  const rowOf = (reading: RecordOf<'reading'>): Cell[] => {
    const { timeMs, rssiDbm, interferenceDbm, bearingDeg, frequencyMhz, volts } = reading;
    const state = stateCells(frequencyMhz, volts);
    return [
      timeMs / 1000,
      new Date(startedAtMs + timeMs).toISOString(),
      rssiDbm ?? '',
      interferenceDbm ?? '',
      now.mode ?? '',
      bearingDeg ?? '',
      reading.through,
      ...robotCells(now.fix, timeMs),
      now.site?.latitudeDeg ?? '',
      now.site?.longitudeDeg ?? '',
      now.site?.headingDeg ?? '',
      now.alerts.map(({ code }) => code).join(' '),
      ...indices(elementCount + 1).map((k) => state[k] ?? ''),
      ...(simulated ? [1] : []),
    ];
  };
  yield Buffer.from(
    csvLine([...columnsOf(elementCount), ...(simulated ? [SIMULATED_COLUMN] : [])]),
  );
  for await (const batch of log.batches(span)) {
    let text = '';
    for (const item of batch) {
      now.take(item);
      if (item.kind === 'reading') text += csvLine(rowOf(item));
    }
    if (text !== '') yield Buffer.from(text);
  }
}
