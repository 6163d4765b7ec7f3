import { createContext, type ComponentChildren, type JSX } from 'preact';
import { useContext, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useAction } from './hooks.js';
import { Fault, Notice } from './layout.js';

/** What was typed into a form, by the names of its fields. Empty fields are undefined. */
export class Filled {
  constructor(
    private readonly data: FormData,
    /** The value of the button that was pressed. */
    readonly button: string,
  ) {}

  text(name: string): string | undefined {
    const value = this.data.get(name);
    return (typeof value === 'string' && value.trim()) || undefined;
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : Number(text);
  }

  numbers(name: string): number[] | undefined {
    return this.text(name)
      ?.match(/-?[\d.]+/g)
      ?.map(Number);
  }

  isTicked(name: string): boolean {
    return this.data.has(name);
  }

  file(name: string): File | undefined {
    const value = this.data.get(name);
    return value instanceof File ? value : undefined;
  }
}

/** Counts the form's successes, after each of which its fields follow the station again. */
const Successes = createContext(0);

interface FormProps {
  /** May resolve to words that say what was done. */
  readonly onSubmit: (filled: Filled) => unknown;
  readonly class?: string;
  readonly children: ComponentChildren;
}

export function Form({ onSubmit, children, class: name }: FormProps): JSX.Element {
  const action = useAction();
  const [successes, setSuccesses] = useState(0);
  const [receipt, setReceipt] = useState<string>();
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    if (action.isBusy) return;
    const data = new FormData(event.target as HTMLFormElement);
    setReceipt(undefined);
    action.run(async () => {
      const said = await onSubmit(new Filled(data, event.submitter?.getAttribute('value') ?? ''));
      setSuccesses((count) => count + 1);
      if (typeof said === 'string') setReceipt(said);
    });
  };
  return (
    <form
      class={name}
      aria-busy={action.isBusy}
      onSubmit={submit}
      onInput={() => setReceipt(undefined)}
    >
      <Successes.Provider value={successes}>{children}</Successes.Provider>
      <Fault of={action.fault} />
      {receipt && <Notice tone="pass">{receipt}</Notice>}
    </form>
  );
}

interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly placeholder?: string;
  readonly required?: boolean;
}

interface NumberProps extends FieldProps {
  /** The station's, which the field follows until it is typed in. */
  readonly value?: number | null;
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
  /** What was typed stays after the form has been sent. */
  readonly isKept?: boolean;
}

export function NumberField({ label, value, step, isKept, ...rest }: NumberProps): JSX.Element {
  const [isEdited, setEdited] = useState(false);
  useLayoutEffect(() => setEdited(false), [useContext(Successes)]);
  // Set only when it changes: a number field reads as empty while it holds just "-".
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current && !isEdited && !isKept) input.current.value = String(value ?? '');
  }, [isEdited, value]);
  return (
    <label class="field">
      <span>{label}</span>
      <input
        {...rest}
        ref={input}
        type="number"
        step={step ?? 'any'}
        onInput={() => setEdited(true)}
      />
    </label>
  );
}

interface TextProps extends FieldProps {
  readonly pattern?: string;
  readonly title?: string;
  readonly maxLength?: number;
}

export const TextField = ({ label, ...rest }: TextProps): JSX.Element => (
  <label class="field">
    <span>{label}</span>
    <input {...rest} type="text" autocomplete="off" />
  </label>
);

interface TickProps {
  readonly label: string;
  readonly name?: string;
  readonly checked?: boolean;
  readonly onChange?: (isTicked: boolean) => void;
}

/** Without `checked` it belongs to its form, and is cleared once that has been sent. */
export function Tick({ label, onChange, name, checked }: TickProps): JSX.Element {
  const [isTicked, setTicked] = useState(false);
  useLayoutEffect(() => setTicked(false), [useContext(Successes)]);
  return (
    <label class="tick">
      <input
        type="checkbox"
        name={name}
        checked={checked ?? isTicked}
        onChange={(event) => (onChange ?? setTicked)(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

interface ChoiceProps<T> {
  readonly label: string;
  readonly options: readonly (readonly [value: T, words: string])[];
  readonly chosen: T;
  readonly onChoose: (value: T) => void;
  /** What the choice means. */
  readonly hint?: string | false;
}

/** Buttons and not radios, whose arrow keys would put each option in turn on the antenna. */
export function Choice<T>({ label, options, chosen, onChoose, hint }: ChoiceProps<T>): JSX.Element {
  const id = useId();
  return (
    <div class="control">
      <span class="label" id={id}>
        {label}
      </span>
      <div class="choice" role="group" aria-labelledby={id}>
        {options.map(([value, words]) => (
          <button type="button" aria-pressed={value === chosen} onClick={() => onChoose(value)}>
            {words}
          </button>
        ))}
      </div>
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}
