import type { JSX } from 'preact';
import { ask } from '../client/api.js';
import { Charts } from '../parts/chart.js';
import { useFetched } from '../parts/hooks.js';
import { Fault } from '../parts/layout.js';
import { GainTable } from './findings.js';

interface CompareProps {
  /** 0 is the nominal diode. */
  readonly from: number;
  readonly to: number;
}

export function Compare({ from, to }: CompareProps): JSX.Element {
  const { value, fault } = useFetched(
    () => ask('GET calibrations/compare', { from, to }),
    [from, to],
  );
  if (fault) return <Fault of={fault} />;
  if (value?.from !== from || value.to !== to) {
    return <p class="hint">Working out the gain before and after…</p>;
  }
  return (
    <>
      <h3>{value.figure.title}</h3>
      <GainTable gain={value.gain} />
      <Charts of={value.figure} />
    </>
  );
}
