import { vi } from 'vitest';

/** Tries a check until it passes. The limit only ends a test that has failed. */
export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 60_000, interval: 20 });
