// A demonstration runs in a home folder of its own, so the commands of the user's would miss it. It says
// where that folder is on a local socket, which leaves nothing behind and needs no home to exist.

import { lstatSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, isAbsolute, resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import { readConfig } from '../home/config.js';
import { Home } from '../home/home.js';
import { askHolder, lockName, takeLock, type Lock } from '../home/lock.js';
import { readAddress, urlOf } from '../home/station-address.js';

export interface Demonstration {
  readonly folder: string;
  readonly url: string;
}

/** @param named the home folder as `--home` gives it */
function socketFor(named: string | undefined): string {
  const folder = named ?? (process.env.ESPAR_HOME || undefined);
  return lockName('demo', `${homedir()} ${folder === undefined ? '' : resolve(folder)}`);
}

/** Undefined if another demonstration answers for that home already. */
export const announceDemonstration = (
  named: string | undefined,
  demoHome: Home,
): Promise<Lock | undefined> =>
  takeLock(socketFor(named), {
    answer: () => demoHome.folder,
    refusal: () => new Error('Another demonstration is running.'),
    patienceMs: 0,
  }).catch(() => undefined);

/** Any user can take a socket's name, so only a demonstration's folder of this user's is believed. */
function isOwnDemoFolder(folder: string): boolean {
  if (!isAbsolute(folder) || !basename(folder).startsWith('espar-demo-')) return false;
  try {
    const found = lstatSync(folder);
    return found.isDirectory() && found.uid === (process.getuid?.() ?? found.uid);
  } catch {
    return false;
  }
}

export async function findDemonstration(
  named: string | undefined,
): Promise<Demonstration | undefined> {
  const folder = await askHolder(socketFor(named));
  const address = folder && isOwnDemoFolder(folder) && readAddress(new Home(folder));
  return address ? { folder, url: urlOf(address) } : undefined;
}

/** A home with a station or a real board keeps its commands, and so does one that cannot be read. */
export async function keepsCommands(home: Home): Promise<boolean> {
  try {
    if (readConfig(home).board.chip !== 'simulated') return true;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
  const { StationClient } = await import('./client.js');
  return (await StationClient.find(home)) !== undefined;
}
