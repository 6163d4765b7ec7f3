import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { readBearing } from '../../../common/typed/direction.js';
import { readQuantity } from '../../../common/typed/quantity.js';
import type { CalibrationJobView, Outcome } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { Choice, Form, NumberField, TextField, Tick, type Filled } from '../parts/form.js';
import { Section } from '../parts/layout.js';
import { METHOD_WORDS } from '../words.js';

type Way = Outcome['method'] | 'file';

const MAX_FILE_BYTES = 3 * 2 ** 20;

const WAYS: readonly (readonly [Way, string])[] = [
  ['feed', METHOD_WORDS.feed],
  ['drive', METHOD_WORDS.drive],
  ['link', METHOD_WORDS.link],
  ['bench', METHOD_WORDS.bench],
  ['file', 'From a file'],
];

const HINTS: Record<Way, string> = {
  feed: "A NanoVNA, plugged into the station, takes the radio's place for a few minutes.",
  drive:
    "Drive once round the antenna, with the link up. It needs the robot's fixes, and also finds the heading.",
  link: 'Needs only the robot, parked in turn at a few known bearings. It also finds the heading.',
  bench: "Each element's load is measured with a NanoVNA and a fixture, with its rod unscrewed.",
  file: 'Readings from the feed, a lap, the air or the bench, as CSV of up to 3 MiB. The header tells which.',
};

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^data:(.*,)?/, ''));
    reader.onerror = () => reject(new Error(`${file.name} could not be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
}

async function begin(way: Way, filled: Filled): Promise<CalibrationJobView> {
  const note = filled.text('note');
  if (way !== 'file') {
    return ask('POST calibration/run', {
      method: way,
      count: filled.number('count'),
      bearingsDeg: filled.numbers('bearings', readBearing),
      elements: filled.numbers('elements', readQuantity),
      delayPs: filled.number('delay'),
      restart: filled.isTicked('restart'),
      check: filled.button === 'check',
      note,
    });
  }
  const file = filled.file('file');
  if (!file) throw new Error('Choose a file.');
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is over 3 MiB. Keep fewer rows.`);
  const contentBase64 = await base64Of(file);
  return ask('POST calibration/upload', { name: file.name, contentBase64, note });
}

export function Start({ connection, state }: ViewProps): JSX.Element {
  const [way, setWay] = useState<Way>('feed');
  const isInField = way === 'feed' || way === 'link';
  return (
    <Section
      title="New calibration"
      aside={state.simulated && way !== 'file' && 'a simulated rehearsal'}
    >
      <Choice label="Method" options={WAYS} chosen={way} onChoose={setWay} hint={HINTS[way]} />
      <Form key={way} onSubmit={(filled) => begin(way, filled).then(connection.takeJob)}>
        <div class="row roomy">
          {way === 'link' && (
            <TextField label="Bearings, °" name="bearings" placeholder="10, 130, 250" />
          )}
          {isInField && (
            <NumberField
              label="Readings"
              name="count"
              placeholder="as usual"
              min={1}
              isWhole
              isKept
            />
          )}
          {way === 'bench' && (
            <>
              <TextField label="Elements" name="elements" placeholder="all" />
              <NumberField
                label="Fixture's delay, ps"
                name="delay"
                as="ps"
                needsKeyboard
                placeholder="measure it"
                isKept
              />
            </>
          )}
          {way === 'file' && (
            <label class="field file">
              <span>File of readings</span>
              <input type="file" name="file" required />
            </label>
          )}
          <TextField label="Note" name="note" placeholder="optional" maxLength={500} />
        </div>
        {way !== 'file' && (
          <Tick label="Start afresh, even if a run was interrupted" name="restart" />
        )}
        <div class="row">
          <button class="primary">{way === 'file' ? 'Upload and fit' : 'Start'}</button>
          {isInField && <button value="check">Quick check</button>}
        </div>
        <p class="hint">
          The beams change only when you accept the result.
          {isInField && ' A quick check takes 20 readings, and says whether to recalibrate.'}
        </p>
      </Form>
    </Section>
  );
}
