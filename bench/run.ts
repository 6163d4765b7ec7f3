import { cpus } from 'node:os';
import { table } from '../src/cli/layout.js';
import { design } from './design.js';
import { disc } from './disc.js';
import type { Row } from './measure.js';
import { readers } from './readers.js';
import { accuracy, speed } from './steering.js';
import { tracking } from './tracking.js';

const PARTS: Record<string, () => Row[] | Promise<Row[]>> = {
  speed,
  accuracy,
  disc,
  tracking,
  design,
  readers,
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
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  const rows = await PARTS[name]();
  const cells = rows.map(({ what, found, aim = '', isMet }) => [
    what,
    found,
    aim,
    isMet === false ? 'MISSED' : '',
  ]);
  console.log(['', name, ...table(cells, 4)].join('\n'));
}
