import { beforeEach, describe, expect, it } from 'vitest';
import type { SerialSetup } from '../../common/serial.js';
import { loadLibraries } from '../../firmware-bridge/libraries.js';
import { openFirmataI2c } from '../../firmware-bridge/openers.js';
import { CHIP, failureOf, FakeArduino, fault, PATH } from './fake-arduino.js';
import { settle } from './manual-clock.js';

let arduino: FakeArduino;
beforeEach(() => void (arduino = new FakeArduino()));

const leftovers = () => [...arduino.openPorts, ...arduino.clock.sleepers, ...arduino.boardCache];
const states = () => arduino.statuses.map(({ state }) => state);

describe('opening', () => {
  it('names a package that is absent, and touches no port', async () => {
    const absent = () => Promise.reject(new Error('Cannot find package'));
    const opening = arduino.openI2c({ loadLibraries: () => loadLibraries(absent) });
    expect(await failureOf(opening)).toMatchObject(
      fault('PACKAGE_MISSING', /firmata-io.*--include=optional/),
    );
    expect(arduino.openings).toEqual([]);
  });

  it('sends nothing to a bootloader, then asks a board that has not greeted it', async () => {
    arduino.resetsOnOpen = false;
    const opening = arduino.openI2c();
    await arduino.clock.advance(2000);
    expect((await opening).label).toBe('the Arduino on /dev/ttyACM0');
    expect(arduino.queriedAtMs).toEqual([2000]);
  });

  it('gives up on a port with no Firmata, frees it, and can try again', async () => {
    arduino.isSilent = true;
    const failure = failureOf(arduino.openI2c());
    await arduino.clock.advance(10_000);
    expect(await failure).toMatchObject(
      fault('ARDUINO_NO_FIRMATA', /ttyACM0.*Flash.*board\.bus\.port/),
    );
    expect(leftovers()).toEqual([]);
    arduino.isSilent = false;
    await arduino.openI2c();
    expect(states()).toEqual(['connected']);
  });

  it('gives up on a port that is slow to open, and closes it when it does', async () => {
    const openPort = (setup: SerialSetup) =>
      arduino.clock.sleep(60_000).then(() => arduino.openPort(setup));
    const failure = failureOf(arduino.openI2c({ openPort }));
    await arduino.clock.advance(61_000);
    expect(await failure).toMatchObject(fault('SERIAL_STUCK', /Opening \/dev\/ttyACM0/));
    expect(arduino.openings).toHaveLength(1);
    expect(leftovers()).toEqual([]);
  });
});

describe('losing the Arduino', () => {
  it.each([
    ['a pulled cable', () => arduino.unplug(), /disconnected \(EIO\)/],
    ['a restart', () => arduino.firmware.emit('queryfirmware'), /restarted.*power/],
    ['a reply that breaks the parser', () => arduino.port.emit('data', [0xf0]), /garbled/],
  ])('fails waiting and queued calls at once on %s', async (_, strike, words) => {
    const bus = await arduino.openI2c();
    arduino.isSilent = true;
    const failures = [bus.read(CHIP, 2), bus.write(CHIP, Uint8Array.of(1))].map(failureOf);
    await settle();
    strike();
    for (const failure of await Promise.all(failures)) {
      expect(failure).toMatchObject(fault('ARDUINO_LOST', words));
      expect(failure.message).toMatch(/ttyACM0.*board\.bus\.port/);
    }
    arduino.isSilent = false;
    arduino.isPluggedIn = true;
    await arduino.clock.advance(250);
    expect(states()).toEqual(['connected', 'lost', 'connected']);
    expect(arduino.written).toEqual([]);
  });

  it('notices silence by the heartbeat, with no call made', async () => {
    await arduino.openI2c();
    await arduino.clock.advance(30_000);
    arduino.isSilent = true;
    await arduino.clock.advance(1999);
    expect(states()).toEqual(['connected']);
    await arduino.clock.advance(1);
    expect(arduino.statuses[1]).toMatchObject({
      reason: expect.stringMatching(/no answer for 1 s/),
    });
    expect(arduino.openPorts.size).toBe(0);
  });

  it('does not take a stall of this process for silence', async () => {
    const bus = await arduino.openI2c();
    await bus.read(CHIP, 1);
    let answer!: () => void;
    arduino.firmware.reportVersion = (answered) => void (answer = answered);
    const writing = bus.write(CHIP, Uint8Array.of(1));
    await settle();
    arduino.clock.stall(60_000);
    await arduino.clock.advance(0);
    answer();
    await expect(writing).resolves.toBeUndefined();
  });

  it('backs off to five seconds, says what is in the way, and starts afresh next time', async () => {
    const bus = await arduino.openI2c();
    arduino.unplug();
    await arduino.clock.advance(13_000);
    expect(await failureOf(bus.read(CHIP, 1))).toMatchObject(
      fault('ARDUINO_LOST', /not back yet\. There is no \/dev\/ttyACM0/),
    );
    arduino.isPluggedIn = true;
    await arduino.clock.advance(7000);
    await bus.write(CHIP, Uint8Array.of(9));
    expect(arduino.written).toEqual([[9]]);
    arduino.unplug();
    await arduino.clock.advance(250);
    expect(arduino.openings.map(({ atMs }) => atMs)).toEqual([
      0, 250, 750, 1750, 3750, 7750, 12_750, 17_750, 20_250,
    ]);
  });

  it('follows the board it found to a new path, and takes no other in its place', async () => {
    const uno = { path: PATH, vendorId: '2341', productId: '0043', serialNumber: 'A' };
    let ports = [uno];
    const bus = await openFirmataI2c(undefined, {
      ...arduino.options,
      listPorts: async () => ports,
    });
    ports = [{ ...uno, serialNumber: 'B' }];
    arduino.port.emit('lost', new Error('EIO'));
    await arduino.clock.advance(1000);
    ports.push({ ...uno, path: '/dev/ttyACM1' });
    await arduino.clock.advance(1000);
    expect(arduino.openings.map(({ path }) => path)).toEqual([PATH, '/dev/ttyACM1']);
    expect(bus.label).toBe('the Arduino on /dev/ttyACM1');
  });
});

describe('closing', () => {
  it.each([
    ['waiting for a reply', 0],
    ['pausing before it reconnects', 1100],
    ['waiting for a greeting', 4000],
  ])('leaves no timer, port or cached board while %s', async (_, afterMs) => {
    const bus = await arduino.openI2c();
    arduino.isSilent = true;
    const failure = failureOf(bus.read(CHIP, 1));
    await arduino.clock.advance(afterMs);
    await bus.close();
    expect(leftovers()).toEqual([]);
    expect(await failure).toMatchObject({ exitStatus: 3 });
    expect(await failureOf(bus.read(CHIP, 1))).toMatchObject(fault('ARDUINO_CLOSED', /ttyACM0/));
  });
});
