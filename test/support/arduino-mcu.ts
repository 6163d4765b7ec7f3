import { AVRIOPort, AVRTimer, AVRTWI, AVRUSART, avrInstruction, CPU, PinState } from 'avr8js';
import type { ArduinoModel } from './arduino-models.js';
import { twiHandler, type I2cWire } from './arduino-twi.js';

const CLOCK_HZ = 16e6;
const CYCLES_PER_MS = CLOCK_HZ / 1000;
/** After this long with nothing on its serial lines, the firmware has nothing left to do. */
const IDLE_CYCLES = 8 * CYCLES_PER_MS;
/** A whole number of periods of both kinds of PWM: 510 and 256 counts of 64 cycles. */
const PWM_WINDOW_CYCLES = 64 * 65_280;

/**
 * On silicon only the data register clears RXC and UDRE. avr8js also clears them on a write to a
 * control register, and UDRE on entering its handler: bytes are lost, and the Mega image hangs.
 */
function keepStatusFlags(cpu: CPU, usart: AVRUSART, { UCSRA, UCSRB }: ArduinoModel['usart']) {
  const interrupts = [usart['RXC'], usart['UDRE']];
  usart['UDRE'].constant = true;
  for (const register of [UCSRA, UCSRB]) {
    const write = cpu.writeHooks[register];
    cpu.writeHooks[register] = (...access) => {
      const raised = interrupts.filter(({ flagMask }) => cpu.data[UCSRA] & flagMask);
      write(...access);
      for (const interrupt of raised) cpu.setInterruptFlag(interrupt);
      return true;
    };
  }
}

/** The microcontroller, from one reset to the next. Its time passes only while it is run. */
export class Mcu {
  readonly #cpu: CPU;
  readonly #usart: AVRUSART;
  readonly #pins = new Map<number, { port: AVRIOPort; bit: number }>();
  readonly #input: number[] = [];
  readonly #output: number[] = [];
  #lastActiveCycle = 0;

  constructor(model: ArduinoModel, flash: Uint16Array, wire: I2cWire) {
    const cpu = (this.#cpu = new CPU(flash, model.sramBytes));
    const ports = new Map<object, AVRIOPort>();
    for (const [pin, [config, bit]] of Object.entries(model.pwmPins)) {
      const port = ports.get(config) ?? new AVRIOPort(cpu, config);
      ports.set(config, port);
      this.#pins.set(Number(pin), { port, bit });
    }
    for (const timer of model.timers) new AVRTimer(cpu, timer);
    const twi = new AVRTWI(cpu, model.twi, CLOCK_HZ);
    twi.eventHandler = twiHandler(twi, wire);
    this.#usart = new AVRUSART(cpu, model.usart, CLOCK_HZ);
    keepStatusFlags(cpu, this.#usart, model.usart);
    this.#usart.onByteTransmit = (byte) => {
      this.#output.push(byte);
      this.#lastActiveCycle = cpu.cycles;
    };
    this.#boot();
  }

  get isIdle() {
    return this.#input.length === 0 && this.#cpu.cycles > this.#lastActiveCycle + IDLE_CYCLES;
  }

  receive(bytes: Uint8Array) {
    this.#input.push(...bytes);
  }

  /** Runs for a millisecond, and returns what has been sent since the last time. */
  step() {
    const cpu = this.#cpu;
    const end = cpu.cycles + CYCLES_PER_MS;
    while (cpu.cycles < end) {
      if (this.#input.length > 0 && this.#usart.writeByte(this.#input[0])) {
        this.#input.shift();
        this.#lastActiveCycle = cpu.cycles;
      }
      this.#run(200);
    }
    return Uint8Array.from(this.#output.splice(0));
  }

  /** The share of the time that each pin is high, from its edges. */
  highShares(pins: readonly number[]) {
    const cpu = this.#cpu;
    // A timer takes up a new duty only at the end of its period.
    this.#run(5 * CYCLES_PER_MS);
    const probes = pins.map((pin) => {
      const { port, bit } = this.#pins.get(pin)!;
      let [highCycles, since, isHigh] = [0, cpu.cycles, false];
      const sample = () => {
        if (isHigh) highCycles += cpu.cycles - since;
        [since, isHigh] = [cpu.cycles, port.pinState(bit) === PinState.High];
      };
      sample();
      port.addListener(sample);
      return () => {
        port.removeListener(sample);
        sample();
        return highCycles / PWM_WINDOW_CYCLES;
      };
    });
    this.#run(PWM_WINDOW_CYCLES);
    return probes.map((finish) => finish());
  }

  /** Runs to the first byte of the greeting, hurrying through two seconds of blinking an LED. */
  #boot() {
    while (this.#output.length === 0) {
      if (this.#cpu.cycles > 10 * CLOCK_HZ) throw new Error('The firmware sent no greeting.');
      this.#run(CYCLES_PER_MS / 10, 30);
    }
  }

  #run(cycles: number, extraCyclesPerInstruction = 0) {
    const cpu = this.#cpu;
    const execute = avrInstruction;
    for (const end = cpu.cycles + cycles; cpu.cycles < end; cpu.tick()) {
      execute(cpu);
      cpu.cycles += extraCyclesPerInstruction;
    }
  }
}
