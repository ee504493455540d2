// Turns bytes into a source, or into the reason why they are none.
import { decode } from "./decode.js";
import { InputError } from "./input-error.js";
import { SourceFile } from "./source-file.js";

export const MEGABYTE = 1 << 20;
const MOST_MEGABYTES = 64;

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n/;
const SAMPLE_CHARACTERS = 1024;
/** Compressed or encrypted data has three times as many. */
const MOST_CONTROL_SHARE = 0.03;
// eslint-disable-next-line no-control-regex -- these are what tells binary data from text
const CONTROL = /[\x01-\x08\x0e-\x19\x1c-\x1f]/g;

/** `load` is not called for a file that is too large. */
export function readSource(path: string, size: number, load: () => Buffer): SourceFile {
  const refuse = (cause: string, remedy: string): SourceFile => new SourceFile(path, "", { cause, remedy });
  if (size > MOST_MEGABYTES * MEGABYTE)
    return refuse(`is larger than ${MOST_MEGABYTES} MB`, "split it, or list it under `exclude` in the config.");
  const bytes = load();
  const text = decode(bytes);
  if (LFS_POINTER.test(text))
    return refuse(
      "is a Git LFS pointer",
      "run `git lfs pull` and check without `--staged`, or list it under `exclude` in the config.",
    );
  if (isBinary(text) || (text === "" && size > 4 && bytes[0] === 0))
    return refuse("holds binary data, not text", "restore its text, or list it under `exclude` in the config.");
  return new SourceFile(path, text);
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const controls = sample.match(CONTROL)?.length ?? 0;
  // An encrypted region may be raw bytes, below a header that can be read.
  return controls > 1 && controls > sample.length * MOST_CONTROL_SHARE && !/\bprotect/.test(sample);
}

/** For a file without which the run cannot go on. */
export function requireText(file: SourceFile): string {
  if (!file.refusal) return file.text;
  throw new InputError(`\`${file.path}\` ${file.refusal.cause}.`, file.refusal.remedy);
}
