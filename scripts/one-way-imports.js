// An ESLint rule: data moves through the stages in one direction, so a stage imports only from earlier ones.
import path from "node:path";
import { root } from "./dependencies.js";

const STAGES = [
  "util",
  "source",
  "netlist",
  "verilog",
  "tlv",
  "contract",
  "events",
  "assumptions",
  "environment",
  "harness",
  "memories",
  "blame",
  "prove",
  "decide",
  "rules",
  "replay",
  "check",
  "infer",
  "export",
  "report",
  "picture",
  "run",
  "lsp",
  "api",
  "cli",
  "action",
];

/** Stages that must know less than their place allows. */
const ONLY = { prove: ["util", "source", "netlist"] };

function stageOf(file) {
  const [top, folder] = path.relative(root, file).split(path.sep);
  return top === "src" ? folder : top;
}

export default {
  meta: {
    type: "problem",
    schema: [],
    messages: {
      backwards: "`{{stage}}` may not import from `{{target}}`; it may from: {{allowed}}.",
      unplaced: "`{{stage}}` has no place in the order of stages: add it in scripts/one-way-imports.js.",
    },
  },
  create(context) {
    const stage = stageOf(context.filename);
    if (!STAGES.includes(stage))
      return { Program: (node) => context.report({ node, messageId: "unplaced", data: { stage } }) };
    const allowed = [...(ONLY[stage] ?? STAGES.slice(0, STAGES.indexOf(stage))), stage];
    const check = ({ source }) => {
      if (typeof source?.value !== "string" || !source.value.startsWith(".")) return;
      const target = stageOf(path.resolve(path.dirname(context.filename), source.value));
      if (allowed.includes(target)) return;
      context.report({ node: source, messageId: "backwards", data: { stage, target, allowed: allowed.join(", ") } });
    };
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
  },
};
