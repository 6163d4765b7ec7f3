import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { StationState } from '../../server/api-types.js';
import type { Connection } from '../client/connection.js';
import { Section } from '../parts/layout.js';
import { ageWords, bearingWords, rangeWords } from '../words.js';

/** A tenth of a metre. */
const DECIMALS = 6;
const COPIED_MS = 3000;

/** The clipboard's own interface is only for secure pages, which one on a field network is not. */
function copy(text: string): boolean {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  const isCopied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  return isCopied;
}

/** By this device's clock, as a Pi's may be wrong. The ages jitter, so a time is kept while they agree. */
function useTime(atMs: number): string {
  const shownMs = useRef(atMs);
  if (!(Math.abs(atMs - shownMs.current) < 900)) shownMs.current = atMs;
  return new Date(shownMs.current).toLocaleTimeString([], { hour12: false });
}

interface Props {
  readonly state: StationState;
  readonly connection: Connection;
}

/** Where the robot was last known to be, for whoever has to go and fetch it. */
export function LastSeen({ state: { lastSeen }, connection }: Props): JSX.Element {
  const { fix, signal } = lastSeen;
  const [fixAgeS, signalAgeS] = [fix, signal].map((one) => (one?.ageS ?? 0) + connection.silenceS);
  const fixTime = useTime(Date.now() - 1000 * fixAgeS);
  const signalTime = useTime(Date.now() - 1000 * signalAgeS);
  const [isCopied, setCopied] = useState<boolean>();
  useEffect(() => {
    const timer = setTimeout(() => setCopied(undefined), COPIED_MS);
    return () => clearTimeout(timer);
  }, [isCopied]);
  // With plain minus signs, which a map's search box reads.
  const place =
    fix && `${fix.latitudeDeg.toFixed(DECIMALS)}, ${fix.longitudeDeg.toFixed(DECIMALS)}`;
  const look =
    fix && fix.rangeM !== null
      ? `${bearingWords(fix.bearingDeg)}, ${rangeWords(fix.rangeM)}, `
      : '';
  const fixWords = fix && `${look}at ${fixTime}`;
  const signalWords = signal && `Signal ${bearingWords(signal.bearingDeg)}, at ${signalTime}`;
  const text = [place, fixWords, signalWords].filter(Boolean).join('\n');
  return (
    <Section title="Last seen" aside={text && ageWords(fix ? fixAgeS : signalAgeS)}>
      <div class="last-seen">
        <div>
          <p class="place">{place ?? 'No position yet'}</p>
          <p class="hint">{fixWords}</p>
          <p class="hint">{signalWords}</p>
        </div>
        <button type="button" disabled={!text} onClick={() => setCopied(copy(text))}>
          {isCopied === undefined ? 'Copy' : isCopied ? 'Copied' : 'Refused'}
        </button>
      </div>
    </Section>
  );
}
