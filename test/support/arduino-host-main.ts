// The program that ArduinoHost starts: a board on the real packages, worked by messages.
import type { BiasBoard } from '../../boards/bias-board.js';
import type { I2cBus } from '../../boards/buses.js';
import { openBoard } from '../../boards/open-board.js';
import type { BoardProfile } from '../../boards/profile.js';
import { firmataOpeners, openFirmataI2c } from '../../firmware-bridge/openers.js';
import type { Timing } from '../../firmware-bridge/settings.js';

let board: BiasBoard | undefined;
let bus: I2cBus | undefined;

const optionsWith = (timing: Partial<Timing>) => ({
  timing,
  onStatus: (status: object) => process.send!({ status }),
});

const commands = {
  async open(profile: BoardProfile, elementCount: number, timing: Partial<Timing>) {
    const openers = firmataOpeners(profile, optionsWith(timing));
    board = await openBoard(profile, elementCount, { openers });
    return { label: board.label, holdsAfterExit: board.holdsAfterExit };
  },
  set: (volts: number[]) => board!.set(volts),
  read: () => board!.read(),
  refresh: () => board!.refresh(),
  volts: () => board!.volts,

  async openBus(path: string, timing: Partial<Timing>) {
    bus = await openFirmataI2c(path, optionsWith(timing));
  },
  busWrite: (address: number, bytes: number[]) => bus!.write(address, Uint8Array.from(bytes)),
  busRead: async (address: number, length: number, register?: number) => [
    ...(await bus!.read(address, length, register)),
  ],

  async close() {
    await board?.close();
    await bus?.close();
    return {
      timers: process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length,
      signalHandlers: process.listenerCount('SIGINT'),
    };
  },
};

export type Commands = typeof commands;

process.on('message', async ({ name, args }: { name: keyof Commands; args: unknown[] }) => {
  try {
    process.send!({ result: await Reflect.apply(commands[name], commands, args) });
  } catch (error) {
    process.send!({ error: { ...(error as Error), message: (error as Error).message } });
  }
});
