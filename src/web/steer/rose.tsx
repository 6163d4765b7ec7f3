import type { JSX } from 'preact';
import { turnDeg, wrapDeg } from '../../../common/angles.js';
import { clamp, indices, mean, spaced } from '../../../common/numbers.js';
import type { StationState } from '../../server/api-types.js';
import { linePath, onCompass } from '../parts/drawing.js';
import { fixed, isBearingInDoubt, isHeadingWrong, signed } from '../words.js';

const RIM = 158;
const RANGE_DB = 30;
const ROUNDING_DB = 0.05;
/** The scale stays put as the beam turns, unless an antenna outgrows it. */
const USUAL_RIM_DBI = 10;
/** Between two spokes, where the rings' labels are least in the way. */
const SCALE_DEG = 195;

/** An interferer's arrow grows from the first length to the second, over these levels. */
const ARROW = { weakDbm: -95, strongDbm: -55, shortest: 16, longest: 64 };
const MAX_ARROWS = 6;
/** A level is not written this near to a stronger interferer's, which it would overlap. */
const LABEL_GAP_DEG = 25;

const spoke = (bearingDeg: number, from: number, to: number): string =>
  linePath([onCompass(bearingDeg, from), onCompass(bearingDeg, to)]);

const moveTo = (bearingDeg: number, radius: number): string =>
  `translate(${onCompass(bearingDeg, radius).join()})`;

/** Takes out the steps left by rounding, and moves no level by more than the rounding did. */
const smoothed = (patternDbi: readonly number[]): number[] =>
  patternDbi.map((dbi, deg) => {
    const nearDbi = [-2, -1, 0, 1, 2].map((byDeg) => patternDbi[wrapDeg(deg + byDeg)]);
    return clamp(mean(nearDbi), dbi - ROUNDING_DB, dbi + ROUNDING_DB);
  });

const DIAL = (
  <g>
    <circle class="face" r={RIM} />
    <path
      class="grid"
      d={indices(12)
        .map((i) => spoke(30 * i, 0, RIM))
        .join('')}
    />
    <path
      class="ticks"
      d={indices(72)
        .map((i) => spoke(5 * i, RIM, RIM + (i % 6 === 0 ? 10 : i % 2 === 0 ? 6 : 3.5)))
        .join('')}
    />
    {indices(12).map((i) => (
      <text class={i % 3 === 0 ? 'cardinal' : undefined} transform={moveTo(30 * i, RIM + 29)}>
        {i % 3 === 0 ? 'NESW'[i / 3] : 30 * i}
      </text>
    ))}
  </g>
);

export const MARKS = {
  robot: <path class="robot" d="M0 -8L7 0L0 8L-7 0z" />,
  unsureRobot: <path class="robot unsure" d="M0 -8L7 0L0 8L-7 0z" />,
  front: <path class="front" d="M0 -6L7 6H-7z" />,
  null: <path class="null" d="M-5 -5L5 5M5 -5L-5 5" />,
  interferer: <path class="interferer" d="M0 8L-6 -8H6z" />,
};

export const robotMark = (state: StationState): JSX.Element =>
  isBearingInDoubt(state) ? MARKS.unsureRobot : MARKS.robot;

function Robot({ state }: { state: StationState }): JSX.Element | null {
  const { bearingDeg, uncertaintyDeg } = state.track;
  if (bearingDeg === null) return null;
  const halfDeg = clamp(uncertaintyDeg ?? 0, 0.5, 180);
  const arc = spaced(-halfDeg, halfDeg, 40).map((deg) => onCompass(deg, RIM));
  return (
    <g data-mark="robot" transform={`rotate(${bearingDeg})`}>
      {!isHeadingWrong(state) && (
        <>
          <path class="doubt" d={`${linePath([[0, 0], ...arc])}z`} />
          <path class="doubt-arc" d={linePath(arc)} />
        </>
      )}
      <g transform={moveTo(0, RIM + 10)}>{robotMark(state)}</g>
    </g>
  );
}

/** Arrows that point in from the rim, longer for a stronger signal. */
function Interferers({ state }: { state: StationState }): JSX.Element {
  const { weakDbm, strongDbm, shortest, longest } = ARROW;
  const interferers = state.interference?.interferers.slice(0, MAX_ARROWS) ?? [];
  return (
    <>
      {interferers.map(({ bearingDeg, levelDbm }, n) => {
        const strength = clamp((levelDbm - weakDbm) / (strongDbm - weakDbm), 0, 1);
        const tip = RIM - shortest - (longest - shortest) * strength;
        const isClear = interferers
          .slice(0, n)
          .every((other) => Math.abs(turnDeg(other.bearingDeg, bearingDeg)) > LABEL_GAP_DEG);
        return (
          <g data-mark="interferer">
            <path
              class="interferer"
              transform={`rotate(${bearingDeg})`}
              d={`M0 ${-tip}L-6 ${-RIM}H6z`}
            />
            {isClear && (
              <text class="interferer-level" transform={moveTo(bearingDeg, tip - 15)}>
                {fixed(levelDbm, 0)}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}

const needle = (bearingDeg: number, name: string): JSX.Element => (
  <g class={name} transform={`rotate(${bearingDeg})`}>
    <path d={spoke(0, 0, RIM)} />
    <circle cy={-RIM} r={4.5} />
  </g>
);

interface RoseProps {
  readonly state: StationState;
  readonly served: StationState;
  readonly bearingDeg: number | null;
  readonly proposedDeg: number | undefined;
  readonly nullsDeg: readonly number[];
}

/** The pattern on a compass, north up. The same facts are in words beside it. */
export function Rose({ state, served, bearingDeg, proposedDeg, nullsDeg }: RoseProps): JSX.Element {
  const rimDbi = Math.max(
    USUAL_RIM_DBI,
    5 * Math.round(Math.max(...(served.patternDbi ?? [])) / 5),
  );
  const radiusOf = (dbi: number): number => RIM * clamp(1 + (dbi - rimDbi) / RANGE_DB, 0, 1.06);
  const outline = ({ patternDbi }: StationState): string | undefined =>
    patternDbi
      ? `${linePath(smoothed(patternDbi).map((dbi, deg) => onCompass(deg, radiusOf(dbi))))}z`
      : undefined;
  const ringsDbi = indices(RANGE_DB / 10).map((i) => rimDbi - 10 * i);
  return (
    <svg class="rose" viewBox="-200 -200 400 400" aria-hidden="true">
      {DIAL}
      {ringsDbi.slice(1).map((dbi) => (
        <circle class="grid" r={radiusOf(dbi)} />
      ))}
      {!served.isProbe && <path class="pattern" d={outline(served)} />}
      {state.isProbe && <path class="probe" d={outline(state)} />}
      <Robot state={state} />
      <Interferers state={state} />
      {ringsDbi.map((dbi) => (
        <text class="scale" transform={moveTo(SCALE_DEG, radiusOf(dbi) - 10)}>
          {signed(String(dbi))}
          {dbi === rimDbi && ' dBi'}
        </text>
      ))}
      <g data-mark="front" transform={`rotate(${state.site.headingDeg}) ${moveTo(0, RIM - 8)}`}>
        {MARKS.front}
      </g>
      {nullsDeg.map((nullDeg) => (
        <g data-mark="null">
          <path class="null-line" d={spoke(nullDeg, 0, RIM - 18)} />
          <g transform={moveTo(nullDeg, RIM - 10)}>{MARKS.null}</g>
        </g>
      ))}
      {bearingDeg !== null && needle(bearingDeg, 'needle')}
      {proposedDeg !== undefined && needle(proposedDeg, 'needle proposed')}
      <circle class="hub" r={3} />
    </svg>
  );
}
