import { createContext, type ComponentChildren, type JSX } from 'preact';
import { useContext, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { roundTo } from '../../../common/numbers.js';
import {
  bounded,
  readerOf,
  readList,
  type Bounds,
  type Reader,
  type Unit,
} from '../../../common/typed/quantity.js';
import { useAction } from './hooks.js';
import { Fault, Notice } from './layout.js';

/** Of a value that is shown back. In degrees, it is about a centimetre on the ground. */
const DECIMALS = 7;

/** How each number field is read. */
const readers = new WeakMap<object, Reader>();

/** What was typed into a form, by the names of its fields. Empty fields are undefined. */
export class Filled {
  private readonly data: FormData;

  constructor(
    private readonly form: HTMLFormElement,
    /** The value of the button that was pressed. */
    readonly button: string,
  ) {
    this.data = new FormData(form);
  }

  text(name: string): string | undefined {
    const value = this.data.get(name);
    return (typeof value === 'string' && value.trim()) || undefined;
  }

  number(name: string): number | undefined {
    return this.#read(name, (text, field) => readers.get(field)?.(text));
  }

  numbers(name: string, read: Reader): number[] | undefined {
    return this.#read(name, (text) => readList(text, read));
  }

  /** A refusal names the field. */
  #read<T>(name: string, read: (text: string, field: HTMLInputElement) => T): T | undefined {
    const field = this.form.querySelector<HTMLInputElement>(`input[name=${name}]`);
    const text = this.text(name);
    try {
      return field && (text ?? field.required) ? read(text ?? '', field) : undefined;
    } catch (cause) {
      const label = field?.labels?.[0].textContent.replace(/,[^,]*$/, '') ?? name;
      throw new Error(`${label}: ${(cause as Error).message}`, { cause });
    }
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
  /** For a long form, whose outcome may come below the edge of the screen. */
  readonly showsOutcome?: boolean;
  readonly children: ComponentChildren;
}

export function Form({ onSubmit, children, class: name, showsOutcome }: FormProps): JSX.Element {
  const action = useAction();
  const [successes, setSuccesses] = useState(0);
  const [receipt, setReceipt] = useState<string>();
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (showsOutcome && (receipt ?? action.fault))
      form.current?.lastElementChild?.scrollIntoView({ block: 'nearest' });
  }, [receipt, action.fault]);
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    if (action.isBusy) return;
    const button = event.submitter?.getAttribute('value') ?? '';
    const filled = new Filled(event.target as HTMLFormElement, button);
    setReceipt(undefined);
    action.run(async () => {
      const said = await onSubmit(filled);
      setSuccesses((count) => count + 1);
      if (typeof said === 'string') setReceipt(said);
    });
  };
  return (
    <form
      ref={form}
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

interface NumberProps extends FieldProps, Bounds {
  /** The unit of a plain number, or the reader of anything else. */
  readonly as?: Unit | Reader;
  /** It may have a sign or letters, which a phone's keypad lacks. */
  readonly needsKeyboard?: boolean;
  /** The station's, which the field follows until it is typed in. */
  readonly value?: number | null;
  /** What was typed stays after the form has been sent. */
  readonly isKept?: boolean;
  /** In place of `value`: what the field starts with. It is then kept. */
  readonly initial?: number;
  /** In place of `value`: the field is emptied and given the focus whenever this changes. */
  readonly clearedBy?: unknown;
}

export function NumberField(props: NumberProps): JSX.Element {
  const {
    label,
    value,
    as = '',
    min,
    max,
    isWhole,
    needsKeyboard,
    initial,
    clearedBy,
    isKept = initial !== undefined || clearedBy !== undefined,
    ...rest
  } = props;
  const [isEdited, setEdited] = useState(false);
  useLayoutEffect(() => setEdited(false), [useContext(Successes)]);
  const input = useRef<HTMLInputElement>(null);
  const read = bounded(typeof as === 'string' ? readerOf(as) : as, { min, max, isWhole });
  useLayoutEffect(() => {
    if (input.current) readers.set(input.current, read);
  });
  const showBack = ({ currentTarget: field }: { currentTarget: HTMLInputElement }): void => {
    try {
      field.value = String(roundTo(read(field.value), DECIMALS));
    } catch {
      // It stays as typed, and the form says why when it is sent.
    }
  };
  useLayoutEffect(() => {
    if (input.current && !isEdited && !isKept) input.current.value = String(value ?? '');
  }, [isEdited, value]);
  useLayoutEffect(() => {
    if (!input.current || (initial ?? clearedBy) === undefined) return;
    input.current.value = String(initial ?? '');
    if (clearedBy !== undefined) input.current.focus();
  }, [clearedBy]);
  return (
    <label class="field">
      <span>{label}</span>
      <input
        {...rest}
        ref={input}
        type="text"
        inputMode={needsKeyboard ? 'text' : 'decimal'}
        autocomplete="off"
        spellcheck={false}
        onBlur={showBack}
        onInput={() => setEdited(true)}
      />
    </label>
  );
}

interface TextProps extends FieldProps {
  readonly maxLength?: number;
  readonly initial?: string;
  readonly suggestions?: readonly string[];
}

export function TextField({ label, initial, suggestions, ...rest }: TextProps): JSX.Element {
  const id = useId();
  return (
    <label class="field">
      <span>{label}</span>
      {/* A phone would otherwise capitalise and correct names and paths. */}
      <input
        {...rest}
        type="text"
        defaultValue={initial}
        list={suggestions && id}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
      />
      {suggestions && (
        <datalist id={id}>
          {suggestions.map((value) => (
            <option value={value} />
          ))}
        </datalist>
      )}
    </label>
  );
}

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

/** For more options than fit side by side. */
export function Select({ label, options, chosen, onChoose }: ChoiceProps<string>): JSX.Element {
  // Set only when it changes: every state that comes would otherwise undo a choice that is being made.
  const [select, id] = [useRef<HTMLSelectElement>(null), useId()];
  useLayoutEffect(() => {
    if (select.current) select.current.value = chosen;
  }, [chosen]);
  return (
    <div class="field">
      <label class="label" for={id}>
        {label}
      </label>
      <select id={id} ref={select} onChange={(event) => onChoose(event.currentTarget.value)}>
        {options.map(([value, words]) => (
          <option value={value}>{words}</option>
        ))}
      </select>
    </div>
  );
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
