import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { BoardRequest, BoardView } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { Form, NumberField, Select, TextField, Tick, type Filled } from '../parts/form.js';
import { useFetched } from '../parts/hooks.js';
import { Fault, Notice, Section } from '../parts/layout.js';
import { loadSteps } from './steps.js';

function Wiring({ board, name }: { board: BoardView; name: string }): JSX.Element {
  const profile = board.profiles.find((one) => one.name === name);
  const present = name === board.name ? board : undefined;
  const addresses = (present ?? profile)?.addresses ?? [];
  return (
    <div class="row roomy">
      {profile?.bus === 'firmata' && (
        <TextField
          label="Arduino's port"
          name="port"
          initial={present?.port ?? board.serialPorts.at(0)}
          placeholder="/dev/ttyACM0"
          suggestions={board.serialPorts}
          required
        />
      )}
      {profile?.bus === 'i2c' && (
        <NumberField label="I²C bus" name="bus" value={present?.bus ?? 1} min={0} isWhole />
      )}
      {addresses.map((address, n) => (
        <TextField
          label={addresses.length > 1 ? `Address of chip ${n + 1}` : 'Address'}
          name={`address${n}`}
          initial={address}
          required
        />
      ))}
    </div>
  );
}

function BoardForm({ board }: { board: BoardView }): JSX.Element {
  const { profiles } = board;
  const isBuiltIn = profiles.some((one) => one.name === board.name);
  const [name, setName] = useState(isBuiltIn ? board.name : 'simulated');
  const profile = profiles.find((one) => one.name === name);
  const isReal = name !== 'simulated';
  const choose = async (filled: Filled): Promise<string> => {
    if (isReal && !filled.isTicked('safe'))
      throw new Error(
        'Disconnect the diodes and tick the box: a wrong profile can overdrive them.',
      );
    const chipCount = (name === board.name ? board : profile)?.addresses.length ?? 0;
    const addresses = Array.from({ length: chipCount }, (_, n) => filled.text(`address${n}`) ?? '');
    await ask('PUT board', {
      name: name as BoardRequest['name'],
      port: filled.text('port'),
      bus: filled.number('bus'),
      addresses: chipCount > 0 ? addresses : undefined,
    });
    await loadSteps();
    return `The profile ${name} is stored.`;
  };
  return (
    <Form showsOutcome onSubmit={choose}>
      {!isBuiltIn && (
        <Notice tone="warn">
          {board.name} is a profile of your own. Choosing another here replaces it, with its trim.
        </Notice>
      )}
      <Select
        label="Profile"
        options={profiles.map((one) => [one.name, one.name])}
        chosen={name}
        onChoose={setName}
      />
      <p class="hint">{profile?.description}.</p>
      {isReal && <Wiring key={name} board={board} name={name} />}
      {isReal && (
        <Tick label="The diodes are disconnected, or this board has been metered" name="safe" />
      )}
      <div class="row">
        <button>
          {isReal ? 'Use this board' : board.simulated ? 'Stay simulated' : 'Simulate the board'}
        </button>
      </div>
    </Form>
  );
}

export function Board({ state }: ViewProps): JSX.Element {
  const { value: board, fault } = useFetched(() => ask('GET board'), [state.board.name]);
  return (
    <Section
      title="Bias board"
      aside={state.isBuildingTable ? 'building its table…' : state.board.label}
    >
      <Fault of={fault} />
      {board && <BoardForm board={board} />}
    </Section>
  );
}
