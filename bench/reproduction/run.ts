import { readFileSync, writeFileSync } from 'node:fs';
import { markdownOf } from './comparison.js';
import { searchesForGain, searchesForGainAndSwr, searchForLoads } from './searched.js';
import {
  dipoleArrays,
  finiteGrounds,
  lMatch,
  loneRods,
  referenceBeam,
  skinDepths,
} from './solved.js';

const PAGE = 'docs/reproduction.md';
/** The page is written by hand above this heading, and by this script below it. */
const HEADING = '\n## The tables\n';

const flags = process.argv.slice(2);
if (flags.some((flag) => flag !== '--write')) {
  console.error(`The only flag is --write, which also puts the result in ${PAGE}.`);
  process.exit(2);
}

process.setMaxListeners(0);
const parts = [
  ...[referenceBeam, loneRods, lMatch, skinDepths, dipoleArrays, finiteGrounds],
  ...[searchesForGain, searchesForGainAndSwr, searchForLoads],
];
const tables = parts.flatMap((compute) => {
  const texts = [compute()].flat().map(markdownOf);
  console.log(texts.join('\n'));
  return texts;
});

if (flags.includes('--write')) {
  const [explanation] = readFileSync(PAGE, 'utf8').split(HEADING);
  writeFileSync(PAGE, [explanation + HEADING, ...tables].join('\n'));
}
