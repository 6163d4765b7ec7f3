/** The setting that messages tell the user to change. */
export const PORT_SETTING = 'board.bus.port';

/** The rate that StandardFirmata is compiled for. */
export const BAUD_RATE = 57_600;

export interface Timing {
  /** For the system to list, open or close a port. */
  readonly portMs: number;
  /** Silence after opening, since bytes sent to a bootloader can keep it from starting the sketch. */
  readonly bootloaderMs: number;
  /** From opening until Firmata has described its pins. It blinks its version for 2 s first. */
  readonly startMs: number;
  /** For the answer to any request. */
  readonly replyMs: number;
  readonly heartbeatMs: number;
  /** The pause before reconnecting, which doubles with each failure up to the longest. */
  readonly firstRetryMs: number;
  readonly longestRetryMs: number;
}

export const DEFAULT_TIMING: Timing = {
  portMs: 5000,
  bootloaderMs: 2000,
  startMs: 10_000,
  replyMs: 1000,
  heartbeatMs: 1000,
  firstRetryMs: 250,
  longestRetryMs: 5000,
};
