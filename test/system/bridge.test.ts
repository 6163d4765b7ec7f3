import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { NO_ANSWER } from '../../boards/buses.js';
import { scaleOf, type BoardProfile, type I2cProfile } from '../../boards/profile.js';
import { BOARD_PROFILES, type BoardName } from '../../boards/profiles.js';
import { fault } from '../firmware-bridge/fake-arduino.js';
import { ArduinoHost } from '../support/arduino-host.js';
import { wireOf } from '../support/arduino-twi.js';
import { EmulatedArduino } from '../support/arduino.js';
import { Circuit } from '../support/chips/circuit.js';
import { Pty } from '../support/pty.js';

const BEAM_V = [0, 1.5, 4, 8.25, 12, 17, 20];
const OTHER_BEAM_V = BEAM_V.toReversed();
const MEGA_PINS = [2, 3, 5, 6, 7, 8, 9];
const CLEAN_EXIT = { status: 0, printed: '', timers: 0, signalHandlers: 0 };

/** The emulator has no bootloader to wait for, and is slow to answer on a busy machine. */
const TIMING = { bootloaderMs: 50, replyMs: 4000, startMs: 30_000, longestRetryMs: 500 };

const profileOn = (name: BoardName, port: string, changes = {}) =>
  ({ ...BOARD_PROFILES[name].profile, bus: { kind: 'firmata', port }, ...changes }) as BoardProfile;

function startHost() {
  const host = new ArduinoHost();
  onTestFinished(() => host.kill());
  return host;
}

async function startArduino(...setup: Parameters<typeof EmulatedArduino.start>) {
  const arduino = await EmulatedArduino.start(...setup);
  onTestFinished(() => arduino.stop());
  return arduino;
}

async function openOn(arduino: EmulatedArduino, name: BoardName, changes = {}, timing = {}) {
  const host = startHost();
  const profile = profileOn(name, arduino.path, changes);
  const opened = await host.call('open', profile, 7, { ...TIMING, ...timing });
  expect(await host.nextStatus()).toEqual({ state: 'connected', path: arduino.path });
  return { host, ...opened };
}

function expectVolts(actualV: number[], wantedV: number[], toleranceV: number) {
  const errorsV = wantedV.map((volts, k) => Math.abs(actualV[k] - volts));
  expect(Math.max(...errorsV), `${actualV}`).toBeLessThanOrEqual(toleranceV);
}

describe('chips behind an Uno', () => {
  const expectBeam = (circuit: Circuit, wantedV: number[]) =>
    expectVolts(circuit.diodeVolts(), scaleOf(circuit.profile, 7).quantise(wantedV), 1e-9);

  async function build(name: BoardName) {
    const circuit = new Circuit(BOARD_PROFILES[name].profile as I2cProfile);
    return { circuit, arduino: await startArduino('uno', wireOf(circuit)) };
  }

  it.each(['arduino-dac7678', 'arduino-mcp4728', 'arduino-pca9685'] as const)(
    '%s moves all seven at once, and holds through exit and a reset',
    async (name) => {
      const { circuit, arduino } = await build(name);
      const { host, label, holdsAfterExit } = await openOn(arduino, name);
      expect(label).toContain(`the Arduino on ${arduino.path}`);
      await host.call('set', OTHER_BEAM_V);
      circuit.history.length = 0;
      const quantisedV = await host.call('set', BEAM_V);
      expect(circuit.history).toHaveLength(1);
      expect(await host.call('read')).toEqual(quantisedV);
      expect(await host.finish()).toEqual(CLEAN_EXIT);

      arduino.reset();
      expect(holdsAfterExit).toBe(true);
      expectBeam(circuit, BEAM_V);
    },
  );

  it('opens with the stock timing, and finds the beam that the last process left', async () => {
    const { circuit, arduino } = await build('arduino-dac7678');
    const { host: first } = await openOn(arduino, 'arduino-dac7678');
    const quantisedV = await first.call('set', BEAM_V);
    await first.finish();
    const second = startHost();
    await second.call('open', profileOn('arduino-dac7678', arduino.path), 7, {});
    expect(await second.call('read')).toEqual(quantisedV);
    expectBeam(circuit, BEAM_V);
  });

  it.each([
    ['arduino-dac7678', 0x48, /DAC7678 at 0x48 on the Arduino on .*board\.address/],
    ['arduino-mcp4728', 0x64, /MCP4728 at 0x64 on the Arduino on .*board\.addresses/],
  ] as const)('%s names a chip that is absent', async (name, address, words) => {
    const { circuit, arduino } = await build(name);
    circuit.absent.add(address);
    const host = startHost();
    await expect(host.call('open', profileOn(name, arduino.path), 7, TIMING)).rejects.toMatchObject(
      fault(NO_ANSWER, words),
    );
    expect(await host.finish()).toEqual(CLEAN_EXIT);
  });

  it('claims no beam once the cable is pulled mid-update, and restores the last one', async () => {
    const circuit = new Circuit(BOARD_PROFILES['arduino-dac7678'].profile as I2cProfile);
    const wire = wireOf(circuit);
    let writesLeft = Infinity;
    let unplugging: Promise<void> | undefined;
    const arduino = await startArduino('uno', {
      ...wire,
      write(address, bytes) {
        wire.write(address, bytes);
        if (--writesLeft === 0) unplugging = arduino.unplug();
      },
    });
    const { host } = await openOn(arduino, 'arduino-dac7678');
    await host.call('set', BEAM_V);

    writesLeft = 3;
    await expect(host.call('set', OTHER_BEAM_V)).rejects.toMatchObject(
      fault('ARDUINO_LOST', /ttyACM0.*board\.bus\.port/),
    );
    await unplugging;
    // The DAC was on the Arduino's 5 V.
    circuit.reset();
    expect(await host.call('volts')).toBeUndefined();
    expect(await host.nextStatus()).toMatchObject({ state: 'lost' });

    await arduino.replug();
    expect(await host.nextStatus()).toMatchObject({ state: 'connected' });
    await host.call('refresh');
    expectBeam(circuit, BEAM_V);
    expect(await host.finish()).toEqual(CLEAN_EXIT);
  });

  it('notices silence that raises no event, and can be closed in the midst of it', async () => {
    const { circuit, arduino } = await build('arduino-mcp4728');
    const { host } = await openOn(arduino, 'arduino-mcp4728', {}, { replyMs: 2000 });
    const silence = { state: 'lost', reason: expect.stringMatching(/gave no answer/) };
    arduino.isSilent = true;
    expect(await host.nextStatus()).toMatchObject(silence);
    await expect(host.call('set', BEAM_V)).rejects.toMatchObject({ code: 'ARDUINO_LOST' });

    arduino.isSilent = false;
    expect(await host.nextStatus()).toMatchObject({ state: 'connected' });
    await host.call('set', BEAM_V);
    expectBeam(circuit, BEAM_V);

    arduino.isSilent = true;
    await expect(host.call('set', OTHER_BEAM_V)).rejects.toMatchObject({ code: 'ARDUINO_LOST' });
    expect(await host.finish()).toEqual(CLEAN_EXIT);
  });
});

describe('raw I²C', () => {
  it.each([
    ['uno', 30],
    ['mega', 14],
  ] as const)('on the %s image carries %i bytes intact, and no stale ones', async (board, most) => {
    let held: Uint8Array = new Uint8Array();
    const arduino = await startArduino(board, {
      acknowledges: (address) => address === 0x50,
      write: (_, bytes) => (held = bytes),
      read: () => held,
    });
    const host = startHost();
    await host.call('openBus', arduino.path, TIMING);
    const bytes = Array.from({ length: most }, (_, k) => 255 - 7 * k);
    await host.call('busWrite', 0x50, bytes);
    await expect(host.call('busWrite', 0x50, [...bytes, 0])).rejects.toMatchObject({
      code: 'I2C_SIZE',
    });
    expect(await host.call('busRead', 0x50, most)).toEqual(bytes);

    await expect(host.call('busRead', 0x51, most)).rejects.toMatchObject(fault(NO_ANSWER, /0x51/));
    await expect(host.call('busRead', 0x51, 1, 9)).rejects.toMatchObject(fault(NO_ANSWER, /0x51/));
    expect(await host.call('busRead', 0x50, 1, 0x99)).toEqual([0x99]);
    expect(await host.finish()).toEqual(CLEAN_EXIT);
  });
});

describe('PWM', () => {
  /** Five volts and a gain of 4.3; the tolerance is half a step and a little timing jitter. */
  const expectPins = (arduino: EmulatedArduino, wantedV: number[], pins = MEGA_PINS) =>
    expectVolts(
      arduino.outputs(pins).map((share) => share * 21.5),
      wantedV,
      0.045,
    );

  it('refuses an Uno for seven elements, and names what would do', async () => {
    const { host } = await openOn(await startArduino('uno'), 'arduino-mega-pwm');
    await expect(host.call('set', BEAM_V)).rejects.toMatchObject(
      fault('PWM_TOO_FEW_PINS', /needs 7 PWM pins.*only 6.*Mega.*DAC7678/),
    );
    expect(await host.finish()).toEqual(CLEAN_EXIT);
  });

  it('refuses a pin of a Mega that has none', async () => {
    const pins = [2, 3, 5, 6, 7, 8, 22];
    const { host } = await openOn(await startArduino('mega'), 'arduino-mega-pwm', { pins });
    await expect(host.call('set', BEAM_V)).rejects.toMatchObject(fault('PWM_PIN', /Pin 22 /));
  });

  it('reaches the pins above 15, which take another message', async () => {
    const pins = [46, 45, 44, 12, 11, 10, 2];
    const arduino = await startArduino('mega');
    const { host } = await openOn(arduino, 'arduino-mega-pwm', { pins });
    await host.call('set', OTHER_BEAM_V);
    expectPins(arduino, OTHER_BEAM_V, pins);
  });

  it('pulses the pins of a Mega, and again after a reset and after a pulled cable', async () => {
    const arduino = await startArduino('mega');
    const { host, holdsAfterExit } = await openOn(arduino, 'arduino-mega-pwm');
    expect(holdsAfterExit).toBe(false);
    const quantisedV = await host.call('set', BEAM_V);
    expectPins(arduino, BEAM_V);
    expect(await host.call('read')).toEqual(quantisedV);

    arduino.reset();
    expect(await host.nextStatus()).toMatchObject({ reason: expect.stringMatching(/restarted/) });
    expect(await host.nextStatus()).toMatchObject({ state: 'connected' });
    expect(arduino.outputs(MEGA_PINS)).toEqual(Array(7).fill(0));
    await host.call('refresh');
    expectPins(arduino, BEAM_V);

    await arduino.unplug();
    await expect(host.call('set', OTHER_BEAM_V)).rejects.toMatchObject({ code: 'ARDUINO_LOST' });
    expect(await host.nextStatus()).toMatchObject({ state: 'lost' });
    await arduino.replug();
    expect(await host.nextStatus()).toMatchObject({ state: 'connected' });
    await host.call('refresh');
    expectPins(arduino, BEAM_V);
    expect(await host.finish()).toEqual(CLEAN_EXIT);
  });
});

describe('the port', () => {
  const openFailure = (host: ArduinoHost, path: string, timing = {}) =>
    expect(host.call('openBus', path, { ...TIMING, ...timing })).rejects;

  it('is missing, and then holds something that is not Firmata', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'espar-port-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, 'ttyUSB0');
    const host = startHost();
    await openFailure(host, path).toMatchObject(
      fault('SERIAL_MISSING', /ttyUSB0.*board\.bus\.port/),
    );

    const gps = await Pty.open(path, () => gps.write('$GPTXT,01,01,02,ANTSTATUS=OK*3B\r\n'));
    onTestFinished(() => gps.close());
    await openFailure(host, path, { startMs: 1000 }).toMatchObject(
      fault('ARDUINO_NO_FIRMATA', /ttyUSB0.*Flash the StandardFirmata/),
    );
    expect(await host.finish()).toEqual(CLEAN_EXIT);
  });

  it('is refused to a second process until the first lets go', async () => {
    const { path } = await startArduino('uno');
    const [first, second] = [startHost(), startHost()];
    await first.call('openBus', path, TIMING);
    await openFailure(second, path).toMatchObject(fault('SERIAL_BUSY', /Another program/));
    await first.finish();
    await second.call('openBus', path, TIMING);
    expect(await second.finish()).toEqual(CLEAN_EXIT);
  });
});
