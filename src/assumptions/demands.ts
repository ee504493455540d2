// What a child's contract and assertions demand of its inputs. The parent answers for each, unless it only wires those
// inputs to ports of its own: then the demand is the parent's, and its users answer for it.
import { bindContract, controlsOf, payloadsOf } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Channel, PortBits, Term } from "../contract/model.js";
import { isInput, portBitsIn, touches } from "../contract/port-bits.js";
import type { Boundary } from "../events/boundary.js";
import { partsIn } from "../netlist/logic.js";
import { isBlackBox, type Instance, type Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { onceFor } from "../util/once.js";
import type { Assumption } from "./assumption.js";
import { written } from "./conditions.js";
import { isInReset } from "./flushes.js";
import { inputAssertionsOf } from "./input-assertions.js";

export interface Demand {
  kind: "assume" | "legal" | "assertion";
  /** Over the signals of the module that states it. */
  term: Term;
  /** It counts only while this is high. */
  valid?: Term;
  /** The instances from the module that must meet it down to the one that states it. */
  path: Instance[];
  /** The inputs of the module that must meet it on which it depends, if wires alone lead to them. */
  inputs?: PortBits[];
}

/** Those of a module's children, and those that the children hand on. */
export function demandsOn(module: Module, book: ContractBook): Demand[] {
  return known(book)(module).below;
}

const known = onceFor((book: ContractBook) =>
  onceFor((module: Module): { below: Demand[]; onUsers(): Demand[] } => {
    const below = module.instances.flatMap((instance) =>
      known(book)(instance.module)
        .onUsers()
        .map((demand) => ({
          ...demand,
          path: [instance, ...demand.path],
          inputs: handedOn(demand, instance, module, book),
        })),
    );
    let onUsers: Demand[] | undefined;
    return { below, onUsers: () => (onUsers ??= [...statedBy(module, book), ...below.filter(({ inputs }) => inputs)]) };
  }),
);

/** A built-in contract's conditions are limits of its model, and no fault of the user's. */
function statedBy(module: Module, book: ContractBook): Demand[] {
  if (!book.own.modules.has(module.name) && module.assertions().length === 0) return [];
  const contract = bindContract(module, book, { alsoIfEmpty: true });
  if (contract.problems.some(({ isLocal }) => !isLocal)) return [];
  const demand = (kind: Demand["kind"], term: Term, valid?: Term): Demand[] => {
    const named = [term, valid].flatMap((each) => (each ? portBitsIn(each.node) : []));
    const inputs = named.filter((bits) => isInput(bits) && !touches(bits, [...contract.clocks, ...contract.resets]));
    return inputs.length > 0 ? [{ kind, term, valid, path: [], inputs }] : [];
  };
  return [
    ...contract.assumptions.flatMap((term) => (term.source === "contract" ? demand("assume", term) : [])),
    ...contract.channels.flatMap(({ isOutgoing, legal, valid }) =>
      legal.flatMap((term) => (term.source === "contract" && !isOutgoing ? demand("legal", term, valid) : [])),
    ),
    ...(isBlackBox(module) ? [] : inputAssertionsOf(module, contract).flatMap((term) => demand("assertion", term))),
  ];
}

/**
 * Not if the parent has told its users what they may do with those ports. A contract has to repeat the demand, as a
 * component does in Filament, and a handshake allows a valid at any time, unless it is the child's own that is passed on.
 */
function handedOn(
  { inputs = [] }: Demand,
  instance: Instance,
  parent: Module,
  book: ContractBook,
): PortBits[] | undefined {
  const sources = inputs.map(({ port, offset, width }) => {
    const connected = instance.inputs.get(port);
    return connected && wiredFrom(connected, offset, width);
  });
  if (sources.includes(undefined)) return undefined;
  const ports = (sources as PortBits[][]).flat();
  if (ports.length === 0) return undefined;
  const [own, child] = [parent, instance.module].map((module) => describedIn(book)(module));
  const isTold = (sources as PortBits[][]).some((wired, at) =>
    wired.some(
      (bits) => touches(bits, own.written) || (touches(bits, own.handshakes) && !touches(inputs[at], child.handshakes)),
    ),
  );
  return isTold ? undefined : ports;
}

/** The bits that a module's contract file describes, and those of all its channels that have a ready. */
const describedIn = onceFor((book: ContractBook) =>
  onceFor((module: Module): Record<"written" | "handshakes", PortBits[]> => {
    const contract = bindContract(module, book);
    const bitsOf = (channels: Channel[]): PortBits[] => {
      const timing = { ...contract, events: [], windows: [], channels };
      return [...controlsOf(timing), ...payloadsOf(timing)];
    };
    const recognised = bitsOf(contract.channels.filter(({ origin }) => origin.kind !== "contract"));
    const described = contract.isWritten ? [...contract.free, ...payloadsOf(contract)] : [];
    return {
      written: described.filter((bits) => !touches(bits, recognised)),
      handshakes: bitsOf(contract.channels.filter(({ ready }) => ready)),
    };
  }),
);

const MOST_WIRES = 64;

/** The inputs that some bits are wired to, inverted or not. Undefined if there is logic on the way. */
function wiredFrom(node: Node, offset: number, width: number, depth = 0): PortBits[] | undefined {
  const follow = (arg: Node, at: number, size: number): PortBits[] | undefined => wiredFrom(arg, at, size, depth + 1);
  const all = (parts: (PortBits[] | undefined)[]): PortBits[] | undefined =>
    parts.includes(undefined) ? undefined : (parts as PortBits[][]).flat();
  if (depth > MOST_WIRES) return undefined;
  switch (node.op) {
    case "const":
      return [];
    case "write":
    case "not":
    case "slice":
      return follow(node.args[0], node.offset + offset, width);
    case "concat":
      return all(partsIn(node.args, offset, width, follow));
    case "wire": {
      const bits = { port: node.ref, offset, width };
      if (node.ref.direction && isInput(bits)) return [bits];
      const parts = node.ref.drivers.flatMap(({ offset: start, value }) => {
        const [from, to] = [Math.max(offset, start), Math.min(offset + width, start + value.width)];
        return from < to ? [follow(value, from - start, to - from)] : [];
      });
      return parts.length > 0 ? all(parts) : undefined;
    }
    default:
      return undefined;
  }
}

/** When a demand counts at the child's ports, and when it is met there. */
export function meeting({ term, valid }: Demand, child: Boundary): { counts: Node; holds: Node } {
  const { logic } = child;
  const counts = logic.all(
    child.timeAround(term.node).tick,
    logic.not(isInReset(child)),
    ...(valid ? [child.linked(valid)] : []),
  );
  return { counts, holds: logic.or(logic.not(counts), child.linked(term)) };
}

/** The demands that a module hands on to its users, as its own assumptions. */
export function assumptionsHandedOn(
  top: Boundary,
  book: ContractBook,
  boundaryAt: (site: Site) => Boundary,
): Assumption[] {
  return demandsOn(top.site.module, book).flatMap((demand) => {
    const { kind, term, inputs, path } = demand;
    if (!inputs) return [];
    const statement = written(kind, term, ` in \`${path.map(({ name }) => name).join(".")}\``);
    return {
      ...statement,
      subject: inputs[0].port.name,
      holds: meeting(demand, boundaryAt(top.site.along(path))).holds,
    };
  });
}
