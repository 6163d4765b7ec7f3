// Everything that espar stores is in one home folder, and this folder's modules are its only
// readers and writers. Each file but a log is written whole, and one from a newer release is
// refused untouched.

import { accessSync, constants, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { codeOf, InputError } from '../../common/errors.js';
import { makeFolder } from '../../common/files.js';
import { printable } from '../../common/text.js';
import { lockName } from './lock.js';

/** Told of whatever the operator should know that does not stop the work. */
export type Notify = (message: string) => void;

/** The one folder that holds all state. */
export class Home {
  readonly folder: string;
  /** False if it is the platform's usual place for want of a choice. */
  readonly isNamed: boolean;

  /** @param folder else `ESPAR_HOME`, else the platform's usual place. It is made if missing. */
  constructor(
    folder?: string,
    readonly notify: Notify = () => undefined,
  ) {
    this.folder = resolve(folder ?? usualFolder());
    this.isNamed = folder !== undefined || Boolean(process.env.ESPAR_HOME);
    try {
      makeFolder(this.folder);
      // Another user's folder would look empty, and so like one with a simulated board.
      accessSync(this.folder, constants.X_OK);
    } catch (cause) {
      throw new InputError(
        'HOME',
        `Cannot use ${printable(this.folder)} as the home folder (${codeOf(cause) ?? 'refused'}). ` +
          'Name a folder that you may write to, with --home or ESPAR_HOME, or run espar as its owner.',
        { cause },
      );
    }
  }

  path(...names: string[]): string {
    return join(this.folder, ...names);
  }

  /** @internal Of a lock that all processes on this folder share, by whatever path they reach it. */
  lockName(kind: string): string {
    return lockName(kind, realpathSync(this.folder));
  }
}

function usualFolder(): string {
  const { ESPAR_HOME, XDG_DATA_HOME, APPDATA } = process.env;
  if (ESPAR_HOME) return ESPAR_HOME;
  if (process.platform === 'win32' && APPDATA) return join(APPDATA, 'espar');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/espar');
  return XDG_DATA_HOME ? join(XDG_DATA_HOME, 'espar') : join(homedir(), '.local/share/espar');
}
