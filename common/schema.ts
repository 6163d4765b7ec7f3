import type * as z from 'zod';
import { InputError } from './errors.js';
import { quoted } from './text.js';

const MAX_ISSUES_SHOWN = 4;

/** Checks input against its schema. The error names `source` and each field at fault. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown, source: string): T {
  // Most schemas are used once, and zod's writing a parser for each would cost more than it saves.
  const result = schema.safeParse(input, { reportInput: true, error: describe, jitless: true });
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, MAX_ISSUES_SHOWN)
    .flatMap((issue) => faultsOf(issue, []));
  throw new InputError('SCHEMA', `${source}: ${faults.slice(0, MAX_ISSUES_SHOWN).join(' ')}`);
}

function faultsOf(issue: z.core.$ZodIssue, parent: PropertyKey[]): string[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'invalid_union') {
    // The branch that accepted the value's type is the one the user meant.
    const meant = issue.errors.find((branch) =>
      branch.every((inner) => inner.path.length > 0 || !/^invalid_(type|value)$/.test(inner.code)),
    );
    if (meant) return meant.flatMap((inner) => faultsOf(inner, path));
  }
  const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return [`${field.join('').replace(/^\./, '') || 'it'} ${issue.message}.`];
}

/** As JSON, but no further than a message shows, however large the value is. */
function startOf(input: unknown): string {
  let room = 40;
  return JSON.stringify(input, (_, value: unknown) =>
    room-- <= 0 ? undefined : Array.isArray(value) ? value.slice(0, room + 1) : value,
  );
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  const found = issue.input === undefined ? '' : quoted(startOf(issue.input), '');
  switch (issue.code) {
    case 'invalid_type': {
      const kind = issue.expected === 'int' ? 'whole number' : issue.expected;
      const wanted = `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}`;
      return found ? `is ${found}; make it ${wanted}` : `is missing; add it as ${wanted}`;
    }
    case 'too_small':
    case 'too_big': {
      const limit =
        issue.code === 'too_small'
          ? `${issue.inclusive ? 'at least' : 'above'} ${String(issue.minimum)}`
          : `${issue.inclusive ? 'at most' : 'below'} ${String(issue.maximum)}`;
      if (issue.origin === 'array') return `must have ${limit} entries`;
      if (issue.origin === 'string') return `must have ${limit} characters`;
      return `is ${found}; make it ${limit}`;
    }
    case 'unrecognized_keys':
      return `has the unknown key ${quoted(issue.keys[0])}; remove it or mend its spelling`;
    case 'invalid_value':
      return `is ${found || 'missing'}; make it ${issue.values.map(String).join(' or ')}`;
    case 'invalid_union':
      return 'options' in issue && Array.isArray(issue.options)
        ? `must be one of: ${issue.options.filter((option) => option !== undefined).join(', ')}`
        : `is ${found || 'missing'}, which is none of the forms it may take`;
    default:
      return undefined;
  }
}
