import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { WIFI_CHANNELS } from '../src/antenna/wifi-channels.js';
import type * as Library from '../src/index.js';

/**
 * Solves the default antenna's ground and port model on each Wi-Fi channel, which takes longer than
 * the search for a table does. The built library does it, so the files are named by its own digest.
 */
export async function presolve(distFolder: string): Promise<void> {
  const library = pathToFileURL(resolve(distFolder, 'index.js')).href;
  const { Home, loadSetup, Rig } = (await import(library)) as typeof Library;
  const home = new Home(join(distFolder, 'presolved'), (message) => {
    throw new Error(message);
  });
  // Asking for the antenna stores both.
  WIFI_CHANNELS.map((channel) => new Rig(loadSetup(home, { channel })).antenna);
}
