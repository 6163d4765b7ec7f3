import * as z from 'zod';

/** An I²C address as its owner wrote it, 72 or "0x48", so that saving a profile keeps its spelling. */
export type WrittenAddress = number | string;

export const addressOf = (written: WrittenAddress): number => Number(written);

export const hex = (byte: number): string =>
  `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`;

/** One of the addresses that a chip's pins can give it. */
export function addressSchema(
  chipName: string,
  first: number,
  last: number,
): z.ZodType<WrittenAddress> {
  const written = z.union([
    z.int(),
    z.string().regex(/^0x[0-9a-f]{1,2}$/i, {
      error: `is not an address; write it as "${hex(first)}" or as ${first}`,
      abort: true,
    }),
  ]);
  return written.refine((address) => addressOf(address) >= first && addressOf(address) <= last, {
    error: `is not an address that the ${chipName} can have; make it "${hex(first)}" to "${hex(last)}"`,
  });
}
