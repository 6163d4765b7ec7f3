import { InputError } from '../../../common/errors.js';
import { elementCountOf } from '../../antenna/antenna.js';
import type { Plan, Variable } from './plan.js';

/** What a plan varies. A choice that makes no sense for its antenna or objective is refused. */
export function variablesOf(plan: Plan): Variable[] {
  const { antenna, objective, vary } = plan;
  const isSteered = objective.kind === 'steered';
  const usual: Variable[] = isSteered
    ? ['height', 'radius', 'feed', 'match']
    : ['heights', ...(antenna.ring ? ['radius' as const] : [])];
  const variables = [...new Set(vary ?? usual)];
  const refuseIf = (isWrong: boolean, message: string): void => {
    if (isWrong) throw new InputError('SEARCH', message);
  };
  const has = (variable: Variable): boolean => variables.includes(variable);
  refuseIf(elementCountOf(antenna) === 0, 'This antenna has no elements to vary. Give it a ring.');
  refuseIf(
    has('heights') && has('height'),
    'Vary either "heights", one for each rod, or "height", one for all.',
  );
  refuseIf(
    !antenna.ring && (isSteered || has('radius')),
    'The radius and the steered objective need an antenna with a "ring". This one has "rods".',
  );
  refuseIf(
    isSteered && (has('heights') || (Array.isArray(antenna.ring?.heightMm) && !has('height'))),
    'A steered antenna must be the same all round. Vary "height", one for all rods.',
  );
  refuseIf(
    isSteered && has('reactances'),
    'The steered objective sets the reactances for each direction itself. Do not vary them.',
  );
  refuseIf(
    !isSteered && has('match'),
    'One beam can always be matched exactly, by "espar design match". ' +
      'Vary "match" only for the steered objective.',
  );
  const ranges = [
    ['heights', plan.heightRangeMm, has('heights') || has('height')],
    ['radius', plan.radiusRangeMm, has('radius')],
    ['feed', plan.feedRangeMm, has('feed')],
    ['reactances', plan.reactanceRangeOhm, has('reactances')],
  ] as const;
  for (const [name, range, isVaried] of ranges) {
    refuseIf(
      range !== undefined && !isVaried,
      `A range is given for ${name}, but the search varies ${variables.join(', ')}. Vary that too.`,
    );
  }
  return variables;
}
