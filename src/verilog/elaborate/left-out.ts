// The branches of a definition that hold hardware, and that one elaboration does not take.
import type { LeftOutBranch } from "../../netlist/module.js";
import { once } from "../../util/once.js";
import type { Definition, GenerateBlock, Item } from "../syntax/ast.js";
import { onOneLine } from "../syntax/spelling.js";
import type { EnteredBlock } from "./generate.js";
import { holdsHardware, variablesIn } from "./hardware-in.js";
import { namesIn, type Syntax } from "./walk.js";

interface Candidate {
  branch: LeftOutBranch;
  /** Of a generate construct. */
  block?: GenerateBlock;
  hasHardware: () => boolean;
}

const candidates = new WeakMap<Definition, Candidate[]>();

export function leftOutOf(definition: Definition, entered: readonly EnteredBlock[]): LeftOutBranch[] {
  let all = candidates.get(definition);
  if (!all) {
    const used = once(() => namesIn(definition.items));
    all = [...conditionalBranches(definition, used), ...definition.items.flatMap((item) => armsIn(item, used))];
    candidates.set(definition, all);
  }
  const taken = new Set<GenerateBlock | undefined>(entered.map(({ block }) => block));
  return all.filter(({ block, hasHardware }) => !taken.has(block) && hasHardware()).map(({ branch }) => branch);
}

function conditionalBranches({ excluded = [] }: Definition, used: () => Set<string>): Candidate[] {
  const bodies = excluded.map(({ body }) => body());
  // A helper of the assertions may be declared in one branch and driven in another.
  const helpers = new Set(
    bodies.flatMap((body) => body?.flatMap(declaredBy) ?? []).filter((name) => !used().has(name)),
  );
  return excluded.map(({ span, condition }, at) => {
    const body = bodies[at];
    const own = variablesIn(body);
    const isHardware =
      !body ||
      body.flatMap(declaredBy).some((name) => used().has(name)) ||
      holdsHardware(body, (name) => own.has(name) || helpers.has(name));
    return { branch: { kind: "ifdef", condition, span }, hasHardware: () => isHardware };
  });
}

function declaredBy(syntax: Syntax): string[] {
  if (syntax.kind === "variables") return syntax.declarators.map(({ name }) => name);
  if (syntax.kind === "subroutine") return [syntax.name];
  return syntax.kind === "parameter" || syntax.kind === "typedef" ? [syntax.declarator.name] : [];
}

function armsIn(item: Item, used: () => Set<string>): Candidate[] {
  const arm = (block: GenerateBlock, condition: string, { span }: Pick<Item, "span"> = block): Candidate[] => {
    const inner = block.items.flatMap((each) => armsIn(each, used));
    // The links of an `else if` chain are arms of one construct.
    const { kind } = block.items.at(0) ?? block;
    if (item.kind !== "generateFor" && block.bare && (kind === "generateIf" || kind === "generateCase")) return inner;
    const hasHardware = once((): boolean => {
      // Other code can reach into a block through its label.
      const own = block.label !== undefined && used().has(block.label) ? new Set() : variablesIn(block);
      return holdsHardware(block.items, (name) => own.has(name));
    });
    const branch: LeftOutBranch = { kind: "generate", condition, span: { ...span, end: block.span.end } };
    return [{ branch, block, hasHardware }, ...inner];
  };
  switch (item.kind) {
    case "generate":
      return item.items.flatMap((each) => armsIn(each, used));
    case "generateIf": {
      const written = onOneLine(item.condition.span);
      // All that a macro expands to has the place of its call.
      const condition = item.condition.span.start === item.span.start ? written : `if (${written})`;
      return [
        ...arm(item.then, condition, item),
        ...(item.otherwise ? arm(item.otherwise, `else of ${condition}`) : []),
      ];
    }
    case "generateCase":
      return item.arms.flatMap((each) => {
        const labels = each.labels.map(({ span }) => onOneLine(span)).join(", ");
        return arm(each.body, `${labels || "default"} of case (${onOneLine(item.selector.span)})`, each);
      });
    case "generateFor":
      return arm(
        item.body,
        onOneLine({ ...item.span, end: item.body.span.start }) || onOneLine(item.condition.span),
        item,
      );
    default:
      return [];
  }
}
