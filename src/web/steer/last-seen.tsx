import type { JSX } from 'preact';
import type { Sightings } from '../client/sightings.js';
import { useBrief } from '../parts/hooks.js';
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

const timeWords = ({ atMs }: { atMs: number }): string =>
  new Date(atMs).toLocaleTimeString([], { hourCycle: 'h23' });

/** Where the robot was last known to be, for whoever has to go and fetch it. */
export function LastSeen({ fix, signal }: Sightings): JSX.Element {
  const latest = fix ?? signal;
  const [isCopied, setCopied] = useBrief<boolean>(COPIED_MS);
  // With plain minus signs, which a map's search box reads.
  const place =
    fix && `${fix.latitudeDeg.toFixed(DECIMALS)}, ${fix.longitudeDeg.toFixed(DECIMALS)}`;
  const look =
    fix && fix.rangeM !== null
      ? `${bearingWords(fix.bearingDeg)}, ${rangeWords(fix.rangeM)}, `
      : '';
  const fixWords = fix && `${look}at ${timeWords(fix)}`;
  const signalWords =
    signal && `Signal ${bearingWords(signal.bearingDeg)}, at ${timeWords(signal)}`;
  const text = [place, fixWords, signalWords].filter(Boolean).join('\n');
  return (
    <Section title="Last seen" aside={latest && ageWords((Date.now() - latest.atMs) / 1000)}>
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
