import { beforeEach, describe, expect, it } from 'vitest';
import { NO_ANSWER } from '../../boards/buses.js';
import { BOARD_PROFILES } from '../../boards/profiles.js';
import { firmataOpeners } from '../../firmware-bridge/openers.js';
import { CHIP, failureOf, FakeArduino, fault } from './fake-arduino.js';

let arduino: FakeArduino;
beforeEach(() => void (arduino = new FakeArduino()));

describe('I²C', () => {
  it('keeps overlapping reads apart, and blames only the absent chip', async () => {
    const bus = await arduino.openI2c();
    const reads = [bus.read(CHIP, 2, 5), failureOf(bus.read(0x4a, 2, 5)), bus.read(CHIP, 1)];
    expect(await Promise.all(reads)).toMatchObject([
      Uint8Array.of(5, 5),
      fault(NO_ANSWER, /0x4A on the Arduino on \/dev\/ttyACM0.*board\.address/),
      Uint8Array.of(0xaa),
    ]);
  });

  it('needs no timeout, and keeps no listener, when an absent chip gives no reply', async () => {
    arduino.repliesWithStaleBytes = false;
    const bus = await arduino.openI2c();
    const before = arduino.firmware.eventNames();
    expect(await failureOf(bus.read(0x60, 24))).toMatchObject(fault(NO_ANSWER, /0x60/));
    expect(arduino.firmware.eventNames()).toEqual(before);
  });

  it.each([
    [5, 30, /not 31\. Split/],
    [3, 14, /not 15\. Flash StandardFirmata 2\.4/],
  ])('writes no more than Firmata 2.%i can take: %i bytes', async (minor, limit, words) => {
    arduino.minorVersion = minor;
    const bus = await arduino.openI2c();
    await bus.write(CHIP, new Uint8Array(limit));
    const failure = await failureOf(bus.write(CHIP, new Uint8Array(limit + 1)));
    expect(failure).toMatchObject(fault('I2C_SIZE', words));
    expect(arduino.written.map((bytes) => bytes.length)).toEqual([limit]);
  });

  it('refuses an empty write, a long read and an address that would break the frame', async () => {
    const bus = await arduino.openI2c();
    const calls = [bus.write(CHIP, Uint8Array.of()), bus.read(CHIP, 31), bus.read(0x90, 1)];
    const failures = await Promise.all(calls.map(failureOf));
    expect(failures.map(({ code }) => code)).toEqual(['I2C_SIZE', 'I2C_SIZE', 'I2C_ADDRESS']);
  });
});

describe('PWM', () => {
  const setup = { pins: [3, 9, 11], frequencyHz: 490, maxDuty: 255 };
  const configured = async () => {
    const bus = await arduino.openPwm();
    await bus.configure(setup);
    await bus.write([0, 128, 255]);
    return bus;
  };

  it('keeps its duties when configured again', async () => {
    const bus = await configured();
    await bus.configure(setup);
    expect(await bus.read()).toEqual([0, 128, 255]);
  });

  it.each([
    [{ pins: [3, 5, 6, 9, 10, 11, 12] }, 'PWM_TOO_FEW_PINS', /needs 7.*only 6.*Mega.*DAC7678/],
    [{ pins: [3, 4] }, 'PWM_PIN', /Pin 4 .*no PWM.*board\.pins.*3, 5, 6, 9, 10, 11/],
    [{ pins: [3, 99] }, 'PWM_PIN', /Pin 99 .*no PWM/],
    [{ pins: [3, 5, 3] }, 'PWM_PIN', /Pin 3 .*twice/],
    [{ maxDuty: 1000 }, 'PWM_RESOLUTION', /255, not 1000/],
  ])('refuses %j before it touches a pin', async (change, code, words) => {
    const bus = await arduino.openPwm();
    expect(await failureOf(bus.configure({ ...setup, ...change }))).toMatchObject(
      fault(code, words),
    );
    expect(arduino.firmware.pins.filter(({ mode }) => mode !== 1)).toEqual([]);
    expect(await failureOf(bus.write([1, 2, 3]))).toMatchObject({ code: 'PWM_SETUP' });
  });

  it.each([[[1, 1, 256]], [[1, 1, -1]], [[1, 1, 0.5]], [[1, 1, NaN]], [[1, 1]]])(
    'moves no pin for the duties %j',
    async (duties) => {
      const bus = await configured();
      expect(await failureOf(bus.write(duties))).toMatchObject(fault('PWM_DUTY', /0 to 255/));
      expect(await bus.read()).toEqual([0, 128, 255]);
    },
  );

  it('reads the zeros of a board that came back, and sets its pins up again', async () => {
    const bus = await configured();
    arduino.port.emit('lost', new Error('EIO'));
    await arduino.clock.advance(250);
    expect(await bus.read()).toEqual([0, 0, 0]);
    await bus.write([4, 5, 6]);
    expect(await bus.read()).toEqual([4, 5, 6]);
  });

  it('reports a pin that has left PWM, and mends it on the next write', async () => {
    const bus = await configured();
    arduino.firmware.pinMode(9, 1);
    expect(await failureOf(bus.read())).toMatchObject(fault('PWM_READ', /Pin 9/));
    await bus.write([4, 5, 6]);
    expect(await bus.read()).toEqual([4, 5, 6]);
  });
});

it('promises that chips behind the Arduino hold after exit, but not its own pins', async () => {
  expect((await arduino.openI2c()).holdsAfterExit).toBe(true);
  expect((await arduino.openPwm()).holdsAfterExit).toBe(false);
});

it('offers openers only for the boards behind an Arduino', () => {
  for (const [name, { profile }] of Object.entries(BOARD_PROFILES)) {
    const expected = name.startsWith('arduino') ? ['i2c', 'pwm'] : [];
    expect(Object.keys(firmataOpeners(profile)), name).toEqual(expected);
  }
});
