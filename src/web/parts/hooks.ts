import { useEffect, useState } from 'preact/hooks';

export interface Action {
  readonly isBusy: boolean;
  readonly fault: string | undefined;
  /** Never throws: a failure becomes the fault. */
  readonly run: (work: () => Promise<unknown>) => void;
  readonly dismiss: () => void;
}

const faultOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** Something that the operator asks for, which takes time and may be refused. */
export function useAction(): Action {
  const [busyCount, setBusyCount] = useState(0);
  const [fault, setFault] = useState<string>();
  const attempt = async (work: () => Promise<unknown>): Promise<void> => {
    setFault(undefined);
    setBusyCount((count) => count + 1);
    try {
      await work();
    } catch (error) {
      setFault(faultOf(error));
    }
    setBusyCount((count) => count - 1);
  };
  return {
    isBusy: busyCount > 0,
    fault,
    run: (work) => void attempt(work),
    dismiss: () => setFault(undefined),
  };
}

/** State that is forgotten this long after it last changed. */
export function useBrief<T>(lifeMs: number): [T | undefined, (value: T | undefined) => void] {
  const [value, setValue] = useState<T>();
  useEffect(() => {
    const timer = setTimeout(() => setValue(undefined), lifeMs);
    return () => clearTimeout(timer);
  }, [value]);
  return [value, setValue];
}

interface Fetched<T> {
  readonly value?: T;
  readonly fault?: string;
}

/** Fetches again whenever one of `causes` changes, and drops an answer that has been overtaken. */
export function useFetched<T>(fetchIt: () => Promise<T>, causes: readonly unknown[]): Fetched<T> {
  const [fetched, setFetched] = useState<Fetched<T>>({});
  useEffect(() => {
    let isWanted = true;
    fetchIt().then(
      (value) => isWanted && setFetched({ value }),
      (error: unknown) => isWanted && setFetched({ fault: faultOf(error) }),
    );
    return () => {
      isWanted = false;
    };
  }, [...causes]);
  return fetched;
}
