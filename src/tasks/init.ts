// Tasks are the work that needs no board: writing the configuration here, and in the subfolders
// predicting, locating, calibrating and designing. A task that takes readings is handed a board,
// and never opens one.

import { existsSync } from 'node:fs';
import { boardProfileSchema } from '../../boards/profile-schema.js';
import type { BoardProfile } from '../../boards/profile.js';
import {
  BOARD_PROFILES,
  describeOutputs,
  holdsAfterExit,
  isBoardName,
  type NamedProfile,
  type OutputBehaviour,
} from '../../boards/profiles.js';
import { wrapDeg } from '../../common/angles.js';
import { InputError } from '../../common/errors.js';
import { parseInput } from '../../common/schema.js';
import { printable, quoted } from '../../common/text.js';
import { changedConfig, type Config } from '../home/config.js';
import { readEdited } from '../home/edited-file.js';
import { boardChosen, noteHeading, noteProgress } from '../home/first-run.js';
import { foundHeadingOf } from '../home/found-heading.js';
import type { Home } from '../home/home.js';
import { storeChange } from '../model/settings-change.js';
import { settingsFrom, setupOf, type Overrides, type Setup } from '../model/setup.js';
import { safeBiasV, varicapSettings, type VaricapRequest } from './varicap.js';

/** Changes to a board's profile that are common enough to have flags. */
export interface Wiring {
  /** "/dev/i2c-3", or just 3. */
  readonly bus?: string;
  readonly addresses?: readonly string[];
  /** An Arduino's serial port. */
  readonly port?: string;
  readonly gain?: number;
  readonly maxV?: number;
}

export interface InitRequest extends Overrides, Wiring, VaricapRequest {
  /** A profile's name, or the path of a profile file. */
  readonly board?: string;
  readonly headingDeg?: number;
  readonly radio?: Partial<Config['radio']>;
}

export interface BoardEntry extends NamedProfile {
  readonly name: string;
  readonly holdsAfterExit: boolean;
  readonly outputs: OutputBehaviour;
}

export { describeOutputs as outputsOf };

export const listBoards = (): BoardEntry[] =>
  Object.entries(BOARD_PROFILES).map(([name, { description, profile }]) => ({
    name,
    description,
    holdsAfterExit: holdsAfterExit(profile),
    outputs: describeOutputs(profile),
    profile,
  }));

function chooseBoard(nameOrPath: string): BoardProfile {
  const name = nameOrPath.toLowerCase();
  if (isBoardName(name)) return BOARD_PROFILES[name].profile;
  if (existsSync(nameOrPath)) {
    const fields = readEdited(nameOrPath, boardProfileSchema);
    return parseInput(boardProfileSchema, fields, printable(nameOrPath));
  }
  throw new InputError(
    'BOARD',
    `There is no board or file named ${quoted(nameOrPath, '"', 200)}. Give the path of a profile, ` +
      `or one of: ${Object.keys(BOARD_PROFILES).join(', ')}.`,
  );
}

export function rewired(
  profile: BoardProfile,
  { bus, addresses, port, gain, maxV }: Wiring,
): BoardProfile {
  const fields: Record<string, unknown> = { ...profile };
  const busKind = 'bus' in profile ? profile.bus.kind : undefined;
  const refuse = (flag: string): InputError =>
    new InputError('BOARD', `The board "${profile.name}" has no use for ${flag}. Leave it out.`);
  if (bus !== undefined) {
    if (busKind !== 'i2c') throw refuse('--bus');
    fields.bus = { kind: busKind, device: /^\d+$/.test(bus) ? `/dev/i2c-${bus}` : bus };
  }
  if (port !== undefined) {
    if (busKind !== 'firmata') throw refuse('--port');
    fields.bus = { kind: busKind, port };
  }
  if (addresses) {
    if ('addresses' in profile) fields.addresses = addresses;
    else if ('address' in profile && addresses.length === 1) fields.address = addresses[0];
    else throw refuse(`${addresses.length} of --address`);
  }
  if (gain !== undefined) fields.gain = gain;
  if (maxV !== undefined) fields.limits = { ...profile.limits, maxV };
  return parseInput(boardProfileSchema, fields, 'The board');
}

/** Writes the configuration, keeping whatever the request leaves out. No hardware is touched. */
export function initHome(home: Home, request: InitRequest): Setup {
  const { board, headingDeg } = request;
  const asked = {
    ...settingsFrom(request),
    ...(board !== undefined && { board: chooseBoard(board) }),
  };
  const config = storeChange(home, () => {
    const present = changedConfig(home, asked);
    const varicap = varicapSettings(present, request);
    const safeV = safeBiasV({ ...present, ...varicap });
    const isNew = board !== undefined || varicap.varicap !== undefined;
    const isLowered = isNew && request.maxV === undefined && present.board.limits.maxV > safeV;
    if (isLowered)
      home.notify(`The bias is limited to ${safeV} V, which leaves these diodes room for the RF.`);
    return {
      ...asked,
      antenna: present.antenna,
      board: rewired(present.board, isLowered ? { ...request, maxV: safeV } : request),
      ...varicap,
      ...(request.radio && { radio: request.radio }),
      site: { headingDeg: wrapDeg(headingDeg ?? present.site.headingDeg) },
      ...(headingDeg === undefined && { foundHeading: foundHeadingOf(present) }),
    };
  });
  if (board !== undefined) noteProgress(home, boardChosen);
  if (headingDeg !== undefined) noteHeading(home, config.site.headingDeg);
  return setupOf(home, config);
}
