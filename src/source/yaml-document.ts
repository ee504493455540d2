import { createRequire } from "node:module";
import type * as Yaml from "yaml";
import { InputError } from "./input-error.js";
import { MEGABYTE, requireText } from "./read-source.js";
import { type DataPath, schemaProblems } from "./schema-problems.js";
import type { SourceFile, Span } from "./source-file.js";

export interface YamlDocument<T> {
  value: T;
  /** Where a value (the default) or its key is written. A path that leads nowhere gives its nearest ancestor. */
  spanOf: (path: DataPath, part?: "key" | "value") => Span;
}

/** Enough for any honest reuse, and far too few for aliases of aliases that grow exponentially. */
const MOST_ALIASES = 1000;

const MOST_MEGABYTES = 4;
const MOST_NESTING = 100;

/** In the indentation or after a key, as text copied from a web page has it. */
const ODD_SPACE = /^(?:[ -]*|[^#:]*:)[\u00a0\u3000]/;

const QUOTE_IT = "put the value in quotes if it is meant as text.";

/** Loaded on first use, since most runs have neither a config nor a contract. */
function yaml(): typeof Yaml {
  return createRequire(import.meta.url)("yaml") as typeof Yaml;
}

/**
 * Reads YAML or JSON that must match `contracts/schemas/<schemaName>.schema.json`, or throws an `InputError`.
 * An empty file is an empty map. With `section`, only the value of that top-level key is taken.
 */
export function loadYaml<T>(file: SourceFile, schemaName: string, section?: string): YamlDocument<T> {
  const document = parse(file);
  const whole = toData(file, document);
  const value = (section === undefined ? whole : (whole as Record<string, unknown> | null)?.[section]) ?? {};
  const spanOf: YamlDocument<T>["spanOf"] = (path, part = "value") =>
    spanOfNode(file, nodeAt(document, section === undefined ? path : [section, ...path], part));

  const errors = schemaProblems(value, schemaName).map(
    ({ cause, remedy, path, part }) => new InputError(cause, remedy, spanOf(path, part)),
  );
  if (errors.length > 0) throw errors.reduce((first, next) => (startOf(next) < startOf(first) ? next : first));
  return { value: value as T, spanOf };
}

function startOf(error: InputError): number {
  return error.at?.start ?? 0;
}

function parse(file: SourceFile): Yaml.Document {
  if (requireText(file).length > MOST_MEGABYTES * MEGABYTE)
    throw new InputError(`\`${file.path}\` is larger than ${MOST_MEGABYTES} MB.`, "split it, or use YAML's aliases.");
  requireShallow(file);
  const options = { merge: true, stringKeys: true, prettyErrors: false, logLevel: "error" } as const;
  const document = yaml().parseDocument(file.text, options);
  // To YAML, `reset: !rst_n` is an empty value with an unknown tag, and only worth a warning.
  const unknownTags = document.warnings.filter((warning) => warning.code === "TAG_RESOLVE_FAILED");
  const error = [...document.errors, ...unknownTags].sort((a, b) => a.pos[0] - b.pos[0]).at(0);
  if (error) throw syntaxError(file, error);
  return document;
}

/** The YAML library recurses for each bracket. */
function requireShallow(file: SourceFile): void {
  let depth = 0;
  for (const token of new (yaml().Lexer)().lex(file.text)) {
    if (token === "]" || token === "}") depth--;
    else if ((token === "[" || token === "{") && ++depth > MOST_NESTING)
      throw new InputError(
        `brackets nest more than ${MOST_NESTING} deep in \`${file.path}\`.`,
        "close or remove them.",
      );
  }
}

function syntaxError(file: SourceFile, error: Yaml.YAMLError): InputError {
  // What is missing at the end of the file is shown on its last line.
  const start = Math.min(error.pos[0], file.text.trimEnd().length);
  const at = { file, start, end: Math.max(start, error.pos[1]) };
  const { line, column } = file.position(start);
  const oddSpace = ODD_SPACE.exec(file.lineText(line));
  if (oddSpace) {
    const end = start - column + 1 + oddSpace.index + oddSpace[0].length;
    const cause = "this is a no-break or full-width space, which YAML takes for text.";
    return new InputError(cause, "replace it with a plain space.", { file, start: end - 1, end });
  }
  switch (error.code) {
    case "DUPLICATE_KEY": {
      const key = /^[^:\n]*/.exec(file.text.slice(start))?.[0].trim() ?? "";
      const remedy = "merge the two entries, or remove one.";
      return new InputError(`the key \`${key}\` is given twice.`, remedy, { ...at, end: start + key.length });
    }
    case "TAB_AS_INDENT":
      return new InputError("this line is indented with a tab.", "indent YAML with spaces.", at);
    case "MULTIPLE_DOCS":
      return new InputError("a second YAML document starts here.", "keep one document in each file.", at);
    case "TAG_RESOLVE_FAILED":
      return new InputError("YAML takes a value that starts with `!` for a tag.", QUOTE_IT, at);
    default:
      return new InputError(
        `this is not valid YAML: ${error.message.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}.`,
        "check the indentation and the brackets, and put quotes around values that hold any of `[]{}:,#&*!`.",
        at,
      );
  }
}

function toData(file: SourceFile, document: Yaml.Document): unknown {
  let lastAlias: Yaml.Alias | undefined;
  const anchors = new Map<string, Yaml.Node>();
  yaml().visit(document, {
    Value(_, node) {
      if (node.anchor) anchors.set(node.anchor, node);
    },
    Alias(_, alias, ancestors) {
      lastAlias = alias;
      const target = anchors.get(alias.source);
      const at = spanOfNode(file, alias);
      if (!target) throw new InputError(`YAML takes \`*${alias.source}\` for an alias, with no anchor.`, QUOTE_IT, at);
      if (ancestors.includes(target)) {
        throw new InputError(`the alias \`*${alias.source}\` is inside its own anchor.`, "write the value out.", at);
      }
    },
  });
  try {
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (error) {
    const cause = error instanceof ReferenceError ? "the aliases expand to too much data." : "`<<` needs a map.";
    throw new InputError(cause, "write the values out.", spanOfNode(file, lastAlias));
  }
}

function nodeAt(document: Yaml.Document, path: DataPath, part: "key" | "value"): unknown {
  const { isAlias, isMap, isNode, isScalar, isSeq } = yaml();
  let key: unknown;
  let node: unknown = document.contents;
  for (const step of path) {
    const parent = isAlias(node) ? node.resolve(document) : node;
    if (isSeq(parent) && Number(step) in parent.items) {
      [key, node] = [undefined, parent.items[Number(step)]];
      continue;
    }
    const pairs = isMap(parent) ? parent.items : [];
    const pair = pairs.find((item) => isScalar(item.key) && item.key.value === String(step));
    if (!pair) return key ?? node;
    [key, node] = [pair.key, pair.value];
  }
  const isWritten = isNode(node) && node.range?.[0] !== node.range?.[1];
  return part === "key" || !isWritten ? (key ?? node) : node;
}

function spanOfNode(file: SourceFile, node: unknown): Span {
  const [start, end] = (yaml().isNode(node) && node.range) || [0, 0];
  return { file, start, end: start + file.text.slice(start, end).trimEnd().length };
}
