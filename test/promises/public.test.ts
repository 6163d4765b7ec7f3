import type { Command } from 'commander';
import { expect, it } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import * as library from '../../src/index.js';
import { idealHome } from '../support/homes.js';
import { serving } from '../support/serving.js';

interface Schema {
  properties?: Record<string, Schema>;
  anyOf?: Schema[];
  required?: string[];
}

/** The fields of an object and of those in it. With `?`, one may be left out. */
const fieldsOf = (
  { properties = {}, anyOf = [], required = [] }: Schema = {},
  prefix = '',
): string[] => [
  ...Object.entries(properties).flatMap(([key, inner]) => [
    `${prefix}${key}${required.includes(key) ? '' : '?'}`,
    ...fieldsOf(inner, `${prefix}${key}.`),
  ]),
  ...anyOf.flatMap((one) => fieldsOf(one, prefix)),
];

function commandsOf(command: Command, parent = ''): [string, string][] {
  const name = `${parent} ${command.name()}`.trim();
  const words = [
    ...command.registeredArguments.map((one) =>
      one.required ? `<${one.name()}>` : `[${one.name()}]`,
    ),
    ...command.options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat()).sort(),
  ];
  return [[name, words.join(' ')], ...command.commands.flatMap((child) => commandsOf(child, name))];
}

// Add to the file with `npx vitest run public -u`. To remove or rename anything in it breaks a promise.
it('offers the commands, flags, routes, fields and exports that are promised', async () => {
  const { paths } = await (await serving(idealHome().home)).api.get('openapi.json');
  const json = (holder?: { content: Record<string, { schema: Schema }> }) =>
    holder?.content['application/json']?.schema;
  const routes = Object.keys(paths).flatMap((path) =>
    Object.keys(paths[path]).map((method) => {
      const { requestBody, parameters = [], responses } = paths[path][method];
      const takes = [
        ...fieldsOf(json(requestBody)),
        ...parameters.map(({ name }: { name: string }) => `?${name}`),
      ].join(' ');
      const fields = fieldsOf(json(responses[200])).join(' ');
      const isState = path !== '/api/state' && fields.startsWith('mode bearingDeg beam ');
      return [`${method.toUpperCase()} ${path}`, { takes, gives: isState ? 'the state' : fields }];
    }),
  );
  const offered = {
    commands: Object.fromEntries(commandsOf(createProgram().program)),
    routes: Object.fromEntries(routes),
    exports: Object.keys(library).sort(),
  };
  await expect(`${JSON.stringify(offered, null, 2)}\n`).toMatchFileSnapshot('public.json');
});
