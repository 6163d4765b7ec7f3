/** Whatever tells how strongly the robot is heard. */
export interface SignalSource {
  /** For people: "iw on wlan1". */
  readonly label: string;
  readonly isSimulated: boolean;
  /** Its levels are known to be those of single frames, so there is no lag to look for. */
  readonly isPrompt?: boolean;
  /** Its levels are posted by a client, which may run faster than life. */
  readonly isPosted?: boolean;
  /** All else that was heard during the last reading, noise included, if the source can tell. */
  readonly interferenceDbm?: number;
  /** Why the last reading heard nothing, and what to do, if the source can tell. */
  readonly unheard?: string;
  /**
   * The level in dBm of a frame that arrived after this call began, so that it belongs to the
   * beam now on the antenna. Undefined if the source works but nothing was heard in time.
   * @throws HardwareError if the source itself has failed; a later call may succeed
   */
  read(signal?: AbortSignal): Promise<number | undefined>;
  close(): Promise<void>;
}
