/** Bytes 0x80 to 0x9F. Node 20's TextDecoder gives control characters for these, as Latin-1 does. */
const HIGH_ROW = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export const decodeWindows1252 = (bytes: Uint8Array): string =>
  Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => HIGH_ROW[char.charCodeAt(0) - 0x80]);

/** The exact inverse, so that text which was really in another code page gets its bytes back. */
export const encodeWindows1252 = (text: string): Buffer =>
  Buffer.from(
    text.replace(/[\u0100-\uffff]/g, (char) => String.fromCharCode(0x80 + HIGH_ROW.indexOf(char))),
    'latin1',
  );
