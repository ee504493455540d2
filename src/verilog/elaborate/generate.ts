// Unfolds generate constructs into plain items, each with the scope that it stands in.
import { INT } from "../../netlist/data-type.js";
import { isZero } from "../../netlist/logic.js";
import type { Gap } from "../../netlist/module.js";
import type { Span } from "../../source/source-file.js";
import type { Expr, GenerateBlock, Item } from "../syntax/ast.js";
import { armMatcher } from "./cases.js";
import { constantContext } from "./execution.js";
import { evaluate, integer } from "./expressions.js";
import type { Idle } from "./idle-code.js";
import { logic, requireConstant, truthOf } from "./operand.js";
import type { Entity, Scope } from "./scope.js";
import { attempt } from "./unmodelled.js";

/** A generate block that the parameters take. */
export interface EnteredBlock {
  block: GenerateBlock;
  scope: Scope;
  /** Of a loop. */
  index?: number;
}

export interface Unfolding {
  /** Throws once the module has had too many turns of its generate loops. */
  countTurn(span: Span): void;
  /** Must declare the block's items. */
  enter(entered: EnteredBlock): void;
  visit(item: Item, scope: Scope): void;
  skip(idle: Idle): void;
  abandon(item: Item, scope: Scope, gap: Gap): void;
}

/** The items must have been declared in `scope`. */
export function unfold(items: readonly Item[], scope: Scope, into: Unfolding): void {
  let constructs = 0;
  for (const item of items) {
    if (!item.kind.startsWith("generate")) into.visit(item, scope);
    else {
      const unnamed = `genblk${++constructs}`;
      attempt(
        () => unfoldConstruct(item, scope, unnamed, into),
        (gap) => into.abandon(item, scope, gap),
      );
    }
  }
}

function unfoldConstruct(item: Item, scope: Scope, unnamed: string, into: Unfolding, passed: Idle["arms"] = []): void {
  const context = constantContext(scope);
  const enter = (block: GenerateBlock | undefined): void => {
    if (!block) return;
    const [only] = block.items;
    if (block.bare && only?.kind === "generateCase") return unfoldConstruct(only, scope, unnamed, into);
    const name = block.label ?? unnamed;
    const inner = scope.nested(`${scope.prefix}${name}.`);
    scope.define(name, () => ({ kind: "block", scope: inner }));
    into.enter({ block, scope: inner });
    unfold(block.items, inner, into);
  };
  if (item.kind === "generate") enter(item);
  const choose = (condition: Expr, arms: (GenerateBlock | undefined)[], chosen: GenerateBlock | undefined): void => {
    const isChain = chosen?.bare && chosen.items[0]?.kind === "generateIf";
    // In a chain of `else if`, the last link tells whether any arm is taken.
    const others = [...passed, ...arms.filter((arm) => arm !== chosen)];
    if (isChain) return unfoldConstruct(chosen.items[0], scope, unnamed, into, others);
    into.skip({ arms: others, condition: chosen ? undefined : condition });
    enter(chosen);
  };
  if (item.kind === "generateIf") {
    const { condition, then, otherwise } = item;
    const holds = requireConstant(truthOf(evaluate(condition, context)), condition.span);
    choose(condition, [then, otherwise], holds ? then : otherwise);
  }
  if (item.kind === "generateCase") {
    const matcher = armMatcher(
      "case",
      item.selector,
      item.arms.flatMap((arm) => arm.labels),
      context,
    );
    const chosen = item.arms.find((arm) => requireConstant(matcher.holds(arm.labels), arm.span));
    const bodies = item.arms.map((arm) => arm.body);
    choose(item.selector, bodies, (chosen ?? item.arms.find((arm) => arm.labels.length === 0))?.body);
  }
  if (item.kind === "generateFor") unfoldLoop(item, scope, item.body.label ?? unnamed, into);
}

function unfoldLoop(loop: Extract<Item, { kind: "generateFor" }>, scope: Scope, name: string, into: Unfolding): void {
  const turns = new Map<number, Scope>();
  for (let index = integer(loop.start, constantContext(scope)) | 0; ;) {
    into.countTurn(loop.span);
    const inner = scope.nested(`${scope.prefix}${name}[${index}].`);
    const genvar: Entity = { kind: "constant", value: { node: logic.constant(32, index), type: INT } };
    inner.define(loop.genvar, () => genvar);
    const context = constantContext(inner);
    const goesOn = truthOf(evaluate(loop.condition, context));
    requireConstant(goesOn, loop.condition.span);
    if (isZero(goesOn)) break;
    turns.set(index, inner);
    index = integer(loop.next, context) | 0;
  }
  if (turns.size === 0) into.skip({ arms: [loop.body], condition: loop.condition });
  const elements = new Map(
    [...turns].map(([index, inner]): [number, Entity] => [index, { kind: "block", scope: inner }]),
  );
  scope.define(name, () => ({ kind: "list", elements }));
  for (const [index, inner] of turns) into.enter({ block: loop.body, scope: inner, index });
  for (const inner of turns.values()) unfold(loop.body.items, inner, into);
}
