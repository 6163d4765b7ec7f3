import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { Icon } from './icon.js';

interface SectionProps {
  readonly title: string;
  /** A few words at the end of the heading's line. */
  readonly aside?: ComponentChildren;
  readonly class?: string;
  readonly children: ComponentChildren;
}

export function Section({ title, aside, children, class: name }: SectionProps): JSX.Element {
  const id = useId();
  return (
    <section class={name} aria-labelledby={id}>
      <div class="heading">
        <h2 id={id}>{title}</h2>
        {aside && <span>{aside}</span>}
      </div>
      {children}
    </section>
  );
}

export type Tone = 'info' | 'pass' | 'warn' | 'fail';

interface NoticeProps {
  readonly tone: Tone;
  readonly children: ComponentChildren;
}

export const Notice = ({ tone, children }: NoticeProps): JSX.Element => (
  <div class={`notice ${tone}`} role={tone === 'fail' ? 'alert' : 'status'}>
    <Icon name={tone} />
    <div>{children}</div>
  </div>
);

export const Fault = ({ of: fault }: { of: string | null | undefined }): JSX.Element | null =>
  fault ? <Notice tone="fail">{fault}</Notice> : null;

type Fact = readonly [name: string, value: string | false | null];

/** Facts without a value are left out. */
export const Facts = ({ of: facts }: { of: readonly Fact[] }): JSX.Element => (
  <dl class="facts">
    {facts.map(
      ([name, value]) =>
        value && (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ),
    )}
  </dl>
);

type Readout = readonly [name: string, value: string, unit?: string];

/** Live figures, large enough to read at arm's length. */
export const Readouts = ({ of: readouts }: { of: readonly Readout[] }): JSX.Element => (
  <dl class="readouts">
    {readouts.map(([name, value, unit]) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd class="live">
          {value} {unit && <small>{unit}</small>}
        </dd>
      </div>
    ))}
  </dl>
);

interface TableProps {
  readonly caption: string;
  readonly head: readonly string[];
  /** The first cell names its row. */
  readonly rows: readonly (readonly string[])[];
}

export const Table = ({ caption, head, rows }: TableProps): JSX.Element => (
  <table>
    <caption>{caption}</caption>
    <thead>
      <tr>
        {head.map((name) => (
          <th scope="col">{name}</th>
        ))}
      </tr>
    </thead>
    <tbody>
      {rows.map(([name, ...cells]) => (
        <tr>
          <th scope="row">{name}</th>
          {cells.map((cell) => (
            <td>{cell}</td>
          ))}
        </tr>
      ))}
    </tbody>
  </table>
);
