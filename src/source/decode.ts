import { isUtf8 } from "node:buffer";
import { decodeLegacy } from "./code-pages.js";

/** How many bytes are looked at to tell UTF-16 that has no byte-order mark. */
const SAMPLE_BYTES = 512;

/** Byte-order marks and DOS's Ctrl-Z end up anywhere in files that were joined, and NULs where UTF-16 was appended. */
// eslint-disable-next-line no-control-regex -- these are what is to be removed
const LEFTOVERS = /[\uFEFF\x1a\0]+/g;

/** The text of a file as any editor may have saved it, with LF line ends. */
export function decode(bytes: Buffer): string {
  return decodeCharacters(bytes)
    .replace(LEFTOVERS, "")
    .replace(/\r\r\n|\r\n?/g, "\n");
}

function decodeCharacters(bytes: Buffer): string {
  const wide = utf32Order(bytes);
  if (wide) return decodeUtf32(bytes, wide);
  const order = utf16Order(bytes);
  if (order) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === "big" ? units.swap16() : units).toString("utf16le");
  }
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  return isUtf8(body) ? body.toString() : decodeLegacy(body);
}

/** No other text has two units in a row that are both code points. */
function utf32Order(bytes: Buffer): "little" | "big" | undefined {
  if (bytes.length < 8) return undefined;
  const isCharacter = (code: number): boolean => code > 0 && code <= 0xffff;
  if (isCharacter(bytes.readUInt32LE(0)) && isCharacter(bytes.readUInt32LE(4))) return "little";
  return isCharacter(bytes.readUInt32BE(0)) && isCharacter(bytes.readUInt32BE(4)) ? "big" : undefined;
}

function decodeUtf32(bytes: Buffer, order: "little" | "big"): string {
  const units = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = order === "big" ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (code <= 0xffff) length = units.writeUInt16LE(code, length);
    else length += units.write(code <= 0x10ffff ? String.fromCodePoint(code) : "\uFFFD", length, "utf16le");
  }
  return units.toString("utf16le", 0, length);
}

function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  // With no mark, mostly-ASCII UTF-16 has a zero in every other byte.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) * 4 <= sample.length) return undefined;
  return odd > even ? "little" : "big";
}
