import { modeSchema } from '../home/last-state.js';
import { POSTED } from '../station/state-schema.js';
import { stateOf } from '../station/state.js';
import type { Station } from '../station/station.js';

type Sample = number | boolean | null | undefined;
/** One value, or one for each set of labels. No label holds a user's text. */
type Samples = Sample | (readonly [labels: string, value: Sample])[];

function metric(name: string, help: string, samples: Samples): string[] {
  const rows = Array.isArray(samples) ? samples : [['', samples] as const];
  return [
    `# HELP espar_${name} ${help}`,
    `# TYPE espar_${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}`,
    ...rows
      .filter(([, value]) => value !== null && value !== undefined)
      .map(([labels, value]) => `espar_${name}${labels && `{${labels}}`} ${Number(value)}`),
  ];
}

/** In Prometheus's text format. A figure that is unknown has no sample. */
export function metricsText(station: Station, clients: Record<string, number>): string {
  const { mode, beam, track, sources, ...state } = stateOf(station);
  const { keeper, senses } = station;
  const bySource = (of: (source: (typeof sources)[number]) => Sample): Samples =>
    sources.map((one) => [`role="${one.role}",posted="${String(one.label === POSTED)}"`, of(one)]);
  return [
    metric(
      'mode',
      '1 for the present mode.',
      modeSchema.options.map((one) => [`mode="${one}"`, one === mode]),
    ),
    metric('bearing_degrees', 'The bearing served.', state.bearingDeg),
    metric(
      'bearing_uncertainty_degrees',
      "The r.m.s. error of the robot's bearing.",
      track.uncertaintyDeg,
    ),
    metric('range_meters', 'The distance to the robot.', track.rangeM),
    metric('rssi_dbm', 'The latest reading.', state.rssiDbm),
    metric('sinr_db', 'Measured through the resting beam.', state.interference?.sinrDb),
    metric(
      'adapt_won_db',
      "The SINR over that of the table's beam, as measured.",
      state.interference?.wonDb,
    ),
    metric('realized_gain_dbi', 'Predicted for the beam on the antenna.', beam?.realizedGainDbi),
    metric('swr', 'Predicted for the beam on the antenna.', beam?.swr),
    metric(
      'bias_volts',
      'As the board holds them.',
      beam?.volts.map((volts, k) => [`element="${k + 1}"`, volts]),
    ),
    metric('calibration', 'The active calibration; 0 for none.', state.calibration ?? 0),
    metric('board_up', '1 while the board holds a beam.', beam !== null),
    metric('board_simulated', '1 if no hardware is driven.', state.simulated),
    metric('board_writes_total', 'Changes of the volts.', keeper.writeCount),
    metric('board_faults_total', 'Faults that retries did not mend at once.', keeper.faultCount),
    metric('readings_total', 'Signal readings credited to a beam.', senses.readingCount),
    metric('fixes_total', 'Positions of the robot.', senses.fixCount),
    metric(
      'file_writes_total',
      'Writes of the state and the configuration.',
      station.fileWriteCount,
    ),
    metric('log_writes_total', 'Synced writes of the log.', station.log?.writer.writeCount),
    metric('log_bytes_total', 'Written to the log.', station.log?.writer.writtenBytes),
    metric('log_stopped', '1 while the log cannot be written.', station.logFault !== undefined),
    metric(
      'source_up',
      '1 while a source is live.',
      bySource(({ status }) => status === 'live'),
    ),
    metric(
      'source_dropped_total',
      'Reports that could not be used.',
      bySource(({ dropped }) => dropped),
    ),
    metric(
      'clients',
      'Open connections.',
      Object.entries(clients).map(([kind, count]) => [`kind="${kind}"`, count]),
    ),
    metric('resident_memory_bytes', "The station's own process.", process.memoryUsage.rss()),
    metric('uptime_seconds', 'Since the station started.', state.timeMs / 1000),
    [''],
  ]
    .flat()
    .join('\n');
}
