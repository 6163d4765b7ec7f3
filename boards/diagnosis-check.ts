import { EsparError } from '../common/errors.js';

/** One line of the commissioning checklist. */
export interface Check {
  readonly name: string;
  readonly status: 'pass' | 'fail' | 'warn' | 'skipped';
  readonly detail: string;
  readonly mend?: string;
}

export const passed = (name: string, detail: string): Check => ({ name, status: 'pass', detail });
export const skipped = (name: string, detail: string): Check => ({
  name,
  status: 'skipped',
  detail,
});

/** A message's last sentence is its fix. */
function parted(message: string): Pick<Check, 'detail' | 'mend'> {
  const parts = /^(.*\.) ([A-Z].*)$/s.exec(message);
  return parts ? { detail: parts[1], mend: parts[2] } : { detail: message };
}

/** @param facts sentences to stand before the message */
export function warning(name: string, message: string, facts: string): Check {
  const { detail, mend } = parted(message);
  return { name, status: 'warn', detail: `${facts} ${detail}`, mend };
}

/** A fault as a check. An unforeseen error is thrown on. */
export function failed(name: string, error: unknown): Check {
  if (!(error instanceof EsparError)) throw error;
  return { name, status: 'fail', ...parted(error.message) };
}
