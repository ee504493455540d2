// A contract in the making, and its text. It imports little, since the command prints with it too.
import { Document, isScalar, isSeq, Pair, Scalar, YAMLMap, type Node as YamlNode } from "yaml";

/** One line of a module's entry. */
export interface Line {
  section?: "events" | "channels" | "ports" | "memories" | "machines";
  key: string;
  value: unknown;
  comment?: string;
}

/** Lines that stand or fall together. */
export interface Claim {
  /** Completes "… is left out". */
  title: string;
  lines: Line[];
  /** A search that finds nothing says nothing, unless it covers this many cycles. Infinity asks for a proof. */
  depth?: number;
}

export interface Draft {
  module: string;
  lines: Line[];
  /** Sentences for the reader, above the entry. */
  remarks: string[];
}

const SECTIONS = ["events", "channels", "ports", "memories", "machines"] as const;
/** What could end a comment, or act on a terminal. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\u2028\u2029]/gu;

/** A line ousts an earlier one with its key. */
export function withLines(lines: readonly Line[], more: readonly Line[]): Line[] {
  const same = (a: Line, b: Line): boolean => a.section === b.section && a.key === b.key;
  return [...lines.filter((line) => !more.some((other) => same(line, other))), ...more];
}

/** `schema` is a URI reference. */
export function contractText(drafts: readonly Draft[], schema?: string): string {
  const document = new Document(undefined, { merge: true, aliasDuplicateObjects: false });
  const modules = new YAMLMap();
  for (const [at, { module, lines, remarks }] of drafts.entries()) {
    const key = keyOf(module);
    key.spaceBefore = at > 0;
    if (remarks.length > 0) key.commentBefore = remarks.map(asComment).join("\n");
    modules.items.push(new Pair(key, entryOf(document, lines)));
  }
  document.contents = document.createNode({ version: 1, modules });
  const header = schema === undefined ? "" : `# yaml-language-server: $schema=${schema}\n`;
  return header + document.toString({ lineWidth: 0 }).replace(/\[ (.*?) \](?=[, \n])/g, tightened);
}

/** Lists read better as `[a, b]`. One that holds quotes is left alone: the brackets may be part of a name. */
function tightened(list: string, items: string): string {
  return /^[\w$.+*, -]+$/.test(items) ? `[${items}]` : list;
}

function entryOf(document: Document, lines: readonly Line[]): YAMLMap {
  const pairsIn = (section: Line["section"]): Pair[] =>
    lines
      .filter((line) => line.section === section)
      .map(({ key, value, comment }) => {
        const node: YamlNode = document.createNode(value, { flow: true });
        if (comment) node.comment = asComment(comment);
        if (!isScalar(node)) Object.assign(node, { flow: true });
        return new Pair(keyOf(key), node);
      });
  const entry = new YAMLMap();
  // Lists of channels read best after the channels.
  const [lists, plain] = [true, false].map((isList) =>
    pairsIn(undefined).filter(({ value }) => isSeq(value) === isList),
  );
  entry.items.push(...plain);
  for (const section of SECTIONS) {
    const map = Object.assign(new YAMLMap(), { items: pairsIn(section) });
    if (map.items.length > 0) entry.items.push(new Pair(section, map));
  }
  entry.items.push(...lists);
  return entry;
}

/** Editors that read YAML 1.1 take `on` and `no` for booleans, and `<<` merges maps. */
function keyOf(name: string): Scalar {
  const key = new Scalar(name);
  if (!/^[A-Za-z_][\w$.]*$/.test(name) || /^(on|off|yes|no)$/i.test(name)) key.type = Scalar.QUOTE_SINGLE;
  return key;
}

function asComment(text: string): string {
  return ` ${text.replace(UNPRINTABLE, "\uFFFD")}`;
}
