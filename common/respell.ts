import * as z from 'zod';
import { InputError } from './errors.js';
import { isObject } from './json.js';
import { parseDecimal, quoted } from './text.js';

type Schema = z.core.$ZodType;

/** `headingDeg`, `HeadingDeg` and `heading_deg` are one name. */
export const foldedName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');

/**
 * Gives keys and named values the schema's own spelling, and takes numbers and switches out of
 * quotes. Free text, and whatever the schema does not know, is left for the schema to judge.
 */
export const respelt = (schema: Schema, value: unknown, source: string): unknown =>
  respell([schema], value, source);

/** The forms that a value may take, without their defaults and unions. */
function formsOf(schema: Schema): Schema[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(formsOf);
  const { def } = schema._zod;
  return 'innerType' in def ? formsOf(def.innerType as Schema) : [schema];
}

function respell(schemas: readonly Schema[], value: unknown, source: string): unknown {
  if (schemas.length === 0 || (typeof value !== 'string' && typeof value !== 'object'))
    return value;
  const forms = schemas.flatMap(formsOf);
  if (typeof value === 'string') return respellText(forms, value);
  if (Array.isArray(value)) {
    const entries = forms.flatMap((form) => (form instanceof z.ZodArray ? form.element : []));
    return value.map((entry) => respell(entries, entry, source));
  }
  return isObject(value) ? respellFields(forms, value, source) : value;
}

function respellFields(forms: readonly Schema[], fields: object, source: string): object {
  const known = forms.flatMap((form) =>
    form instanceof z.ZodObject ? Object.entries<Schema>(form.shape) : [],
  );
  const result = new Map<string, unknown>();
  for (const [written, value] of Object.entries(fields)) {
    const isKnown = known.some(([name]) => name === written);
    const key = isKnown
      ? written
      : (spellingOf(
          written,
          known.map(([name]) => name),
        ) ?? written);
    if (result.has(key)) {
      const first = Object.keys(fields).find((one) => foldedName(one) === foldedName(key)) ?? key;
      const cause = `${quoted(first)} and ${quoted(written)} are the same key.`;
      throw new InputError('JSON_REPEAT', `${source}: ${cause} Keep one.`);
    }
    const schemas = known.filter(([name]) => name === key).map(([, schema]) => schema);
    result.set(key, respell(schemas, value, source));
  }
  return Object.fromEntries(result);
}

function spellingOf<T>(written: string, names: readonly T[]): T | undefined {
  const folded = foldedName(written);
  return names.find((name) => foldedName(String(name)) === folded);
}

function respellText(forms: readonly Schema[], text: string): unknown {
  if (forms.some((form) => form instanceof z.ZodString)) return text;
  const named = forms.flatMap((form): unknown[] =>
    form instanceof z.ZodBoolean ? [true, false] : [...(form._zod.values ?? [])],
  );
  if (named.includes(text)) return text;
  // A comma may mark thousands or decimals.
  const number = text.includes(',') ? NaN : parseDecimal(text);
  if (Number.isNaN(number)) return spellingOf(text, named) ?? text;
  return named.includes(number) || forms.some((form) => form instanceof z.ZodNumber)
    ? number
    : text;
}
