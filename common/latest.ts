/**
 * Runs a task one at a time, however often it is asked for. Requests made while it runs share the
 * next run, so a task that reads the newest wish when it starts lets the latest win.
 */
export class Latest {
  #running?: Promise<void>;
  #next?: Promise<void>;

  constructor(private readonly task: () => Promise<void>) {}

  /** Settles as the first run that starts after this call does. */
  request(): Promise<void> {
    if (this.#next) return this.#next;
    if (!this.#running)
      return (this.#running = this.task().finally(() => (this.#running = undefined)));
    const again = (): Promise<void> => {
      this.#next = undefined;
      return this.request();
    };
    return (this.#next = this.#running.then(again, again));
  }

  /** Never rejects. */
  async idle(): Promise<void> {
    await (this.#next ?? this.#running)?.catch(() => undefined);
  }
}
