import { printable } from '../../common/text.js';
import { alertsOf } from '../station/alerts.js';
import type { Station } from '../station/station.js';
import { ALERT_CODES } from '../tracking/alerts.js';
import type { Logger } from './log.js';

/** Logs each change of mode, calibration, channel, source or alert. Call it every second or so. */
export function changeLogger(station: Station, log: Logger): () => void {
  const last = new Map<string, unknown>();
  const note = (key: string, value: unknown, fields: object, message: string): void => {
    if (last.get(key) !== value) log.info(fields, printable(message));
    last.set(key, value);
  };
  return () => {
    const { orders, rig } = station.pilot;
    const { calibration, frequencyMhz } = rig.basis;
    note('mode', orders.mode, { mode: orders.mode }, `The mode is ${orders.mode}.`);
    note('frequency', frequencyMhz, { frequencyMhz }, `The beams are for ${frequencyMhz} MHz.`);
    note(
      'calibration',
      calibration,
      { calibration },
      calibration ? `Calibration ${calibration} is active.` : 'The antenna is uncalibrated.',
    );
    const alerts = alertsOf(station);
    for (const code of ALERT_CODES) {
      const alert = alerts.find((one) => one.code === code);
      if (alert || last.has(code))
        note(code, Boolean(alert), { code }, alert?.message ?? `${code} has ended.`);
    }
    for (const [role, { label, state }] of station.senses.inputs.feeds) {
      const [key, { warning }] = [`${role} warning`, state];
      if (warning !== undefined)
        note(key, warning, { role, source: label }, `${label}: ${warning}`);
      else last.delete(key);
    }
    for (const { role, label, status, detail } of station.senses.inputs.views) {
      note(
        `${role} ${label}`,
        status,
        { role, source: label, status },
        `${label} (${role}): ${status}. ${detail}`,
      );
    }
  };
}
