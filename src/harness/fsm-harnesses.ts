// A module's state machines, and the two circuits on which they are judged. Each is built on first use.
import { Exemptions } from "../assumptions/ledger.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Contract, Origin } from "../contract/model.js";
import type { Machine, State } from "../netlist/machine.js";
import type { Module } from "../netlist/module.js";
import { Harness } from "./harness.js";
import { once } from "../util/once.js";
import { OpenCircuit } from "./open-circuit.js";

export interface CheckedMachine {
  machine: Machine;
  origin: Origin;
  final: State[];
  transient: State[];
}

export class FsmHarnesses {
  readonly exemptions = new Exemptions();

  constructor(
    readonly module: Module,
    private readonly book: ContractBook,
    private readonly contract: () => Contract,
    /** Whether the machines that no contract lists are checked too. */
    private readonly takesUnlisted = true,
  ) {}

  readonly machines = once((): CheckedMachine[] => {
    const { module } = this;
    const listed = this.book.sidecarOf(module.name)?.entry.machines ? this.contract().machines : [];
    // A contract may name a copy of the register.
    const isListed = ({ transitions }: Machine): boolean =>
      listed.some(({ machine }) => machine.transitions[0]?.span === transitions[0].span);
    const unlisted = this.takesUnlisted ? (module.machines?.recognised() ?? []).filter((each) => !isListed(each)) : [];
    return [
      ...listed.map(({ span, ...rest }): CheckedMachine => ({
        ...rest,
        origin: { kind: "contract", title: "the contract", span },
      })),
      ...unlisted.map((machine): CheckedMachine => {
        const origin: Origin = { kind: "guess", title: "its use as a state register", span: machine.span };
        return { machine, origin, final: [], transient: [] };
      }),
    ];
  });

  /** What cannot happen here cannot happen in any environment. */
  readonly open = once(() => new OpenCircuit(this.module, this.contract(), this.book));

  /** What happens here can happen: the other sides keep their contracts, and the inputs that nothing describes change. */
  readonly constrained = once(() => new Harness(this.module, this.contract(), this.book, { hasFreeSideInputs: true }));
}
