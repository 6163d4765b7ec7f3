import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { BoardView, TrimRequest } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { recall, remember } from '../client/stored.js';
import { Form, NumberField, type Filled } from '../parts/form.js';
import { useAction, useFetched } from '../parts/hooks.js';
import { Fault, Notice, Section } from '../parts/layout.js';
import { fixed } from '../words.js';
import { loadSteps } from './steps.js';

type Readings = TrimRequest['readings'];

const POINTS = ['Low', 'Middle', 'High'];

/** What the outputs are set to, for one reading. */
interface Point {
  readonly k: number;
  readonly n: number;
  readonly askedV: number;
  readonly beamNumber: number;
}

/** The browser keeps the readings, so that a reload or a visit to another view loses none. */
function recallReadings({ revision, elementCount }: BoardView): Readings {
  const [stored, text] = recall('trim')?.split(' ') ?? [];
  try {
    const readings = stored === revision ? (JSON.parse(text) as Readings) : [];
    return Array.from({ length: elementCount }, (_, k) => readings.at(k) ?? []);
  } catch {
    return Array.from({ length: elementCount }, () => []);
  }
}

interface MeteringProps extends ViewProps {
  readonly board: BoardView;
  readonly onStored: () => void;
}

function Metering({ board, state, onStored }: MeteringProps): JSX.Element {
  const { revision } = board;
  const [readings, setReadings] = useState(() => recallReadings(board));
  const [point, setPoint] = useState<Point>();
  const [isTaking, setTaking] = useState(false);
  const action = useAction();
  const firstLacking = (all: Readings): number =>
    all.findIndex((row) => row.length < POINTS.length);
  /** The station checks these readings, and sets the volts for the one after them. */
  const setAfter = async (k: number, row: Readings[number]): Promise<Point | undefined> => {
    const { askedV, beamNumber } = await ask('PUT board/metering', {
      revision,
      element: k + 1,
      readings: row,
    });
    return askedV === null ? undefined : { k, n: row.length, askedV, beamNumber };
  };
  const goTo = (k: number, n: number): void =>
    action.run(async () => setPoint(await setAfter(k, readings[k].slice(0, n))));
  const take = async ({ k, n, askedV }: Point, filled: Filled): Promise<void> => {
    const row = [...readings[k]];
    row[n] = { askedV, meteredV: filled.number('metered') ?? NaN };
    const following = await setAfter(k, row);
    const all = readings.map((one, at) => (at === k ? row : one));
    setReadings(all);
    remember('trim', `${revision} ${JSON.stringify(all)}`);
    const next = firstLacking(all);
    setPoint(following ?? (next < 0 ? undefined : await setAfter(next, all[next])));
  };
  const submit = (taken: Point, filled: Filled): Promise<void> => {
    setTaking(true);
    return take(taken, filled).finally(() => setTaking(false));
  };
  const store = async (): Promise<void> => {
    await ask('PUT board/trim', { revision, readings });
    remember('trim', undefined);
    await loadSteps();
    onStored();
  };
  const lacking = firstLacking(readings);
  // Someone else has steered, or the board has failed.
  const hasMoved =
    point &&
    !isTaking &&
    !action.isBusy &&
    (state.beamNumber > point.beamNumber || state.beam === null);
  return (
    <>
      {point && !hasMoved && (
        <Form class="row metering" onSubmit={(filled) => submit(point, filled)}>
          <p class="prompt" aria-live="polite">
            Element <strong>{point.k + 1}</strong> is set to{' '}
            <strong>{fixed(point.askedV, 2)} V</strong>.
          </p>
          <NumberField
            label="The meter reads, V"
            name="metered"
            as="V"
            clearedBy={point}
            required
          />
          <button class="primary">Enter</button>
        </Form>
      )}
      {hasMoved && (
        <Notice tone="warn">The outputs have moved since they were set for this reading.</Notice>
      )}
      {(!point || hasMoved) && lacking >= 0 && (
        <div class="row">
          <button
            type="button"
            disabled={action.isBusy}
            onClick={() => goTo(lacking, readings[lacking].length)}
          >
            {point || readings[0].length > 0 ? 'Go on metering' : 'Start metering'}
          </button>
        </div>
      )}
      {(!point || hasMoved) && lacking < 0 && (
        <Form class="row" onSubmit={store}>
          <button class="primary">Store the trim</button>
        </Form>
      )}
      <Fault of={action.fault} />
      {readings[0].length > 0 && (
        <table class="readings">
          <caption>Readings, V. Tap one to take it again.</caption>
          <tbody>
            {readings.map((row, k) => (
              <tr hidden={row.length === 0}>
                <th scope="row">Element {k + 1}</th>
                {POINTS.map((name, n) => (
                  <td>
                    {n < row.length && (
                      <button
                        type="button"
                        aria-label={`Element ${k + 1}, ${name.toLowerCase()}: ${row[n].meteredV} V`}
                        aria-pressed={point?.k === k && point.n === n}
                        onClick={() => goTo(k, n)}
                      >
                        {fixed(row[n].meteredV, 2)}
                      </button>
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}

export function Trim(props: ViewProps): JSX.Element {
  const { state, connection } = props;
  const [storedCount, setStoredCount] = useState(0);
  const { value: board, fault } = useFetched(
    () => ask('GET board'),
    [state.board.name, storedCount, connection.streamCount],
  );
  return (
    <Section title="Outputs" aside={`${state.board.minV} to ${state.board.maxV} V`}>
      <Fault of={fault} />
      {state.simulated ? (
        <p class="hint">There is nothing to meter until a real board is chosen.</p>
      ) : (
        <p class="hint">
          With the diodes disconnected, meter each amplifier's output against the ground plate. Each
          element goes through three voltages while the others rest. Steering stops meanwhile.
          Connect the diodes once this is done or skipped.
        </p>
      )}
      {storedCount > 0 && (
        <Notice tone="pass">
          The trim is stored. Connect the diodes now: cathodes to the rods, anodes to the disc.
        </Notice>
      )}
      {board && !state.simulated && (
        <Metering
          key={board.revision}
          {...props}
          board={board}
          onStored={() => setStoredCount(storedCount + 1)}
        />
      )}
    </Section>
  );
}
