// Contract files as they are written; `contracts/schemas/contract.schema.json` describes each key.
import { InputError } from "../source/input-error.js";
import type { DataPath } from "../source/schema-problems.js";
import { placeOf, type SourceFile, type Span } from "../source/source-file.js";
import { loadYaml, type YamlDocument } from "../source/yaml-document.js";

export type ParameterValues = Record<string, number | string | boolean>;
/** A number, or a constant expression over the module's parameters. */
export type Count = number | string;
export type ReadyDependence = "never" | "earlier" | "any";

/** Only a protocol may mark a condition as a simplification. */
export type ConditionEntry = string | { condition: string; simplification: string };

export interface ChannelEntry {
  valid?: string;
  ready?: string;
  data?: string[];
  strobes?: Record<string, string>;
  legal?: ConditionEntry[];
  protocol?: string;
  prefix?: string;
  hold?: boolean;
  cancel?: string;
  dependsOnReady?: ReadyDependence;
  readyNeedsValid?: boolean;
  readyAnswers?: boolean;
  readyLatency?: Count;
  answers?: string | string[];
  mayAnswer?: string;
  latency?: Count | { min?: Count; max?: Count };
  outstanding?: Count;
  maxWait?: Count;
  capacity?: Count;
  clock?: string;
  id?: string;
  inOrder?: boolean;
  len?: string;
  last?: string;
  burstOf?: string;
  unconfirmed?: boolean;
}

/** The keys that modules and protocols share. */
export interface TimingEntry {
  events?: Record<string, { when?: string; delay?: Count; clock?: string; reads?: string[] }>;
  channels?: Record<string, ChannelEntry>;
  ports?: Record<string, string | [string, string]>;
  assume?: ConditionEntry[];
  defaults?: Record<string, number | string>;
}

export interface ModuleEntry extends TimingEntry {
  params?: ParameterValues | ParameterValues[];
  outputs?: string[];
  cases?: ({ if: string } & Pick<TimingEntry, "events" | "channels" | "ports">)[];
  clock?: string;
  reset?: string;
  stateful?: boolean;
  instances?: Record<string, { latency?: Count }>;
  /** One list of channels, or several. */
  together?: (string | string[])[];
  fair?: (string | string[])[];
  memories?: Record<string, { ports?: Count; banks?: Count | Count[] }>;
  machines?: Record<string, { final?: (string | number)[]; transient?: (string | number)[] }>;
}

export interface ProtocolEntry extends TimingEntry {
  title?: string;
  standard?: boolean;
  requester: string[];
  responder?: string[];
  recognise?: string[][];
  prefixes?: string[];
  unless?: string[];
  optionalFields?: string[];
}

/** The path starts inside one entry. */
export type SpanOf = (path: DataPath, part?: "key" | "value") => Span;

/** One named part of a contract file. */
export interface Section<Entry> {
  name: string;
  entry: Entry;
  spanOf: SpanOf;
  /** It comes with hdltiming, so its lines are no place for a finding. */
  isShipped: boolean;
}

export type Sidecar = Section<ModuleEntry>;
export type Protocol = Section<ProtocolEntry>;

export interface ContractFile {
  modules?: Record<string, ModuleEntry>;
  protocols?: Record<string, ProtocolEntry>;
}

export class Sections {
  readonly modules = new Map<string, Sidecar>();
  readonly protocols = new Map<string, Protocol>();

  /** Throws an `InputError` for a file that does not load. */
  load(file: SourceFile): void {
    this.add(loadYaml<ContractFile>(file, "contract"), false);
  }

  add(document: YamlDocument<ContractFile>, isShipped: boolean): void {
    const take = <Entry>(
      key: keyof ContractFile,
      entries: Record<string, Entry>,
      into: Map<string, Section<Entry>>,
    ): void => {
      for (const [name, entry] of Object.entries(entries)) {
        const spanOf: SpanOf = (path, part) => document.spanOf([key, name, ...path], part);
        const earlier = into.get(name)?.spanOf([], "key");
        if (earlier)
          throw new InputError(
            `\`${name}\` is already described at ${placeOf(earlier)}.`,
            "merge the two entries.",
            spanOf([], "key"),
          );
        into.set(name, { name, entry, spanOf, isShipped });
      }
    };
    take("modules", document.value.modules ?? {}, this.modules);
    take("protocols", document.value.protocols ?? {}, this.protocols);
  }
}

export function listOf<Item>(value: Item | Item[] | undefined): Item[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

export function textOf(entry: ConditionEntry): string {
  return typeof entry === "string" ? entry : entry.condition;
}

export function expressionOf(value: ParameterValues[string]): string {
  return String(typeof value === "boolean" ? Number(value) : value);
}
