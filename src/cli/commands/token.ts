import { InvalidArgumentError, type Command } from 'commander';
import { codeOf } from '../../../common/errors.js';
import type { RunningStation } from '../../control/control.js';
import { readToken, renewToken } from '../../home/token.js';
import { addressOf, addressText } from '../../sources/endpoint.js';
import { examples } from '../options.js';
import { qrLines } from '../qr-text.js';
import type { Session } from '../session.js';

interface TokenFlags {
  readonly renew?: boolean;
  readonly qr?: boolean;
  readonly address?: string;
}

/** An address that signs one browser in, with what to say of it; or why there is none. */
interface SignIn {
  readonly url?: string;
  readonly notes: readonly string[];
}

const OPEN_TO_PHONES = '"espar serve --host 0.0.0.0"';

function pageUrlOf(address: string, station: RunningStation): URL {
  if (/^https?:\/\//.test(address)) return new URL(address);
  const { host = '', port = Number(new URL(station.url).port || 80) } = addressOf(address) ?? {
    host: address,
  };
  return new URL(`http://${addressText({ host, port })}/`);
}

function checkedAddress(text: string): string {
  if (URL.canParse(/^https?:\/\//.test(text) ? text : `http://${text}`)) return text;
  throw new InvalidArgumentError('Give a name, an address, or the URL of the page.');
}

async function signInTo(station: RunningStation | undefined, address?: string): Promise<SignIn> {
  if (!station)
    return {
      notes: [`For a QR code that signs a phone in, start ${OPEN_TO_PHONES}, and run this again.`],
    };
  const made = await station.signInCode().catch((error: unknown) => {
    if (codeOf(error) !== 'TOKEN') throw error;
  });
  if (!made)
    return { notes: ['The station still has its old token. Restart it, and run this again.'] };
  const { code, lifeS, hosts, isTokenNeeded } = made;
  const chosen = address ?? hosts.at(0);
  if (chosen === undefined) {
    const cause =
      'No phone can reach the station: it listens only on loopback, or this computer is on no network.';
    return { notes: [cause, `Restart it with ${OPEN_TO_PHONES}, and run this again.`] };
  }
  const url = pageUrlOf(chosen, station);
  const others = address === undefined ? hosts.slice(1) : [];
  const notes = [
    `Scan it to open ${url.href}${isTokenNeeded ? `, signed in. It works once, within ${lifeS / 60} minutes` : ''}.`,
    ...(others.length > 0
      ? [`On another network, add --address with one of: ${others.join(', ')}.`]
      : []),
  ];
  // A fragment is sent to no server or proxy.
  if (isTokenNeeded) url.hash = `sign-in=${code}`;
  return { url: url.href, notes };
}

export function addToken(program: Command, session: Session): void {
  program
    .command('token')
    .description("show the station's token, and on a terminal a QR code that signs a phone in")
    .option('--renew', 'make a new one; a running station takes it up when it is restarted')
    .option('--qr', 'make the QR code even when piped; with --json, give its address as signInUrl')
    .option(
      '--address <host|url>',
      'where the phone finds the page (default: an address of this computer)',
      checkedAddress,
    )
    .addHelpText('after', examples('espar token', 'espar token --address rover-base.local'))
    .action(async ({ renew, qr, address }: TokenFlags) => {
      const isForPhone =
        qr ?? (address !== undefined || (process.stdout.isTTY && !session.wantsJson));
      if (isForPhone && !renew) await session.findDemonstration();
      const token = (renew ? undefined : readToken(session.home)) ?? renewToken(session.home);
      if (!isForPhone) {
        session.print({ token }, () => token);
        return;
      }
      const { url, notes } = await signInTo((await session.control()).station, address);
      const code = url === undefined || session.wantsJson ? [] : [...(await qrLines(url)), ''];
      session.print({ token, signInUrl: url ?? null }, () => [...code, token]);
      notes.forEach(session.note);
    });
}
