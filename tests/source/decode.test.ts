import { expect, test } from "vitest";
import { decode } from "../../src/source/decode.js";

const text = "module a; // 5 µs\nendmodule\n";
const utf16 = (content: string) => Buffer.from(content, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a byte-order mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE", utf16(`\uFEFF${text}`)],
  ["UTF-16BE", utf16(`\uFEFF${text}`).swap16()],
  ["UTF-16LE without a mark", utf16(text)],
  ["UTF-16BE without a mark", utf16(text).swap16()],
  ["UTF-16 with a stray last byte", Buffer.concat([utf16(`\uFEFF${text}`), Buffer.from("\n")])],
  ["Latin-1", Buffer.from(text, "latin1")],
  ["Latin-1 behind a UTF-8 mark", Buffer.concat([Buffer.from("\uFEFF"), Buffer.from(text, "latin1")])],
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["lone CR", Buffer.from(text.replaceAll("\n", "\r"))],
])("decodes %s", (_, bytes) => {
  expect(decode(bytes)).toBe(text);
});

test("takes neither an empty file nor a stray zero for UTF-16", () => {
  expect(decode(Buffer.alloc(0))).toBe("");
  expect(decode(Buffer.from(`${text}\0`))).toBe(text);
});

test.each([
  ["Shift-JIS that ends in a backslash", '"\x95\x5c" // \x89\xc2\x94\x5c\n', '"表" // 可能\n'],
  ["one character of Shift-JIS", '"\x95\x5c"', '"表"'],
  ["Shift-JIS that ends in a backtick", "// \x83\x70\x83\x62\x83\x60\n", "// パッチ\n"],
  ["GBK", "// \xca\xb1\xd6\xd3\n", "// 时钟\n"],
  ["GBK that ends in a backslash", '"\xca\xb1\xd6\xd3\xd5\x5c"\n', '"时钟誠"\n'],
  ["GBK beside UTF-8", "// \xca\xb1\xd6\xd3\n// \xc2\xb5s\n", "// 时钟\n// µs\n"],
  ["Latin-1 before a true backslash", '"caf\xe9\\"" // \xe9l\xe8ve\n', '"café\\"" // élève\n'],
  ["Latin-1 with two accents in a row", "// Gr\xf6\xdfe\n", "// Größe\n"],
  [
    "UTF-16 appended to ASCII",
    `${text.replace("µ", "u").repeat(2)}a\0\r\0\n\0`,
    `${text.replace("µ", "u").repeat(2)}a\n`,
  ],
])("decodes %s", (_, bytes, expected) => {
  expect(decode(Buffer.from(bytes, "latin1"))).toBe(expected);
});
