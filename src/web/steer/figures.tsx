import type { JSX } from 'preact';
import { clamp } from '../../../common/numbers.js';
import type { StationState } from '../../server/api-types.js';
import { Readouts, Section } from '../parts/layout.js';
import { bearingWords, fixed } from '../words.js';

/** The power meter's ends, from the limit. */
const METER_DB = { below: 20, above: 5 };

/** Keeps each number on the line of its unit, or of what it counts. */
const unbroken = (words: string): string => words.replace(/ (?=mm\b|\d+$)/g, '\u00a0');

interface Props {
  readonly state: StationState;
}

export function BeamFigures({ state }: Props): JSX.Element {
  const { beam, ground, calibration, isProbe } = state;
  const diodes = calibration === null ? 'nominal diodes' : `calibration ${calibration}`;
  const lobe = beam?.widthDeg === 360 ? undefined : beam;
  return (
    <Section title={isProbe ? 'Probing beam' : 'Beam'} aside="predicted">
      <Readouts
        of={[
          ['Realized gain', fixed(beam?.realizedGainDbi), 'dBi'],
          ['SWR', fixed(beam?.swr, 2)],
          ['Front to back', fixed(lobe?.frontToBackDb), 'dB'],
          ['Width at −3 dB', lobe ? `${fixed(lobe.beamwidthDeg, 0)}°` : fixed(null)],
        ]}
      />
      <p class="hint">Predicted for {unbroken(`${ground}, with ${diodes}`)}.</p>
    </Section>
  );
}

/** Nothing, while no interference is reported. */
export function InterferenceFigures({
  state: { interference, tracking },
}: Props): JSX.Element | null {
  if (!interference) return null;
  const { sinrDb, wonDb, interferers } = interference;
  const strongest = interferers.at(0);
  return (
    <Section title="Interference" aside="measured">
      <Readouts
        of={[
          ['SINR', fixed(sinrDb), 'dB'],
          tracking.adapt ? ['Won by adapting', fixed(wonDb), 'dB'] : ['Adapting', 'off'],
        ]}
      />
      <p class="hint live">
        {strongest
          ? `Strongest from ${bearingWords(strongest.bearingDeg)}, at ${fixed(strongest.levelDbm, 0)}\u00a0dBm.`
          : 'No bearing has been found for it.'}
      </p>
    </Section>
  );
}

export function Elements({ state: { beam, board, simulated } }: Props): JSX.Element {
  const percentOf = (volts: number): number =>
    100 * clamp((volts - board.minV) / (board.maxV - board.minV), 0, 1);
  return (
    <Section title="Elements" aside={simulated ? 'volts, simulated' : 'volts'}>
      {beam ? (
        <ol class="elements">
          {beam.volts.map((volts, k) => (
            <li>
              <span class="unseen">Element {k + 1}: </span>
              <span class="live">{fixed(volts)}</span>
              <span class="unseen"> V</span>
              <span class="rod">
                <span style={{ height: `${percentOf(volts)}%` }} />
              </span>
              <span class="hint" aria-hidden="true">
                {k + 1}
              </span>
            </li>
          ))}
        </ol>
      ) : (
        <p class="hint">The board is not answering, so its volts are unknown.</p>
      )}
    </Section>
  );
}

export function RadiatedPower({ state: { radio } }: Props): JSX.Element {
  const { eirpDbm, eirpLimitDbm, transmitPowerDbm } = radio;
  const overDb = (eirpDbm ?? -Infinity) - eirpLimitDbm;
  const { below, above } = METER_DB;
  const along = (db: number): string => `${100 * clamp((db + below) / (below + above), 0, 1)}%`;
  return (
    <Section title="Radiated power" aside="predicted">
      {transmitPowerDbm === null ? (
        <p class="hint">Unknown until the transmit power is given, under Set up.</p>
      ) : (
        <>
          <Readouts
            of={[
              ['EIRP at the peak', fixed(eirpDbm), 'dBm'],
              ['Limit', fixed(eirpLimitDbm), 'dBm'],
            ]}
          />
          <div class={overDb > 0 ? 'meter over' : 'meter'} aria-hidden="true">
            <span style={{ width: along(overDb) }} />
            <i style={{ left: along(0) }} />
          </div>
          <p class={overDb > 0 ? 'hint live caution' : 'hint live'}>
            {eirpDbm === null
              ? 'There is no beam.'
              : `${fixed(Math.abs(overDb))} dB ${overDb > 0 ? 'over' : 'under'} the limit.`}
          </p>
        </>
      )}
    </Section>
  );
}
