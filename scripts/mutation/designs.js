// Cuts a folder into designs: one module each, with the files and contracts that it needs.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse, stringify } from "yaml";
import { hdlFilesIn } from "../bench-repository.js";

const DEFINITION = /\b(module|interface|package)\s+(?:automatic\s+)?(\w+)[^]*?\bend\1\b/g;

/** Blanks comments and strings, and keeps every offset. */
export function codeOf(text) {
  return text.replace(/\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g, (part) => part.replace(/[^\n]/g, " "));
}

/** `start` and `end` are the module's offsets in `file`. `sources` puts each file after those that it needs. */
export function designsIn(folder) {
  const files = hdlFilesIn(folder);
  const headers = files.filter(({ file }) => /h$/i.test(file));
  const definitions = files.flatMap((source) =>
    [...codeOf(source.text).matchAll(DEFINITION)].map(({ 0: code, 1: kind, 2: name, index: start }) => {
      return { ...source, kind, name, start, end: start + code.length, words: new Set(code.match(/\w+/g)) };
    }),
  );
  const entries = contractEntriesIn(folder);
  return definitions
    .filter(({ kind, file }) => kind === "module" && /v$/i.test(file))
    .map((top) => {
      const needed = neededBy(top, definitions);
      const contracts = entries.filter(({ name, file }) => needed.includes(nearest(definitions, name, file)));
      return {
        name: top.name,
        file: top.file,
        start: top.start,
        end: top.end,
        headers,
        sources: new Map(needed.map(({ file, text }) => [file, text])),
        contracts: Object.fromEntries(contracts.map(({ name, entry }) => [name, entry])),
      };
    });
}

/** Makes `folder` hold the design and nothing else. */
export function writeDesign({ headers, sources, contracts }, folder) {
  rmSync(folder, { recursive: true, force: true });
  for (const [file, text] of [...headers.map((header) => [header.file, header.text]), ...sources]) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), text, "latin1");
  }
  if (Object.keys(contracts).length > 0)
    writeFileSync(path.join(folder, "design.timing.yaml"), stringify({ version: 1, modules: contracts }));
}

function neededBy(definition, definitions, seen = new Set()) {
  seen.add(definition.name);
  const below = [...definition.words].flatMap((word) => {
    const child = !seen.has(word) && nearest(definitions, word, definition.file);
    return child ? neededBy(child, definitions, seen) : [];
  });
  return [...below, definition];
}

/** Where a name is given twice, the one whose path is most like `file` counts. */
function nearest(items, name, file) {
  const likeness = (item) => [...`${file}\0`].findIndex((letter, at) => letter !== item.file[at]);
  return items.filter((item) => item.name === name).sort((a, b) => likeness(b) - likeness(a))[0];
}

function contractEntriesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((file) => /\.timing\.ya?ml$/.test(file))
    .sort()
    .flatMap((file) => {
      try {
        const modules = parse(readFileSync(path.join(folder, file), "utf8"))?.modules ?? {};
        return Object.entries(modules).map(([name, entry]) => ({ file, name, entry }));
      } catch (error) {
        throw new Error(`${file} does not load: ${error.message}`);
      }
    });
}
