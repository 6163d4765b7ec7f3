// Signs a phone in without typing. Whoever has the token asks for a code, and the page trades the code
// for the token. Only the code is ever in an address, and it is worthless once used.

import { randomBytes } from 'node:crypto';
import { networkInterfaces } from 'node:os';
import * as z from 'zod';
import { InputError } from '../../common/errors.js';
import { digestOf } from '../home/stored-file.js';
import { readToken } from '../home/token.js';
import { signInCodeSchema, type SignInCode } from '../station/requests.js';
import type { Station } from '../station/station.js';
import { isLoopback, needsToken } from './access.js';
import { route, type Route } from './route.js';

const CODE_LIFE_S = 300;
const MAX_CODES = 8;
/** Interfaces that lead to containers, virtual machines or tunnels, where a phone seldom is. */
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|lxc|tun|tap|wg|utun|tailscale)/;

const tokenSchema = z.object({ token: z.string().nullable().describe('Null if none is needed.') });
export type SignedIn = z.infer<typeof tokenSchema>;

/** Where another device may reach a server that listens on this host, the likeliest first. */
export function reachableHosts(host: string, interfaces = networkInterfaces): string[] {
  if (host !== '0.0.0.0' && host !== '::') return isLoopback(host) ? [] : [host];
  return Object.entries(interfaces())
    .flatMap(([name, addresses = []]) => addresses.map((one) => ({ name, ...one })))
    .filter(({ internal, family }) => !internal && (family === 'IPv4' || host === '::'))
    .filter(({ address }) => !address.startsWith('fe80:'))
    .map(({ name, address, family }) => {
      const isUnlikely = VIRTUAL.test(name) || address.startsWith('169.254.');
      return {
        address,
        rank: (isUnlikely ? 4 : 0) + (family === 'IPv6' ? 2 : 0) + (name.startsWith('wl') ? 0 : 1),
      };
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ address }) => address);
}

export function signInRoutes({ config: { server }, setup, clock }: Station): Route[] {
  // As the station starts: it does not take up a renewed token, or another host, until it restarts.
  const token = needsToken(server) ? readToken(setup.home) : undefined;
  /** By digest, so that the time of a look-up tells nothing of a code. */
  const dueMs = new Map<string, number>();
  return [
    route({
      method: 'POST',
      path: '/api/sign-in/code',
      summary: 'Make a code that one browser can trade for the token',
      output: signInCodeSchema,
      handle(): SignInCode {
        const code = randomBytes(16).toString('base64url');
        dueMs.set(digestOf(code), clock.nowMs() + 1000 * CODE_LIFE_S);
        if (dueMs.size > MAX_CODES) dueMs.delete([...dueMs.keys()][0]);
        const hosts = reachableHosts(server.host);
        return { code, lifeS: CODE_LIFE_S, hosts, isTokenNeeded: needsToken(server) };
      },
    }),
    route({
      method: 'POST',
      path: '/api/sign-in',
      summary: 'Trade such a code for the token',
      input: z.strictObject({ code: z.string().max(100) }),
      output: tokenSchema,
      isOpen: true,
      handle({ code }): SignedIn {
        const isValid = clock.nowMs() < (dueMs.get(digestOf(code)) ?? -Infinity);
        dueMs.delete(digestOf(code));
        if (isValid) return { token: token ?? null };
        throw new InputError(
          'SIGN_IN_CODE',
          `That QR code has been used, or is over ${CODE_LIFE_S / 60} minutes old. Run "espar token" for a new one.`,
        );
      },
    }),
  ];
}
