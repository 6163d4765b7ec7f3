import { once } from 'node:events';
import { createServer } from 'node:net';
import { systemClock } from '../../common/clock.js';
import { codeOf } from '../../common/errors.js';

const RETRY_MS = 1000;
/** An address that no interface has yet, or a name that nothing can yet look up. */
const NOT_YET = ['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'];

export interface AddressWait {
  /** Called once for each address that has to be waited for. */
  readonly onWait: (host: string) => void;
  readonly signal: AbortSignal;
}

async function isMissing(host: string): Promise<boolean> {
  const probe = createServer((socket) => socket.destroy());
  try {
    await once(probe.listen(0, host), 'listening');
    return false;
  } catch (error) {
    return NOT_YET.includes(codeOf(error) ?? '');
  } finally {
    probe.close();
  }
}

/** Resolves once this computer has the address, and rejects if the signal aborts first. */
export async function untilAddressed(host: string, { onWait, signal }: AddressWait): Promise<void> {
  for (let tries = 0; await isMissing(host); tries++) {
    if (tries === 0) onWait(host);
    await systemClock.sleep(RETRY_MS, signal);
  }
}
