import type { JSX } from 'preact';
import type { Moment } from '../../server/api-types.js';
import { marksPath, type Point } from '../parts/drawing.js';

/** Fixed, so that a colour means the same in every outing. */
const EDGES_DBM = [-80, -70, -60, -50];
const DOT = 'h0';

/** In the order drawn, so that nothing hides a dead spot. */
const BANDS = [
  { name: 'unmeasured', words: 'no reading', shape: DOT },
  { name: 'level-4', words: 'above −50', shape: DOT },
  { name: 'level-3', words: '−60 to −50', shape: DOT },
  { name: 'level-2', words: '−70 to −60', shape: DOT },
  { name: 'level-1', words: '−80 to −70', shape: DOT },
  { name: 'level-0', words: 'below −80 dBm', shape: DOT },
  { name: 'unheard', words: 'not heard', shape: 'm-4 -4l8 8m0 -8l-8 8' },
];

const bandOf = ({ link, levelDbm }: Moment): string =>
  levelDbm === null ? link : `level-${EDGES_DBM.filter((edge) => levelDbm >= edge).length}`;

interface MarksProps {
  readonly of: readonly Moment[];
  readonly place: (moment: Moment) => Point;
  /** Upright strokes side by side, in a drawing one unit high. */
  readonly isStrip?: boolean;
}

/** A mark for each moment, coloured by its level. */
export const Marks = ({ of: moments, place, isStrip }: MarksProps): JSX.Element => (
  <>
    {BANDS.map((band) => {
      const points = moments.filter((moment) => bandOf(moment) === band.name).map(place);
      // Silence differs by its height too, for those who cannot tell its colour.
      const stroke = band.name === 'unheard' ? 'm0 -0.3v1.6' : 'v1';
      const path = marksPath(points, isStrip ? stroke : band.shape);
      return path && <path class={`band ${band.name}`} d={path} />;
    })}
  </>
);

export const Legend = (): JSX.Element => (
  <ul class="legend" aria-label="Levels">
    {BANDS.toReversed().map(({ name, words, shape }) => (
      <li>
        <svg viewBox="-10 -8 20 16" aria-hidden="true">
          <path class={`band ${name}`} d={`M0 0${shape}`} />
        </svg>
        {words}
      </li>
    ))}
  </ul>
);
