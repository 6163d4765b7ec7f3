// Choosing, metering and trimming the board over HTTP. The client keeps the readings and the station
// keeps nothing, so a phone that sleeps or a station that restarts loses none.

import { isDeepStrictEqual } from 'node:util';
import { addressOf, hex } from '../../../boards/addresses.js';
import type { BoardProfile } from '../../../boards/profile.js';
import { BOARD_PROFILES } from '../../../boards/profiles.js';
import { nextTrimPointV, trim } from '../../../boards/trim.js';
import { HardwareError, InputError } from '../../../common/errors.js';
import { boardChosen, noteProgress } from '../../home/first-run.js';
import { digestOf } from '../../home/stored-file.js';
import { checkChange } from '../../model/settings-change.js';
import { SERIAL_EXAMPLES } from '../../sources/http-guard.js';
import { isSerialPort, presentSerialPorts } from '../../sources/serial-paths.js';
import { rewired } from '../../tasks/init.js';
import { safeBiasV } from '../../tasks/varicap.js';
import { isSameHardware } from '../board/board-lock.js';
import type { Commands } from '../commands.js';
import type { Station } from '../station.js';
import type {
  BoardRequest,
  BoardView,
  Metering,
  MeteringRequest,
  TrimRequest,
} from './board-schemas.js';
import { refuseInDemo } from './steps.js';

const addressesOf = (board: BoardProfile): string[] =>
  ('addresses' in board ? board.addresses : 'address' in board ? [board.address] : []).map(
    (address) => hex(addressOf(address)),
  );

const busOf = (board: BoardProfile): Extract<BoardProfile, { bus: unknown }>['bus'] | undefined =>
  'bus' in board ? board.bus : undefined;

/** The same for a profile that was stored and read again, whatever the order of its keys. */
const revisionOf = (board: BoardProfile): string =>
  digestOf([board.name, board.gain, board.offsetV, board.referenceV, addressesOf(board)]).slice(
    0,
    16,
  );

export class BoardSetup {
  constructor(
    private readonly station: Station,
    private readonly commands: Commands,
  ) {}

  view(): BoardView {
    const { config, elementCount } = this.station.setup;
    const { board } = config;
    const bus = busOf(board);
    return {
      name: board.name,
      simulated: board.chip === 'simulated',
      revision: revisionOf(board),
      elementCount,
      port: (bus?.kind === 'firmata' ? bus.port : undefined) ?? null,
      bus: bus?.kind === 'i2c' ? Number(bus.device.split('-')[1]) : null,
      addresses: addressesOf(board),
      profiles: Object.entries(BOARD_PROFILES).map(([name, { description, profile }]) => ({
        name,
        description,
        bus: busOf(profile)?.kind ?? null,
        addresses: addressesOf(profile),
      })),
      serialPorts: presentSerialPorts(),
    };
  }

  /** New hardware starts with every output at its lowest, since none has been metered. */
  async choose(request: BoardRequest): Promise<BoardView> {
    const { station } = this;
    refuseInDemo(station, 'board');
    const { home, config } = station.setup;
    const board = this.#profileFor(request);
    if (!isDeepStrictEqual(board, config.board)) {
      checkChange(home, { board });
      const { orders } = station.pilot;
      if (board.chip !== 'simulated' && !isSameHardware(board, config.board)) await this.#lower();
      await station.change({ board }).catch(async (error: unknown) => {
        await station.order(orders).catch(() => undefined);
        throw error;
      });
      await station.flush();
    }
    const isSame = board.name === config.board.name;
    noteProgress(home, isSame ? { marks: { board: 'done' } } : boardChosen);
    return this.view();
  }

  /** Checks an element's readings so far, and sets the volts for its next. The others are at their lowest. */
  async meter({ revision, element, readings }: MeteringRequest): Promise<Metering> {
    const { scale } = this.station.pilot.rig;
    this.#check(revision, element <= scale.elementCount);
    const askedV = nextTrimPointV(scale, element - 1, readings);
    const lowest = this.#lowest();
    await this.commands.setBias(askedV === undefined ? lowest : lowest.with(element - 1, askedV));
    return { askedV: askedV ?? null, beamNumber: this.station.keeper.writeCount };
  }

  async trim({ revision, readings }: TrimRequest): Promise<BoardView> {
    const { station } = this;
    this.#check(revision, readings.length === station.setup.elementCount);
    await station.change({ board: trim(station.config.board, readings) });
    await station.flush();
    return this.view();
  }

  #profileFor({ name, port, bus, addresses }: BoardRequest): BoardProfile {
    const { config } = this.station;
    // The board that is in use keeps its trim, and any other keeps limits that were narrowed.
    const isSame = name === config.board.name;
    const { limits } = config.board;
    const profile = isSame ? config.board : { ...BOARD_PROFILES[name].profile, limits };
    const wiring = busOf(profile);
    // With no port it would be searched for, by a program.
    const needsPort = wiring?.kind === 'firmata' && !isSame;
    if (port === undefined ? needsPort : !isSerialPort(port)) {
      throw new InputError(
        'BOARD_PORT',
        `The board needs the Arduino's serial port, ${SERIAL_EXAMPLES}. For any other, run on ` +
          `the station's computer: espar init --board ${name} --port PATH`,
      );
    }
    const maxV = isSame ? undefined : Math.min(limits.maxV, safeBiasV(config));
    return rewired(profile, { port, addresses, maxV, bus: bus?.toString() });
  }

  #lowest(): number[] {
    return this.station.pilot.rig.scale.reach.map(({ minV }) => minV);
  }

  /** The orders stand even if the present board has failed, which may be why it is being replaced. */
  async #lower(): Promise<void> {
    await this.commands.setBias(this.#lowest()).catch((error: unknown) => {
      if (!(error instanceof HardwareError)) throw error;
    });
  }

  #check(revision: string, fitsAntenna: boolean): void {
    const { config, elementCount } = this.station.setup;
    if (revision !== revisionOf(config.board))
      throw new InputError(
        'TRIM',
        'The board or its trim has changed since metering began. Meter it afresh.',
      );
    if (!fitsAntenna)
      throw new InputError('TRIM', `The antenna has ${elementCount} elements. Meter each of them.`);
  }
}
