import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { NOMINAL_DIODE } from '../../calibration/curves/curve.js';
import { indices } from '../../common/numbers.js';
import { createProgram } from '../../src/cli/program.js';
import * as library from '../../src/index.js';
import { call } from '../support/calls.js';
import { captureOf } from '../support/captures.js';
import { Program } from '../support/launch.js';
import { benchCsvOf, trueReactanceOhm } from '../support/measurements.js';
import { outlineOf, type Outline } from './outline.js';

const SOURCE_FOLDERS = ['common', 'boards', 'firmware-bridge', 'calibration', 'src'];

/** In order, on one home folder with no station. */
const ALONE = [
  'boards',
  'init --antenna rovim-ideal --heading 10',
  'status',
  'doctor',
  'bias 5',
  'trim',
  'omni',
  'steer 135 --dry-run',
  'steer 135 --null 20',
  'status --channel 1',
  'site 38.7 -9.1',
  'site',
  'heading 20',
  'heading',
  'heading --in-beam --robot-bearing 140',
  'heading --sweep --robot-bearing 140',
  'target 38.701 -9.1',
  'target --clear',
  'site --from-robot',
  'scan --csv sweep.csv',
  'locate sweep.csv',
  'survey --file field.pcap',
  'survey --duration 1 --signal command:./radio',
  'survey',
  'table build',
  'table export',
  'solve',
  'pattern 90',
  'channels',
  'token',
  'setup',
  'sources --heading-source gpsd://127.0.0.1:1',
  'sources --remove heading',
  'service',
  'calibrate plan',
  'calibrate run feed --count 60 --no-activate',
  'calibrate fit home/calibrations/0001.csv --dry-run',
  'calibrate run link --no-activate',
  'calibrate run bench --elements 1 --no-activate',
  'calibrate rollback 1',
  'calibrate check',
  'calibrate import bench.csv',
  'calibrate advise',
  'calibrate list',
  'calibrate compare',
  'calibrate rollback',
  'design match --impedance 6.6+22.9j',
  'design match 0',
  'design match --table',
  'design sweep 0 --points 5 --touchstone feed.s1p',
  'design loss 0',
  'design export 0 --nec beam.nec',
  'design import beam.nec',
  'design optimize --elements 4 --population 6 --generations 2 --no-refine --jobs 1',
  'calibrate inspect feed.s1p',
  'calibrate bench sweeps --partial --no-activate',
  'steer north',
  'bias 21',
  'mode auto',
  'calibrate rollback 99',
  'locate absent.csv',
  'survey --file bench.csv',
];

/** The same, once a station runs there. */
const WITH_STATION = [
  'steer 135 --null 20',
  'status',
  'bias 5',
  'omni',
  'site',
  'heading 30',
  'doctor',
  'sources',
  'token --qr',
  'calibrate check',
  'mode position',
  'site --from-robot',
  'target 38.701 -9.1',
  'target',
  'target --clear',
  'record drive.json',
  'replay drive.json',
  'log list',
  'log export last --output outing.csv',
  'log replay last',
  'steer 1 --channel 11',
];

const REFUSED: [string, string, unknown?][] = [
  ['PUT', '/api/beam', { bearingDeg: 'north' }],
  ['PUT', '/api/mode', '{'],
  ['PUT', '/api/bias', { volts: [21, 0, 0, 0, 0, 0, 0] }],
  ['POST', '/api/survey', { durationS: 0 }],
  ['PUT', '/api/target', { latitudeDeg: 0, longitudeDeg: 0 }],
  ['PUT', '/api/loan', { id: 'none' }],
  ['POST', '/api/calibration/answer', {}],
  ['POST', '/api/calibration/run', { method: 'drive', check: true }],
  ['GET', '/api/nothing'],
];

/** The system's codes, signals and capabilities, and the names of chips and of HTTP's methods. */
const NOT_OURS = /^(E[A-Z]+$|EAI_|SIG[A-Z]+$|ERR_|CAP_|[A-Z\d]{3,4}$|DELETE|[A-Z]+\d{3})/;

const keyed = (names: readonly string[] = []) => Object.fromEntries(names.map((one) => [one, '']));

function flagsOf(command: Command, parent = ''): [string, Outline][] {
  const name = `${parent} ${command.name()}`.trim();
  const { registeredArguments, options } = command;
  const needs = [
    ...registeredArguments.filter(({ required }) => required).map((one) => one.name()),
    ...options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
  ];
  const values = (one: { defaultValue?: unknown; argChoices?: string[] }) => ({
    ...(one.defaultValue !== undefined && { default: JSON.stringify(one.defaultValue) }),
    ...(one.argChoices && { choices: keyed(one.argChoices) }),
  });
  const outline = Object.fromEntries([
    ['needs', needs.join(' ')],
    ...registeredArguments.map((one, n) => [`${n + 1}: ${one.name()}`, values(one)]),
    ...options.flatMap((one) =>
      [one.short ?? [], one.long ?? []]
        .flat()
        .map((flag) => [`${flag}${one.required ? ' VALUE' : ''}`, values(one)]),
    ),
  ]);
  return [[name, outline], ...command.commands.flatMap((child) => flagsOf(child, name))];
}

/** Every code that the source can give, with the classes that it is thrown as, where that is plain. */
function errorCodes(): Outline {
  const codes: Record<string, Record<string, string>> = {};
  const paths = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  );
  for (const path of paths.filter((one) => one.endsWith('.ts') && !one.includes('web/')).sort()) {
    // A reader's codes share a prefix, which stands at the start of a template.
    const literals = /(?:new (\w+Error)\(\s*)?['`]([A-Z][A-Z\d_]{2,})(?:'|(?<=_)\$\{)/g;
    for (const [, kind, code] of readFileSync(path, 'utf8').matchAll(literals)) {
      const isOurs = kind || !NOT_OURS.test(code);
      if (isOurs) codes[code] = { ...codes[code], ...(kind && { [kind]: '' }) };
    }
  }
  return codes;
}

async function outputsOf(espar: Program, commands: readonly string[]) {
  const metered = indices(7).flatMap(() => [2, 10, 18]);
  const outputs: Record<string, Outline> = {};
  for (const words of commands) {
    const { status, stdout } = await espar.run(`${words} --json`, metered.join('\n'));
    outputs[words] = { exit: `${status}`, json: outlineOf(JSON.parse(stdout)) };
  }
  return outputs;
}

/** Listens while the station is given a reading, a fix and a beam. */
async function eventsOf(station: Awaited<ReturnType<Program['serve']>>): Promise<Outline> {
  const [response] = await once(get(`${station.url}/api/events`), 'response');
  await station.api.post('signal', { rssiDbm: -60 });
  const fix = { latitudeDeg: 38.701, longitudeDeg: -9.1, accuracyM: 2, speedMps: 1, courseDeg: 3 };
  await station.api.post('target', fix);
  await station.api.put('beam', { bearingDeg: 222, nullsDeg: [10] });
  const heard: Record<string, unknown[]> = {};
  let [name, hasEnded] = ['', false];
  for await (const line of createInterface(response)) {
    if (line.startsWith('event: ')) name = line.slice(7);
    if (!line.startsWith('data: ')) continue;
    (heard[name] ??= []).push(JSON.parse(line.slice(6)));
    if (name === 'state' && hasEnded) break;
    hasEnded ||= line.includes('"bearingDeg":222');
  }
  response.destroy();
  return Object.fromEntries(
    Object.entries(heard).map(([event, all]) => [
      event,
      outlineOf(
        event === 'record' ? all.flat().map((one) => ({ ...one!, mode: null })) : all.at(-1),
      ),
    ]),
  );
}

function metricsOf(text: string): Outline {
  const types = [...text.matchAll(/^# TYPE (\w+) (\w+)$/gm)].map((found) => found.slice(1));
  const samples = [...text.matchAll(/^(\w+(?:\{.*\})?) \S+$/gm)].map(([, sample]) => sample);
  return { types: Object.fromEntries(types), samples: keyed(samples) };
}

/** All that other programs can rely on, but the library's types, as the built program shows it. */
export async function presentSurface() {
  const folder = mkdtempSync(join(tmpdir(), 'espar-surface-'));
  const espar = new Program(join(folder, 'home'), {}, folder);
  const write = (name: string, text: string | Buffer) => writeFileSync(join(folder, name), text);
  try {
    write('bench.csv', benchCsvOf(indices(7).map(() => NOMINAL_DIODE)));
    write('field.pcap', captureOf([{ stampMs: 0, levelDbm: -60 }]));
    writeFileSync(join(folder, 'radio'), '#!/bin/sh\necho -60 -90\n', { mode: 0o755 });
    mkdirSync(join(folder, 'sweeps'));
    for (const volts of [0, 2, 4, 8, 12, 16, 20]) {
      const reactanceOhm = trueReactanceOhm(NOMINAL_DIODE, volts, 2412);
      write(`sweeps/e1-${volts}V.s1p`, `# MHz Z RI R 50\n2412 0.02 ${reactanceOhm / 50}\n`);
    }
    const alone = await outputsOf(espar, ALONE);
    const station = await espar.serve('--rotctld-port', '0');
    const events = await eventsOf(station);
    const metrics = metricsOf((await call(station.port, 'GET', '/metrics')).text);
    const openApi = await station.api.get('openapi.json');
    const refusals: Record<string, string> = {};
    for (const [method, path, body] of REFUSED) {
      const { status, json } = await call(station.port, method, path, body);
      refusals[`${method} ${path}`] = `${status} ${json.error.code}`;
    }
    const withStation = await outputsOf(espar, WITH_STATION);
    const serve = outlineOf(JSON.parse((await station.stop()).stdout));
    const outlines: Record<string, Outline> = {
      flags: Object.fromEntries(flagsOf(createProgram().program)),
      outputs: { alone, withStation: { serve, ...withStation } },
      errors: { codes: errorCodes(), refusals },
      events,
      metrics,
      exports: Object.fromEntries(Object.entries(library).map(([name, one]) => [name, typeof one])),
    };
    return { openApi, outlines };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
