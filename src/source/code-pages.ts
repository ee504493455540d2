// Text that is not UTF-8. In Shift-JIS and GBK a character's second byte may be that of a backslash, which as Latin-1
// would escape a closing quote or continue a macro. Big5 and EUC-KR pair their bytes as GBK does.
import { isUtf8 } from "node:buffer";
import { TextDecoder } from "node:util";

/** These patterns apply to bytes, read as Latin-1. */
const LINE_BEYOND_ASCII = /(?<![^\r\n])[^\r\n\x80-\xff]*[\x80-\xff][^\r\n]*/g;
/** Accented letters stand alone or in twos, among plain ones. */
const SIGN_OF_PAIRS =
  /[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}|(?<![a-z])[\x81-\xfe]{1,2}(?:[\x40-\x7e][\x81-\xfe])*\\(?:"|$)/i;

const HALF_WIDTH_KANA = /[\uFF61-\uFF9F]/g;
const FULL_WIDTH = /[\u3000-\u9FFF]/g;
const LINES_TO_JUDGE = 200;

/** Line by line, since a file that several editors have saved mixes encodings. */
export function decodeLegacy(bytes: Buffer): string {
  const raw = bytes.toString("latin1");
  const sample: string[] = [];
  for (const [line] of raw.matchAll(LINE_BEYOND_ASCII))
    if (!isUtf8(bytesOf(line)) && sample.push(line) === LINES_TO_JUDGE) break;
  const decoder = sample.some((line) => SIGN_OF_PAIRS.test(line)) ? likeliestDecoder(sample) : undefined;
  return raw.replace(LINE_BEYOND_ASCII, (line) => {
    const own = bytesOf(line);
    return isUtf8(own) ? own.toString() : ((decoder && decodeWhole(decoder, own)) ?? line);
  });
}

function likeliestDecoder(lines: readonly string[]): TextDecoder | undefined {
  let best: { decoder?: TextDecoder; score: number } = { score: 0 };
  for (const decoder of doubleByteDecoders()) {
    const texts = lines.flatMap((line) => decodeWhole(decoder, bytesOf(line)) ?? []);
    const count = (pattern: RegExp): number => texts.join("").match(pattern)?.length ?? 0;
    // Chinese, read as Shift-JIS, is mostly half-width kana.
    const score = texts.length - (count(HALF_WIDTH_KANA) > count(FULL_WIDTH) ? 0.5 : 0);
    if (texts.length * 2 >= lines.length && score > best.score) best = { decoder, score };
  }
  return best.decoder;
}

function doubleByteDecoders(): TextDecoder[] {
  try {
    return [new TextDecoder("shift_jis"), new TextDecoder("gbk")];
  } catch {
    // Node was built without full ICU.
    return [];
  }
}

function decodeWhole(decoder: TextDecoder, bytes: Buffer): string | undefined {
  const text = decoder.decode(bytes);
  return text.includes("\uFFFD") ? undefined : text;
}

function bytesOf(line: string): Buffer {
  return Buffer.from(line, "latin1");
}
