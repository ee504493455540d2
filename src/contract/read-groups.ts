// The `together` and `fair` lists of a module's entry.
import { didYouMean } from "../source/nearest-name.js";
import type { Span } from "../source/source-file.js";
import type { Sidecar } from "./document.js";
import type { Channel } from "./model.js";
import type { TermReader } from "./terms.js";

export interface ChannelGroup {
  channels: Channel[];
  span: Span;
}

/** A list may name recognised channels as well as written ones. */
export function readGroups(
  key: "together" | "fair",
  { entry, spanOf }: Sidecar,
  channels: readonly Channel[],
  reader: TermReader,
): ChannelGroup[] {
  const written = entry[key] ?? [];
  const isNested = written.some(Array.isArray);
  const lists = isNested ? written.map((list) => [list].flat()) : written.length > 0 ? [written.flat()] : [];
  return lists.flatMap((names, position) => {
    const path = isNested ? [key, position] : [key];
    const found = names.map((name, at) => {
      const known = channels.map((channel) => channel.name);
      const remedy = didYouMean(name, known, "declare it under `channels`.");
      return (
        channels.find((channel) => channel.name === name) ??
        reader.complain(name, spanOf([...path, at]), `\`${reader.module.name}\` has no channel \`${name}\``, remedy)
      );
    });
    if (new Set(names).size < 2)
      reader.complain(
        key,
        spanOf(path),
        `a list under \`${key}\` has fewer than two channels`,
        "name at least two, or remove the list.",
      );
    else if (found.every((channel) => channel !== undefined))
      return { channels: [...new Set(found)], span: spanOf(path) };
    return [];
  });
}
