import { cpus } from 'node:os';
import { table } from '../src/cli/layout.js';
import { adapting, adaptingSpeed } from './adapting.js';
import { calibration, fitting } from './calibration.js';
import { capture, soakCapture } from './capture.js';
import { damage } from './damage.js';
import { design } from './design.js';
import { disc } from './disc.js';
import { lap, lapFitting } from './lap.js';
import { log, logDay } from './log.js';
import type { Row } from './measure.js';
import { places, placesIdeal, recorded } from './places.js';
import { readers } from './readers.js';
import { soakClients } from './soak-clients.js';
import { soakDay } from './soak-day.js';
import { station } from './station.js';
import { accuracy, speed } from './steering.js';
import { tracking } from './tracking.js';
import { trimming } from './trimming.js';

type Parts = Record<string, () => Row[] | Promise<Row[]>>;

const USUAL: Parts = {
  speed,
  accuracy,
  disc,
  calibration,
  fitting,
  'lap-fitting': lapFitting,
  tracking,
  station,
  'adapting-speed': adaptingSpeed,
  capture,
  design,
  readers,
};
/** Those that take many minutes run only by name. */
const PARTS: Parts = {
  ...USUAL,
  places,
  'places-ideal': placesIdeal,
  recorded,
  adapting,
  lap,
  damage,
  trimming,
  log,
  'log-day': logDay,
  'soak-day': soakDay,
  'soak-clients': soakClients,
  'soak-capture': soakCapture,
};

process.setMaxListeners(0);
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !(name in PARTS));
if (unknown.length > 0) {
  console.error(
    `No part is named ${unknown.join(', ')}. Choose from: ${Object.keys(PARTS).join(', ')}.`,
  );
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of asked.length > 0 ? asked : Object.keys(USUAL)) {
  const rows = await PARTS[name]();
  const cells = rows.map(({ what, found, aim = '', isMet }) => [
    what,
    found,
    aim,
    isMet === false ? 'MISSED' : '',
  ]);
  console.log(['', name, ...table(cells, 4)].join('\n'));
}
