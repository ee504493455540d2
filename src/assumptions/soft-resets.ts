// Like the reset port, a reset that software controls is released for good.
import { isNamedActiveLow } from "../contract/clocking.js";
import { naming } from "../contract/conventions.js";
import type { Boundary } from "../events/boundary.js";
import type { Node } from "../netlist/node.js";
import { guess, type Assumption } from "./assumption.js";

export function softResetsStayReleased({
  site: top,
  linker,
  logic,
  steps,
}: Boundary): (Assumption & { holds: Node })[] {
  const pattern = new RegExp(naming().softReset, "i");
  return [...top.all()].flatMap((site) =>
    site.module.flops
      .filter(({ signal }) => signal.type.width === 1 && pattern.test(signal.name))
      .map(({ signal }) => {
        const level = linker.link(site, signal.node);
        const isReleased = isNamedActiveLow(signal) ? level : logic.not(level);
        const text = `the software reset \`${site.qualify(signal.name)}\` stays released once it is`;
        return {
          ...guess("soft-reset", signal.name, text, signal.span),
          holds: logic.or(isReleased, logic.not(steps.ever(isReleased))),
        };
      }),
  );
}
