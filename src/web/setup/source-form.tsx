import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SourceRole, SourcesInput, SourcesView } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import { Form, NumberField, Select, TextField, Tick, type Filled } from '../parts/form.js';
import { useFetched } from '../parts/hooks.js';
import { Notice } from '../parts/layout.js';

/** Stands for a kind, and takes the whole source as its flag's string. */
const TYPED = 'typed';

/** Each kind's name, and its usual port or baud rate. A ground station needs to listen on 14550. */
const POSITION_KINDS: Record<string, readonly [words: string, usual?: number]> = {
  'mavlink+udp': ['MAVLink, listening on UDP', 14_551],
  'mavlink+udpout': ['MAVLink, calling over UDP', 14_550],
  'mavlink+tcp': ['MAVLink over TCP', 5760],
  'mavlink+serial': ['MAVLink on a serial port', 57_600],
  'nmea+udp': ['NMEA, listening on UDP', 10_110],
  'nmea+tcp': ['NMEA over TCP', 10_110],
  'nmea+serial': ['NMEA on a serial port', 4800],
  gpsd: ['gpsd', 2947],
  rosbridge: ['ROS, through rosbridge', 9090],
  [TYPED]: ['Written as a flag'],
};
const SIGNAL_KINDS: typeof POSITION_KINDS = {
  proc: ["A Wi-Fi client's level"],
  [TYPED]: ['Written as a flag'],
};

/** Those that have a field here. */
type Settings = Partial<{
  kind: string;
  host: string;
  port: number;
  path: string;
  baudRate: number;
  topic: string;
  interface: string;
  heartbeat: boolean;
}>;

interface FieldsProps {
  readonly kind: string;
  readonly present: Settings;
}

function SerialFields({ kind, present }: FieldsProps): JSX.Element {
  const ports = useFetched(() => ask('GET board'), []).value?.serialPorts;
  return (
    <>
      <TextField
        label="Serial port"
        name="path"
        initial={present.path}
        placeholder="/dev/ttyUSB0"
        suggestions={ports}
        required
      />
      <NumberField
        label="Baud"
        name="baudRate"
        initial={present.baudRate ?? POSITION_KINDS[kind][1]}
        isWhole
        required
      />
    </>
  );
}

function Fields({ kind, present }: FieldsProps): JSX.Element {
  if (kind === 'proc')
    return (
      <TextField
        label="Interface"
        name="interface"
        initial={present.interface ?? 'wlan0'}
        required
      />
    );
  if (kind.endsWith('+serial')) return <SerialFields kind={kind} present={present} />;
  const isListening = kind.endsWith('+udp');
  const usualHost = isListening ? '0.0.0.0' : kind === 'gpsd' ? '127.0.0.1' : undefined;
  return (
    <>
      <TextField
        label={isListening ? 'Listen on' : 'Host'}
        name="host"
        initial={present.host ?? usualHost}
        placeholder="robot.local"
        required
      />
      <NumberField
        label="Port"
        name="port"
        initial={present.port ?? POSITION_KINDS[kind][1]}
        min={1}
        max={65_535}
        isWhole
        required
      />
      {kind === 'rosbridge' && (
        <TextField label="Topic" name="topic" initial={present.topic ?? '/fix'} required />
      )}
    </>
  );
}

interface SourceFormProps {
  readonly role: SourceRole;
  readonly view: SourcesView;
  readonly onClose: () => void;
}

export function SourceForm({ role, view, onClose }: SourceFormProps): JSX.Element {
  const kinds = role === 'signal' ? SIGNAL_KINDS : POSITION_KINDS;
  const stored: Settings = view[role] ?? {};
  const { kind: storedKind = Object.keys(kinds)[0] } = stored;
  const [kind, setKind] = useState(storedKind in kinds ? storedKind : TYPED);
  // Settings that have no field here stay as they are.
  const present = kind === stored.kind ? stored : {};
  const [heartbeat, setHeartbeat] = useState(stored.heartbeat);
  const [isTesting, setTesting] = useState(false);
  const isMavlink = kind.startsWith('mavlink');
  const submit = async (filled: Filled): Promise<string | undefined> => {
    const fields: Settings = {
      kind,
      host: filled.text('host'),
      port: filled.number('port'),
      path: filled.text('path'),
      baudRate: filled.number('baudRate'),
      topic: filled.text('topic'),
      interface: filled.text('interface'),
      ...(isMavlink && { heartbeat }),
    };
    const source = kind === TYPED ? filled.text('flag') : { ...present, ...fields };
    const request = { [role]: source } as SourcesInput;
    if (filled.button !== 'test') {
      await ask('PUT sources', request).then(onClose);
      return undefined;
    }
    setTesting(true);
    const { tests } = await ask('POST sources/test', request).finally(() => setTesting(false));
    if (!tests[0].ok) throw new Error(tests[0].detail);
    return tests[0].detail;
  };
  return (
    <Form key={kind} class="whole" showsOutcome onSubmit={submit}>
      <Select
        label="Kind"
        options={Object.entries(kinds).map(([value, [words]]) => [value, words])}
        chosen={kind}
        onChoose={setKind}
      />
      <div class="row roomy">
        {kind === TYPED ? (
          <TextField
            label="Source"
            name="flag"
            initial={view.details.find((one) => one.role === role)?.flag}
            placeholder={role === 'signal' ? 'iw:wlan1' : 'gpsd://127.0.0.1:2947'}
            required
          />
        ) : (
          <Fields kind={kind} present={present} />
        )}
      </div>
      {isMavlink && (
        <Tick
          label="Ask the autopilot for its position"
          checked={heartbeat ?? kind === 'mavlink+udpout'}
          onChange={setHeartbeat}
        />
      )}
      {kind.endsWith('+udp') && (
        <p class="hint">
          0.0.0.0 hears every network, and whoever can reach the port can move the beam. Have the
          robot send to this station's address.
        </p>
      )}
      {role === 'signal' && (
        <p class="hint">
          iw, captures and commands are set on the station's computer. Write one as a flag to get
          the command.
        </p>
      )}
      <div class="row">
        <button value="test">Test</button>
        <button class="primary" value="save">
          Save
        </button>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      </div>
      {isTesting && <Notice tone="info">Listening, for up to 15 s…</Notice>}
    </Form>
  );
}
