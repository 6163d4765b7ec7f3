import { BackOff } from '../../../common/back-off.js';
import type { Clock } from '../../../common/clock.js';
import { messageOf } from '../../../common/errors.js';
import type { ByteStream } from '../../../common/serial.js';
import { TokenBucket } from '../../../common/token-bucket.js';
import { MavlinkFrames } from './mavlink-frames.js';
import { RETRY_TIMING, type Relay } from './position-feed.js';

/** Commands that waited behind more than this would reach the vehicle seconds late. */
const MAX_UNSENT_BYTES = 2 ** 14;
const [BYTE_BURST, BYTES_A_SECOND] = [2 ** 20, 2 ** 18];
/** Fits any network's packets. Only noise is ever longer. */
const MAX_DATAGRAM_BYTES = 1024;

/**
 * Passes every byte between a vehicle's link and a ground station, unchanged and in order. Each write is
 * a whole frame, so that a lost datagram spoils no other, and espar's heartbeat never lands inside one.
 */
export class GroundStationRelay implements Relay {
  fault: string | undefined;
  dropped = 0;
  #vehicle?: ByteStream;
  #groundStation?: ByteStream;
  readonly #downlink = new MavlinkFrames();
  readonly #uplink = new MavlinkFrames();
  readonly #uplinkBytes = new TokenBucket(BYTE_BURST, BYTES_A_SECOND);
  readonly #closing = new AbortController();
  readonly #keeping: Promise<void>;

  /** @param call opens the way to the ground station, which need not be running */
  constructor(
    private readonly call: (signal: AbortSignal) => Promise<ByteStream>,
    private readonly clock: Clock,
  ) {
    this.#keeping = this.#keep();
  }

  attach(stream: ByteStream | undefined): void {
    this.#vehicle = stream;
  }

  pass(bytes: Uint8Array): void {
    for (const piece of this.#downlink.push(bytes)) {
      for (let at = 0; at < piece.bytes.length; at += MAX_DATAGRAM_BYTES)
        this.#send(piece.bytes.subarray(at, at + MAX_DATAGRAM_BYTES), this.#groundStation);
    }
  }

  close(): Promise<void> {
    this.#closing.abort();
    return this.#keeping;
  }

  #send(bytes: Uint8Array, to: ByteStream | undefined): void {
    if (to && (to.unsentBytes?.() ?? 0) <= MAX_UNSENT_BYTES) to.write(bytes);
    else this.dropped++;
  }

  async #keep(): Promise<void> {
    const { signal } = this.#closing;
    const backOff = new BackOff(this.clock, RETRY_TIMING);
    do {
      const cause = await this.#serve(signal).catch((error: unknown) => error);
      this.fault = `Nothing is forwarded to the ground station. ${messageOf(cause)}`;
    } while (await backOff.pause(signal));
  }

  /** @returns why it ended */
  async #serve(signal: AbortSignal): Promise<string> {
    const stream = (this.#groundStation = await this.call(signal));
    this.fault = undefined;
    stream.onData((bytes) => {
      if (!this.#uplinkBytes.take(this.clock.nowMs(), bytes.length)) this.dropped++;
      else for (const piece of this.#uplink.push(bytes)) this.#send(piece.bytes, this.#vehicle);
    });
    let end = (): void => undefined;
    const cause = await new Promise<Error | undefined>((resolve) => {
      signal.addEventListener('abort', (end = () => resolve(undefined)));
      if (signal.aborted) end();
      stream.onLost(resolve);
    });
    signal.removeEventListener('abort', end);
    this.#groundStation = undefined;
    await stream.close();
    return `The way to it was lost (${cause?.message ?? 'closed'}). Check the network.`;
  }
}
