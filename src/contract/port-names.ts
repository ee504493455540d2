// Takes ports apart into named pins, and their names into words.
import { indicesOf, lengthOf, offsetOf, type DataType } from "../netlist/data-type.js";
import { Logic } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import { naming, perNaming } from "./conventions.js";
import type { PortBits, Term } from "./model.js";
import { isInput } from "./port-bits.js";

/** A port, or a field of a struct port. */
export interface Pin extends Term, PortBits {
  words: string[];
  /** The words run together. */
  spelling: string;
  isInput: boolean;
}

const logic = new Logic(false);
/** More elements than this are a table, not a row of channels. */
const MOST_LANES = 256;

/** Each variant and instance of a module has the same names again. */
const knownWords = perNaming(() => new Map<string, readonly string[]>());

export function wordsOf(name: string): string[] {
  let words = knownWords().get(name);
  if (!words) knownWords().set(name, (words = splitIntoWords(name)));
  return [...words];
}

function splitIntoWords(name: string): string[] {
  const { fusedPrefixes, fusedWords } = naming();
  const words = name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  return words.flatMap((word) => {
    const numbered = /^([a-z]+)(\d+)$/.exec(word);
    const [stem, number] = numbered ? [numbered[1], [numbered[2]]] : [word, []];
    const ending = fusedWords.find((fused) => stem.endsWith(fused));
    const prefix = stem.slice(0, stem.length - (ending?.length ?? 0));
    if (ending && prefix === "") return [ending, ...number];
    return ending && fusedPrefixes.includes(prefix) ? [prefix, ending, ...number] : [word];
  });
}

/** The words of a name, less the one that gives its direction. */
export function undirected(name: string): string[] {
  const { directionPrefixes, directionSuffixes } = naming();
  const words = wordsOf(name);
  if (words.length < 2) return words;
  if (directionSuffixes.includes(words[words.length - 1])) return words.slice(0, -1);
  return directionPrefixes.includes(words[0]) ? words.slice(1) : words;
}

export function pinsOf(ports: readonly Signal[]): Pin[] {
  const { structRoles } = naming();
  return ports.flatMap((port) => {
    const words = port.name.split(".").flatMap(undirected);
    if (!hasHandshake(port.type)) return [pinOf(port, port.name, words, 0, port.type)];
    const role = words.findLastIndex((word) => structRoles.includes(word));
    return fieldsOf(
      port,
      port.name,
      words.filter((_, at) => at !== role),
      0,
      port.type,
    );
  });
}

/** The fields of a struct that is one pin, each with the words of its own name. */
export function leavesOf(pin: Pin): Pin[] {
  const { port, name, offset, type } = pin;
  if (type.kind !== "struct") return [];
  return type.fields.flatMap((field) => {
    const leaf = pinOf(port, `${name}.${field.name}`, undirected(field.name), offset + field.offset, field.type);
    return field.type.kind === "struct" ? leavesOf(leaf) : [leaf];
  });
}

/** One of the equal parts of a pin that serves `count` channels side by side, or nothing if it does not look so. */
export function laneOf(pin: Pin, lane: number, count: number, isSure: boolean): Pin | undefined {
  const { type, port, words } = pin;
  if (count === 1) return pin;
  if (type.kind !== "array" || type.width % count !== 0) return undefined;
  const width = type.width / count;
  const offset = lane * width;
  if (lengthOf(type) === count) {
    const index = indicesOf(type)[count - 1 - lane];
    return pinOf(port, `${pin.name}[${index}]`, words, pin.offset + offset, type.element);
  }
  if (!isSure && !type.factors?.includes(count)) return undefined;
  const part: DataType = { ...type, left: width / type.element.width - 1, right: 0, width };
  return pinOf(port, `${pin.name}[${offset + width - 1}:${offset}]`, words, pin.offset + offset, part);
}

/** The words around a protocol's own names, which all ports of one bus share. */
export interface Affixes {
  before: string[];
  after: string[];
}

export function squash(words: readonly string[]): string {
  return words.join("");
}

/** The words before and after a run of whole words that spells `name`, unless the next word inverts it. */
export function affixesAround(name: string, { words, spelling }: Pin): Affixes | undefined {
  if (!spelling.includes(name)) return undefined;
  for (let start = words.length - 1; start >= 0; start--) {
    for (let end = start + 1; end <= words.length; end++) {
      const after = words.slice(end);
      if (squash(words.slice(start, end)) === name && !naming().invertingWords.includes(after[0]))
        return { before: words.slice(0, start), after };
    }
  }
  return undefined;
}

/** A struct is taken apart only if it carries handshakes; otherwise it is one payload. */
function hasHandshake(type: DataType): boolean {
  if (type.kind === "array") return lengthOf(type) <= MOST_LANES && hasHandshake(type.element);
  if (type.kind !== "struct") return false;
  const { handshakeWords, handshakeFields } = naming();
  const isHandshake = (name: string): boolean => handshakeWords.includes(undirected(name).at(-1) ?? "");
  const names = type.fields.map((field) => field.name);
  if (handshakeFields.some((fields) => fields.every((field) => names.includes(field)))) return true;
  return type.fields.some((field) => (field.type.width === 1 && isHandshake(field.name)) || hasHandshake(field.type));
}

function fieldsOf(port: Signal, name: string, words: string[], offset: number, type: DataType): Pin[] {
  if (type.kind === "struct")
    return type.fields.flatMap((field) =>
      fieldsOf(port, `${name}.${field.name}`, [...words, ...undirected(field.name)], offset + field.offset, field.type),
    );
  if (type.kind !== "array" || !hasHandshake(type)) return [pinOf(port, name, words, offset, type)];
  return indicesOf(type)
    .sort((a, b) => a - b)
    .flatMap((index) =>
      fieldsOf(port, `${name}[${index}]`, [...words, String(index)], offset + offsetOf(type, index), type.element),
    );
}

function pinOf(port: Signal, name: string, words: string[], offset: number, type: DataType): Pin {
  const { width } = type;
  return {
    port,
    offset,
    width,
    name,
    words,
    spelling: squash(words),
    type,
    span: port.span,
    node: logic.slice(port.node, offset, width),
    isInput: isInput({ port, offset, width }),
  };
}

export function isNamedError(name: string): boolean {
  return wordsOf(name).some((word) => naming().errorWords.includes(word));
}
