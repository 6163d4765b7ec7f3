import { codeOf, HardwareError } from '../../../common/errors.js';
import { quoted } from '../../../common/text.js';
import type { Absence, FrameSampler } from './fresh-level.js';
import { receivedPackets } from './proc-wireless.js';
import type { ProgramResult } from './run-program.js';
import {
  isLevelDbm,
  missingChain,
  missingInterface,
  runWithin,
  type SignalHost,
} from './signal-host.js';

/** iw takes milliseconds, unless the driver has hung. */
const IW_LIMIT_MS = 2000;

export interface Station {
  readonly address: string;
  /** NaN if iw gives none. */
  readonly levelDbm: number;
  /** The levels in brackets after it, one for each receive chain. */
  readonly chainsDbm?: readonly number[];
  readonly packets?: string;
  /** On Wi-Fi 7, the addresses of its links. */
  readonly linkAddresses?: readonly string[];
}

/** Reads the output of `station dump`, `station get` or `link`. */
export function parseStations(text: string): Station[] {
  // On Wi-Fi 7, `link` gives the figures under a heading of their own.
  const joined = text.replace(
    /^(Connected to .*\n[^]*?)^MLD [\da-f:]{17} stats:.*\n/im,
    (_, head: string) => head.replace(/\n(?=\S)/g, '\n\t'),
  );
  return joined.split(/^(?=\S)/m).flatMap((block) => {
    const address = /^(?:Station|Connected to|MLD) ([\da-f:]{17})/i.exec(block)?.[1].toLowerCase();
    if (address === undefined) return [];
    // Not `signal avg:`, which still holds the frames of earlier beams.
    const levelDbm = Number(/^[ \t]+signal:[ \t]*(-?\d+)\b.*dBm/m.exec(block)?.[1]);
    const packets = /^[ \t]+(?:rx packets:[ \t]*|RX: \d+ bytes \()(\d+)/m.exec(block)?.[1];
    const chains = /^[ \t]+signal:[ \t]*-?\d+ \[([-\d, ]+)\]/m.exec(block)?.[1];
    const links = [...block.matchAll(/^[ \t]+(?:Link \d+ BSSID|address:)[ \t]*([\da-f:]{17})/gim)];
    const linkAddresses =
      links.length > 0 ? links.map(([, link]) => link.toLowerCase()) : undefined;
    return [
      { address, levelDbm, chainsDbm: chains?.split(',').map(Number), packets, linkAddresses },
    ];
  });
}

export function iwSampler(
  name: string,
  { peer, chain }: { readonly peer?: string; readonly chain?: number },
  host: SignalHost,
): FrameSampler {
  // Some drivers answer only the later of these. The last to have answered is asked first.
  let queries = [['station', 'dump'], ...(peer ? [['station', 'get', peer]] : []), ['link']];

  async function findStation(signal: AbortSignal): Promise<Station | Absence> {
    const refusals: string[] = [];
    const others = new Set<string>();
    let isConnected = false;
    for (const query of queries) {
      const { exitStatus, stdout, stderr } = await runIw(name, query, host, signal);
      if (exitStatus !== 0) refusals.push(stderr.trim());
      const all = parseStations(stdout);
      const stations = all.filter(
        ({ address, linkAddresses = [] }) =>
          peer === undefined || [address, ...linkAddresses].includes(peer.toLowerCase()),
      );
      for (const { address } of all) others.add(address);
      isConnected ||= stations.length > 0;
      if (stations.length > 1) throw crowded(name, stations, host);
      const station = stations.find(({ levelDbm }) => isLevelDbm(levelDbm));
      if (!station) continue;
      // `link` has no chains, so it must not hide a station dump that was empty only for a moment.
      if (chain === undefined || station.chainsDbm)
        queries = [query, ...queries.filter((other) => other !== query)];
      return station;
    }
    if (isConnected) return levelless(name, 'level', 'Try a monitor source, or another adapter.');
    if (refusals.length < queries.length) return absent(name, peer, [...others], host);
    throw new HardwareError(
      'SIGNAL_IW',
      `iw cannot read ${name}: it says ${quoted(refusals[0], '"', 120)}. ` +
        `Check that "iw dev ${name} link" works, or change ${host.setting}.`,
    );
  }

  return async (signal) => {
    // For a driver that counts no frames. It is read first, so that the level is no older.
    const dataPackets = await receivedPackets(name, host);
    const station = await findStation(signal);
    if ('unheard' in station) return station;
    const { chainsDbm = [] } = station;
    if (chain !== undefined && chain >= chainsDbm.length)
      throw missingChain(chain, [...chainsDbm.keys()], host.setting);
    const levelDbm = chain === undefined ? station.levelDbm : chainsDbm[chain];
    const { address, packets = `${dataPackets ?? ''} ${levelDbm}` } = station;
    if (isLevelDbm(levelDbm)) return { levelDbm, mark: `${address} ${packets}` };
    const fix = `Check that the antenna is on that chain, or change ${host.setting}.`;
    return { ...levelless(name, `level for chain ${chain ?? 0}`, fix), lacksLevel: false };
  };
}

async function runIw(
  name: string,
  query: readonly string[],
  host: SignalHost,
  signal: AbortSignal,
): Promise<ProgramResult> {
  const deadline = {
    limitMs: IW_LIMIT_MS,
    fix: 'Replug the adapter, or reload its driver.',
    signal,
  };
  const result = await runWithin(['iw', 'dev', name, ...query], host, deadline).catch(
    (cause: unknown) => {
      if (codeOf(cause) !== 'ENOENT') throw cause;
      throw new HardwareError(
        'SIGNAL_PROGRAM',
        `The program iw is not installed. Run "sudo apt install iw", or change ${host.setting}.`,
        { cause },
      );
    },
  );
  // −19 is ENODEV; without nl80211 the kernel has no Wi-Fi driver loaded at all.
  if (/\(-19\)|nl80211 not found/.test(result.stderr)) throw missingInterface(name, host);
  return result;
}

const levelless = (name: string, what: string, fix: string): Absence => ({
  unheard: `The robot is connected, but the driver of ${name} gives no ${what}. ${fix}`,
  lacksLevel: true,
});

const absent = (
  name: string,
  peer: string | undefined,
  others: readonly string[],
  { setting }: SignalHost,
): Absence => ({
  unheard:
    peer !== undefined && others.length > 0
      ? `${peer} is not connected to ${name}, but these peers are: ${others.slice(0, 8).join(', ')}. ` +
        `Check that the robot is on, and that its address is the peer of ${setting}.`
      : `The robot is not heard: nothing is connected to ${name}. Check that it is on, in range and on this network.`,
});

function crowded(name: string, stations: readonly Station[], host: SignalHost): HardwareError {
  const addresses = stations.slice(0, 8).map(({ address }) => address);
  return new HardwareError(
    'SIGNAL_PEER',
    `${name} has ${stations.length} stations (${addresses.join(', ')}). ` +
      `Give the robot's address as the peer of ${host.setting}.`,
  );
}
