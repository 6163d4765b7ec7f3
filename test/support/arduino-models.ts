import * as avr from 'avr8js';

type Pin = readonly [port: avr.AVRPortConfig, bit: number];

export interface ArduinoModel {
  readonly flashBytes: number;
  /** From address 0x100 to the end of the RAM. */
  readonly sramBytes: number;
  readonly usart: typeof avr.usart0Config;
  readonly twi: avr.TWIConfig;
  readonly timers: readonly avr.AVRTimerConfig[];
  /** By the number printed on the board. */
  readonly pwmPins: Readonly<Record<number, Pin>>;
}

const { portBConfig: B, portDConfig: D, portEConfig: E } = avr;
const { portGConfig: G, portHConfig: H, portLConfig: L } = avr;

const uno: ArduinoModel = {
  flashBytes: 0x8000,
  sramBytes: 0x800,
  usart: avr.usart0Config,
  twi: avr.twiConfig,
  timers: [avr.timer0Config, avr.timer1Config, avr.timer2Config],
  pwmPins: { 3: [D, 3], 5: [D, 5], 6: [D, 6], 9: [B, 1], 10: [B, 2], 11: [B, 3] },
};

// prettier-ignore
const MEGA_PINS: Record<number, Pin> = {
  2: [E, 4], 3: [E, 5], 4: [G, 5], 5: [E, 3], 6: [H, 3], 7: [H, 4], 8: [H, 5], 9: [H, 6],
  10: [B, 4], 11: [B, 5], 12: [B, 6], 13: [B, 7], 44: [L, 5], 45: [L, 4], 46: [L, 3],
};

/** Wires a timer's compare outputs A, B and C to these pins of a Mega. */
const outputs = (...pins: number[]) =>
  Object.fromEntries(
    pins.flatMap((pin, k) => [
      [`compPort${'ABC'[k]}`, MEGA_PINS[pin][0].PORT],
      [`compPin${'ABC'[k]}`, MEGA_PINS[pin][1]],
    ]),
  );

/** Timers 3 to 5 of the ATmega2560 are copies of timer 1, at other addresses. */
const wideTimer = (number: number, base: number, pins: number[]) => ({
  ...avr.timer1Config,
  ...{ TCCRA: base, TCCRB: base + 1, TCCRC: base + 2, TCNT: base + 4, ICR: base + 6 },
  ...{ OCRA: base + 8, OCRB: base + 10, OCRC: base + 12 },
  ...{ TIFR: 0x35 + number, TIMSK: 0x6e + number, OCFC: 8, OCIEC: 8 },
  ...outputs(...pins),
});

/** avr8js describes only the ATmega328. Of the 2560's vectors, these are the ones Firmata enables. */
const mega: ArduinoModel = {
  flashBytes: 0x40000,
  sramBytes: 0x2100,
  usart: {
    ...avr.usart0Config,
    rxCompleteInterrupt: 0x32,
    dataRegisterEmptyInterrupt: 0x34,
    txCompleteInterrupt: 0x36,
  },
  twi: { ...avr.twiConfig, twiInterrupt: 0x4e },
  timers: [
    { ...avr.timer0Config, ovfInterrupt: 0x2e, ...outputs(13, 4) },
    wideTimer(1, 0x80, [11, 12]),
    { ...avr.timer2Config, ...outputs(10, 9) },
    wideTimer(3, 0x90, [5, 2, 3]),
    wideTimer(4, 0xa0, [6, 7, 8]),
    wideTimer(5, 0x120, [46, 45, 44]),
  ],
  pwmPins: MEGA_PINS,
};

export const ARDUINO_MODELS = { uno, mega };
