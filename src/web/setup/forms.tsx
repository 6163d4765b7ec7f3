import type { JSX } from 'preact';
import { roundTo } from '../../../common/numbers.js';
import { readBearing } from '../../../common/typed/direction.js';
import type { StationState } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { Form, NumberField, Tick, type Filled } from '../parts/form.js';
import { Section } from '../parts/layout.js';
import { fixed } from '../words.js';
import { PlaceFields, placeIn } from './place.js';
import { loadSteps } from './steps.js';

export function Site({ connection, state: { site } }: ViewProps): JSX.Element {
  const save = async (filled: Filled): Promise<string> => {
    connection.take(await ask('PUT site', placeIn(filled)));
    return 'The position is saved.';
  };
  const takeFromRobot = async (): Promise<string> => {
    connection.take(await ask('POST site/from-robot'));
    return "The robot's position is saved as the antenna's.";
  };
  return (
    <Section title="Site" aside="north and east are positive">
      <Form class="row" onSubmit={save}>
        <PlaceFields labels={['Latitude, °', 'Longitude, °']} place={site} />
        <button aria-label="Save the position">Save</button>
      </Form>
      <p class="hint">
        Or park the robot beside the antenna, and take its fix. That needs the robot's source.
      </p>
      <Form class="row" onSubmit={takeFromRobot}>
        <button>Take it from the robot</button>
      </Form>
    </Section>
  );
}

export function Heading({ connection, state: { site } }: ViewProps): JSX.Element {
  const receiptFor = (state: StationState): string => {
    connection.take(state);
    // A heading of 0 changes nothing in the state.
    void loadSteps();
    return `The front mark faces ${fixed(state.site.headingDeg)}° from true north.`;
  };
  const save = (filled: Filled): Promise<string> =>
    ask('PUT site', {
      headingDeg: filled.number('heading'),
      magnetic: filled.isTicked('magnetic'),
    }).then(receiptFor);
  const find = (filled: Filled): Promise<string> =>
    ask('POST heading', {
      method: filled.button === 'beam' ? 'beam' : 'sweep',
      robotBearingDeg: filled.number('robot'),
    }).then(receiptFor);
  return (
    <Section title="Heading" aside="where the front mark faces">
      <Form class="row" onSubmit={save}>
        <NumberField
          label="Heading, °"
          name="heading"
          as={readBearing}
          value={roundTo(site.headingDeg, 1)}
          required
        />
        <Tick label="Magnetic" name="magnetic" />
        <button aria-label="Save the heading">Save</button>
      </Form>
      <p class="hint">
        With no compass, find it by the robot: park it in the open, 10 m or more away. Then sweep,
        or steer at it by hand first.
      </p>
      <Form class="row" onSubmit={find}>
        <NumberField
          label="Robot's true bearing, °"
          name="robot"
          as={readBearing}
          placeholder="from its position"
          isKept
        />
        <div class="row">
          <button value="sweep">Find by a sweep</button>
          <button value="beam">It is in the beam</button>
        </div>
      </Form>
    </Section>
  );
}

export function Radio({ connection, state }: ViewProps): JSX.Element {
  const { transmitPowerDbm, cableLossDb, eirpLimitDbm } = state.radio;
  const save = async (filled: Filled): Promise<string> => {
    const radio = {
      transmitPowerDbm: filled.number('power') ?? null,
      cableLossDb: filled.number('loss'),
      eirpLimitDbm: filled.number('limit'),
    };
    connection.take(await ask('PUT settings', { radio }));
    return 'The figures are saved. The radio itself is not changed.';
  };
  return (
    <Section title="Radio" aside="for the radiated power">
      <Form class="row roomy" onSubmit={save}>
        <NumberField
          label="Power, dBm"
          name="power"
          as="dBm"
          needsKeyboard
          value={transmitPowerDbm}
          placeholder="unknown"
          min={-50}
          max={60}
        />
        <NumberField
          label="Cable loss, dB"
          name="loss"
          as="dB"
          value={cableLossDb}
          min={0}
          max={60}
          required
        />
        <NumberField
          label="EIRP limit, dBm"
          name="limit"
          as="dBm"
          needsKeyboard
          value={eirpLimitDbm}
          min={-50}
          max={90}
          required
        />
        <button aria-label="Save the radio's figures">Save</button>
      </Form>
    </Section>
  );
}
