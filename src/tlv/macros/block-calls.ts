// Calls of `\TLV` macros: `m4+name(…)`.
import type { Span } from "../../source/source-file.js";
import type { Call } from "./call.js";

import type { BlockMacro } from "./definitions.js";
import type { Processor } from "./processor.js";
import { substituteNamed } from "./substitution.js";
import { indentationOf, LEVEL, reindent } from "./syntax.js";
import { Text } from "./text.js";

/** Written as block calls, though they are no `\TLV` macros. */
const TEXT_MACROS = new Set(["definitions", "lab", "ifelse", "if", "if_eq", "if_neq", "forloop", "repeat"]);

export class BlockCalls {
  readonly called = new Set<BlockMacro>();
  /** A number that differs for each call, from which macros make names of their own. */
  instance = 0;
  private instances = 0;
  private calls: Span[] = [];
  private readonly blockArguments = new Map<string, BlockMacro>();

  constructor(private readonly processor: Processor) {}

  /** Makes a macro of an indented `\TLV` argument. Its name is the argument's value. */
  nameBlock(body: Text, span: Span): string {
    const name = `tlv_block_${this.blockArguments.size}`;
    this.blockArguments.set(name, { name, span, parameters: [], body, isShipped: false, isArgument: true });
    return name;
  }

  blockNamed(name: string): BlockMacro | undefined {
    return this.blockArguments.get(name);
  }

  run(call: Call, name: string): void {
    const { processor } = this;
    const macro = this.find(name, call.list.length);
    if (macro) this.expand(macro, call);
    else if (processor.unknowns.within(name)) call.giveUp(call.markFor(name));
    else if (TEXT_MACROS.has(name) || processor.definitions.get(name)?.kind === "function")
      processor.invoke(call, name);
    else if (name !== "") processor.giveUp(call);
  }

  expand(macro: BlockMacro, call: Call): void {
    const { origin, output } = call;
    const indentation = indentationOf(output.builder.lastLine) || LEVEL;
    const [outerCalls, outerInstance] = [this.calls, this.instance];
    this.called.add(macro);
    const calls = macro.isArgument || origin.isShipped ? outerCalls : [...outerCalls, origin.span];
    const indented = reindent(macro.body, LEVEL.length, indentation);
    const body = macro.isShipped
      ? Text.computed(indented.value, { span: origin.span, calls, isShipped: true })
      : indented.withOrigins((written) => ({ ...written, calls }));
    // The libraries take an output as `$$name` or as `$name`.
    const list = macro.isShipped ? call.list.map((text) => text.replace(/^\$(?=\$)/g, () => "")) : call.list;
    this.calls = calls;
    this.instance = ++this.instances;
    try {
      call.expand(substituteNamed(macro, body, list, origin));
    } finally {
      this.calls = outerCalls;
      this.instance = outerInstance;
    }
    call.write(`\n${indentation}`);
  }

  private find(name: string, argumentCount: number): BlockMacro | undefined {
    const { definitions, includes, library } = this.processor;
    const defined = this.blockNamed(name) ?? definitions.blocks.get(name);
    if (defined && !includes.describedCopies.has(defined.span.file)) return defined;
    if (definitions.get(name)?.kind === "function") return undefined;
    const isTrusted = includes.trustsDescriptions || name === "READONLY_MEM";
    return (isTrusted ? library.blockMacro(name, argumentCount) : undefined) ?? defined;
  }
}
