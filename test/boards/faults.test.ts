import { describe, expect, it } from 'vitest';
import type { BoardName } from '../../boards/profiles.js';
import { HardwareError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';
import type { Fault } from '../support/chips/model-buses.js';
import { BEAM, expectVolts, OTHER_BEAM } from './contract.js';
import { HARDWARE_NAMES, I2C_NAMES, i2cRig, rigFor } from './rig.js';

// Zeros look like a chip that has reset, and equal codes like a bus that repeats itself.
const TARGETS = [OTHER_BEAM, [5, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 5], BEAM.map(() => 10)];

/** Boards about to be updated, cold and then holding a beam: one for each transfer of the update. */
async function* everyTransfer(name: BoardName) {
  for (const isWarm of [false, true]) {
    const prepare = async () => {
      const rig = rigFor(name);
      const board = await rig.open();
      const before = isWarm ? await board.set(BEAM) : undefined;
      rig.bus.transfers = 0;
      return { rig, board, before };
    };
    for (const target of TARGETS) {
      const clean = await prepare();
      await clean.board.set(target);
      const count = clean.rig.bus.transfers;
      expect(count).toBeGreaterThan(1);
      for (const at of indices(count)) yield { ...(await prepare()), target, at, count };
    }
  }
}

describe.each(HARDWARE_NAMES)('%s', (name) => {
  it.each<Fault>(['deaf', 'gone'])('mends a bus that is %s for any one transfer', async (fault) => {
    for await (const { rig, board, target, at } of everyTransfer(name)) {
      rig.bus.faultAt = (transfer) => (transfer === at ? fault : undefined);
      const volts = await board.set(target);
      expectVolts(rig.diodeVolts(), volts);
      expect(board.volts).toEqual(volts);
      // A lost transfer that changed nothing is one that a blind bus never learns of.
      if (fault === 'gone' || rig.profile.bus.kind === 'i2c') expect(rig.faults).toHaveLength(1);
    }
  });

  it('mends a loss of power before any transfer', async () => {
    for await (const { rig, board, target, at, count } of everyTransfer(name)) {
      rig.bus.faultAt = (transfer) => (transfer === at ? 'reset' : undefined);
      const volts = await board.set(target);
      // By the last transfer the first of two chips has been read, so for it the update is over.
      if (rig.profile.chip === 'mcp4728' && at === count - 1) await board.refresh();
      expectVolts(rig.diodeVolts(), volts);
    }
  });

  it.each<Fault>(['deaf', 'gone'])(
    'claims no false beam on a bus that stays %s from any transfer, and recovers',
    async (fault) => {
      for await (const { rig, board, before, target, at, count } of everyTransfer(name)) {
        rig.bus.faultAt = (transfer) => (transfer >= at ? fault : undefined);
        await expect(board.set(target)).rejects.toThrow(HardwareError);
        expect(board.volts).toBeUndefined();
        expect(rig.bus.transfers).toBeLessThanOrEqual(count + 200);

        rig.bus.faultAt = () => undefined;
        const held = await board.read();
        if (held?.length) expectVolts(held, rig.diodeVolts());
        await board.refresh();
        expect(board.volts).toEqual(before);
        if (before) expectVolts(rig.diodeVolts(), before);
      }
    },
  );

  it('reports a beam that was lost, and drops its claim as soon as a read shows it', async () => {
    const rig = rigFor(name);
    const board = await rig.open();
    await board.set(BEAM);
    await board.refresh();
    expect(rig.faults).toEqual([]);
    rig.reset();
    await board.refresh();
    expect(rig.faults).toEqual([expect.stringContaining(board.label)]);
    rig.reset();
    await board.read();
    expect(board.volts).toBeUndefined();
  });
});

describe.each(I2C_NAMES)('%s with a chip missing', (name) => {
  function unplugged(rig: ReturnType<typeof i2cRig>) {
    const { address } = rig.circuit.outputChips.at(-1)!;
    rig.circuit.absent.add(address);
    const place = `0x${address.toString(16)} on ${rig.bus.label}`;
    return new RegExp(`No answer from .* at ${place}.*change board.address`);
  }

  it('does not open, names the bus, address and setting, and lets the bus go', async () => {
    const rig = i2cRig(name);
    const message = unplugged(rig);
    await expect(rig.open()).rejects.toThrow(message);
    expect(rig.bus.isClosed).toBe(true);
  });

  it.each([0, 0.08, 10])('is noticed under %d V on every element', async (level) => {
    const rig = i2cRig(name);
    const board = await rig.open();
    await board.set(BEAM.map(() => level));
    const message = unplugged(rig);
    await expect(board.refresh()).rejects.toThrow(message);
    expect(board.volts).toBeUndefined();
  });
});

it('gives up after four tries', async () => {
  const rig = i2cRig('dac7678');
  rig.bus.faultAt = () => 'deaf';
  await expect(rig.open()).rejects.toMatchObject({ code: 'I2C_NO_ANSWER', exitStatus: 3 });
  expect(rig.bus.transfers).toBe(4);
});

it('does not retry an error that is no hardware fault', async () => {
  const rig = i2cRig('dac7678');
  rig.bus.faultAt = () => {
    throw new TypeError('a bug');
  };
  await expect(rig.open()).rejects.toThrow(TypeError);
  expect(rig.bus.transfers).toBe(1);
});
