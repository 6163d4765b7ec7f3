import { HardwareError, messageOf } from '../../../common/errors.js';
import type { Absence, FrameSampler } from './fresh-level.js';
import { isLevelDbm, missingInterface, type SignalHost } from './signal-host.js';

const WIRELESS = '/proc/net/wireless';

/** The columns of an interface's row in one of the kernel's network tables. */
function rowOf(table: string, name: string): string[] | undefined {
  const row = table.split('\n').find((line) => line.trimStart().startsWith(`${name}:`));
  return row
    ?.slice(row.indexOf(':') + 1)
    .trim()
    .split(/\s+/);
}

/** The data packets that an interface has received; beacons are not among them. */
export async function receivedPackets(name: string, host: SignalHost): Promise<string | undefined> {
  return rowOf(await host.readText('/proc/net/dev').catch(() => ''), name)?.[1];
}

/**
 * `/proc/net/wireless` counts no frames, and its "updated" dot is set at every read. A new frame
 * shows as a rise in the interface's packets, or as another level.
 */
export function procSampler(name: string, host: SignalHost): FrameSampler {
  const unassociated: Absence = {
    unheard:
      `${WIRELESS} has no level for ${name}, so it is not associated, or is an access point. ` +
      `Check that the robot is on, or change ${host.setting} to iw:${name}.`,
  };
  const levelless: Absence = {
    unheard:
      `Packets arrive on ${name}, but its driver gives no level in ${WIRELESS}. ` +
      `Change ${host.setting} to iw:${name}.`,
    lacksLevel: true,
  };
  /** The count since which there has been no level. */
  let firstPackets: string | undefined;
  return async () => {
    // The count comes first, so that the level is no older than the packet counted.
    const packets = await receivedPackets(name, host);
    firstPackets ??= packets;
    const row = rowOf(await readTable(host), name);
    if (!row) {
      // Some kernels list a Wi-Fi interface only while it is associated.
      const uevent = await host.readText(`/sys/class/net/${name}/uevent`).catch(() => '');
      if (!uevent.includes('DEVTYPE=wlan')) throw missingInterface(name, host);
      return firstPackets === packets ? unassociated : levelless;
    }
    const level = Number(row[2]);
    if (level > 0 && level <= 100) {
      throw new HardwareError(
        'SIGNAL_UNIT',
        `The driver of ${name} gives a level of ${level} on a scale of its own, not in dBm. ` +
          `Change ${host.setting} to iw:${name}.`,
      );
    }
    // Old drivers print the byte without its sign.
    const levelDbm = level > 100 ? level - 256 : level;
    if (!isLevelDbm(levelDbm)) return firstPackets === packets ? unassociated : levelless;
    firstPackets = undefined;
    return { levelDbm, mark: `${packets ?? ''} ${levelDbm}` };
  };
}

const readTable = (host: SignalHost): Promise<string> =>
  host.readText(WIRELESS).catch((cause: unknown) => {
    throw new HardwareError(
      'SIGNAL_PROC',
      `${WIRELESS} cannot be read (${messageOf(cause)}). It needs Linux with wireless ` +
        `extensions; change ${host.setting} to iw.`,
      { cause },
    );
  });
