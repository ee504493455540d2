import type { PortScope } from "../../src/harness/harness.js";
import type { OmittedInput } from "../../src/harness/omitted-inputs.js";
import { culpritOf, nameOf } from "../culprits.js";
import { latestBefore } from "../history.js";
import type { Check, Diagnosis, Evidence } from "../rule.js";
import { startOf } from "../triggers.js";

/** That an input which a child's contract omits keeps its value from a start until the result has read it. */
export function heldForResult({ logic }: PortScope, { port, occurrences, result, lastRead }: OmittedInput): Check {
  const { boundary, event, time } = occurrences;
  const { site, linker } = boundary;
  const subject = site.qualify(port.name);
  const value = linker.link(site, port.node);
  const isPending = time.within(occurrences.occurs(), 1, lastRead + 1);
  const bad = logic.all(time.tick, isPending, logic.differ(value, time.previous(value)));
  const describe = (evidence: Evidence): Diagnosis => {
    const { last, blame } = evidence;
    const start = latestBefore(occurrences.occurs(), evidence);
    const driver = culpritOf(blame.change(site, port.node, last));
    return {
      level: "warning",
      subject,
      at: site.above?.instance.span ?? port.span,
      label: `\`${port.name}\` changes while a result is in flight`,
      message: `\`${subject}\` changes in cycle ${last}, after the \`${event.name}\` of cycle ${start} and before its result \`${result}\` has read it. \`${site.module.name}\` is proved only if it never changes.`,
      help: `hold \`${port.name}\` until the result is out, or give it a window in the contract of \`${site.module.name}\`.`,
      related: [
        { span: event.origin.span, message: `this contract does not mention \`${port.name}\`` },
        ...(driver ? [{ span: driver.span, message: `\`${nameOf(driver)}\`, which drives it, is assigned here` }] : []),
      ],
      window: { from: start, label: "must stay stable" },
      waves: [
        { name: event.when?.name ?? event.name, node: occurrences.occurs() },
        { name: subject, node: value },
      ],
    };
  };
  return { subject, origin: event.origin, faults: [{ bad: () => bad, describe }], trigger: startOf(occurrences) };
}
