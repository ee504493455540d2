// All that is written down: the repository's contracts and protocols, and behind them those that ship with hdltiming.
import { SourceFile } from "../source/source-file.js";
import type { BlackBox } from "../verilog/elaborate/black-boxes.js";
import { naming } from "./conventions.js";
import { expressionOf, listOf, Sections, type ContractFile, type Protocol, type Sidecar } from "./document.js";
import { readShipped } from "./shipped.js";

const shipped = new Sections();
const loaded = new Set<string>();

/** Shipped files are checked against the schema by the tests, not on each run. */
function loadShipped(folder: string, name: string): void {
  const path = `${folder}/${name}.yaml`;
  if (loaded.has(path)) return;
  loaded.add(path);
  const span = { file: new SourceFile(`hdltiming/contracts/${path}`, ""), start: 0, end: 0 };
  shipped.add({ value: readShipped(path) as ContractFile, spanOf: () => span }, true);
}

export class ContractBook {
  readonly own = new Sections();
  /** For a module without source, the ports that any of its instances names. One instance may leave some out. */
  readonly portsInUse = new Map<string, () => string[]>();

  constructor(files: readonly SourceFile[]) {
    for (const file of files) this.own.load(file);
  }

  /** A copy that has one more file. */
  including(file: SourceFile): ContractBook {
    const book = new ContractBook([]);
    for (const [name, sidecar] of this.own.modules) book.own.modules.set(name, sidecar);
    for (const [name, protocol] of this.own.protocols) book.own.protocols.set(name, protocol);
    book.own.load(file);
    return book;
  }

  /** In the order in which they may claim ports. */
  protocols(): Protocol[] {
    for (const name of naming().protocols) loadShipped("protocols", name);
    return [
      ...this.own.protocols.values(),
      ...[...shipped.protocols.values()].filter(({ name }) => !this.own.protocols.has(name)),
    ];
  }

  sidecarOf(module: string, isBlackBox = false): Sidecar | undefined {
    const own = this.own.modules.get(module);
    if (own || !isBlackBox) return own;
    for (const [pattern, file] of Object.entries(naming().vendors))
      if (new RegExp(pattern).test(module)) loadShipped("vendor", file);
    return shipped.modules.get(module);
  }

  readonly blackBox = (module: string): BlackBox | undefined => {
    const sidecar = this.sidecarOf(module, true);
    if (!sidecar?.entry.outputs) return undefined;
    const { outputs, params } = sidecar.entry;
    const parameters = Object.entries(listOf(params).at(0) ?? {}).map(([name, value]): [string, string] => [
      name,
      expressionOf(value),
    ]);
    const conditions = [
      ...Object.values(sidecar.entry.channels ?? {}).flatMap(({ valid, ready }) => [valid, ready]),
      ...Object.values(sidecar.entry.events ?? {}).map(({ when }) => when),
    ].map((text) => text?.replace(/^[!~]/, ""));
    const controls = sidecar.isShipped ? [] : outputs.filter((name) => conditions.includes(name));
    return { span: sidecar.spanOf([], "key"), outputs, controls, parameters: Object.fromEntries(parameters) };
  };
}
