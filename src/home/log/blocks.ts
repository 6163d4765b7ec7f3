// A log's file is a row of blocks, each a gzip member of JSON lines, so `zcat` reads it. Every member
// begins with the same 16 bytes and then its own length. A reader finds the next block after any
// damage, and gzip's CRC-32 tells a sound block from a torn one.

import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';

/** A gzip header with no time, and one extra field "ES" of four bytes (RFC 1952). */
const MAGIC = Buffer.from([0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 8, 0, 0x45, 0x53, 4, 0]);
const HEADER_BYTES = MAGIC.length + 4;
const PLAIN_HEADER_BYTES = 10;
/** Several times what is ever written. */
const MAX_TEXT_BYTES = 2 ** 22;

export async function packBlock(text: string): Promise<Buffer> {
  const body = (await promisify(gzip)(text)).subarray(PLAIN_HEADER_BYTES);
  const block = Buffer.concat([MAGIC, Buffer.alloc(4), body]);
  block.writeUInt32LE(block.length, MAGIC.length);
  return block;
}

/** Cuts a file into what may be blocks, and whatever lies between them. */
export function splitBlocks(file: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  for (let at = 0; at < file.length;) {
    const next = file.indexOf(MAGIC, at + 1);
    const rest = file.subarray(at, next < 0 ? file.length : next);
    const statedBytes = lengthOf(rest) ?? 0;
    const piece = statedBytes > HEADER_BYTES ? rest.subarray(0, statedBytes) : rest;
    pieces.push(piece);
    at += piece.length;
  }
  return pieces;
}

/** @returns undefined unless the piece is a whole, sound block */
export async function unpackBlock(piece: Buffer): Promise<string | undefined> {
  if (lengthOf(piece) !== piece.length) return undefined;
  return promisify(gunzip)(piece, { maxOutputLength: MAX_TEXT_BYTES }).then(
    String,
    () => undefined,
  );
}

const lengthOf = (piece: Buffer): number | undefined =>
  piece.length > HEADER_BYTES && MAGIC.equals(piece.subarray(0, MAGIC.length))
    ? piece.readUInt32LE(MAGIC.length)
    : undefined;
