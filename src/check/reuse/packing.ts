// A module's outcome as text, for the cache, another thread or another machine.
import { SourceFile } from "../../source/source-file.js";
import type { Checked } from "../module-check.js";
import { digest, digestOfFile } from "./digest.js";

/** No signal has a space in its name, so no map of signals has this key. */
const FILE = "file number";

type Read = (path: string) => SourceFile | undefined;

/** A file of the repository goes by its digest. One that only the program has, such as a `-G` value, goes whole. */
type PackedFile = { path: string; digest: string } | { path: string; text: string };

/** The outcome also stands or falls with the files in `beside`. */
export function pack(key: string, checked: Checked, beside: readonly SourceFile[], read: Read): string {
  const files = beside.filter((file) => read(file.path) === file);
  const body = JSON.stringify(checked, (_, value: unknown) => {
    if (!(value instanceof SourceFile)) return value;
    return { [FILE]: files.includes(value) ? files.indexOf(value) : files.push(value) - 1 };
  });
  const packed = files.map((file): PackedFile =>
    read(file.path) === file ? { path: file.path, digest: digestOfFile(file) } : { path: file.path, text: file.text },
  );
  const text = `${JSON.stringify(packed)}\n${body}`;
  return `${digest(key + text)}\n${text}`;
}

/** Undefined for a text that is damaged, was made for another key, or refers to a file that has changed. */
export function unpack(key: string, text: string, read: Read): Checked | undefined {
  const [sum, header, body] = text.split("\n");
  if (sum !== digest(`${key}${header}\n${body}`)) return undefined;
  const files = (JSON.parse(header) as PackedFile[]).map((packed) => {
    if ("text" in packed) return new SourceFile(packed.path, packed.text);
    const file = read(packed.path);
    return file && digestOfFile(file) === packed.digest ? file : undefined;
  });
  if (files.includes(undefined)) return undefined;
  return JSON.parse(body, (_, value: Partial<Record<typeof FILE, number>> | null) =>
    value?.[FILE] === undefined ? value : files[value[FILE]],
  ) as Checked;
}
