// The harness counts and remembers only so many requests. A proof that meets such a limit holds at a reduced size.
import { REMEMBERED } from "../environment/bursts.js";
import type { Constraint } from "../environment/constraints.js";
import type { Harness } from "../harness/harness.js";
import { sequentialCone } from "../netlist/cone.js";
import type { Node } from "../netlist/node.js";
import { onceEach } from "../util/once.js";
import { isChoice } from "./bearing.js";
import type { Property } from "./property.js";

export class Caps {
  private readonly binds: (cap: Constraint) => boolean;
  private readonly choicesOf = onceEach((holds: Node): Node[] =>
    [...sequentialCone([holds])].filter((node) => isChoice(node) && !this.harness.ledger.isTied(node)),
  );

  constructor(
    private readonly harness: Harness,
    isUnreachable: (condition: Node) => boolean,
  ) {
    this.binds = onceEach(({ holds }: Constraint) => !isUnreachable(harness.logic.not(holds)));
  }

  /** Those that a search starts with. Another is added only if a counterexample exceeds it. */
  near(root: Node, { channel }: Pick<Property, "channel">): Constraint[] {
    const caps = this.harness.caps();
    const cone = caps.length > 0 ? sequentialCone([root]) : new Set<Node>();
    return caps.filter(
      ({ cap, holds }) =>
        cap?.pairing.response === channel || this.choicesOf(holds).every((choice) => cone.has(choice)),
    );
  }

  /** What was shrunk for a verdict on `roots` under `used`, if anything was. */
  reductionOf(roots: readonly Node[], used: readonly Constraint[]): string | undefined {
    const { harness } = this;
    if (harness.caps().length === 0 && harness.environments.every(({ burstLengths }) => burstLengths.size === 0))
      return undefined;
    const cone = sequentialCone(roots);
    const met = harness.caps().filter((each) => used.includes(each) || cone.has(each.cap?.pairing.waiting() as Node));
    const tightest = met.filter(
      ({ cap }) =>
        !met.some(({ cap: other }) => other?.pairing === cap?.pairing && Number(other?.most) < Number(cap?.most)),
    );
    const waiting = tightest
      .filter(this.binds)
      .map(({ subject, cap }) => `at most ${cap?.most} requests on \`${subject}\` wait for a response`);
    const bursts = harness.environments
      .flatMap(({ burstLengths }) => [...burstLengths])
      .filter(([length]) => cone.has(length))
      .map(([, { channel }]) => `the bursts on \`${channel.name}\` go round ${REMEMBERED} arbitrary lengths`);
    return [...new Set([...waiting, ...bursts])].join("; ") || undefined;
  }
}
