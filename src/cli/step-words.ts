import type { FirstRun, Step } from '../tasks/first-run.js';
import { table } from './layout.js';

const MARKS: Record<Step['status'], string> = {
  done: 'done',
  missing: 'to do',
  skipped: 'skipped',
  unneeded: '-',
};

export const stepWords = ({ steps }: FirstRun): string[] =>
  table(
    steps.map(({ status, title, detail, command }) => [
      MARKS[status],
      title,
      status === 'missing' ? command : detail,
    ]),
    3,
  );

export function nextWords({ steps, next }: FirstRun): string[] {
  const step = steps.find(({ id }) => id === next);
  if (!step) return [];
  const skip = step.canSkip ? ` (or: espar setup --skip ${step.id})` : '';
  return ['', `Next: ${step.command}${skip}`];
}

/** To follow a command's own words, for as long as a step is missing and the reminder is wanted. */
export const checklistWords = (firstRun: FirstRun): string[] =>
  firstRun.next === null || firstRun.isDismissed
    ? []
    : ['', 'The steps to tracking:', '', ...stepWords(firstRun), ...nextWords(firstRun)];
