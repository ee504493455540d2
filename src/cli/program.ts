import { Command, Option } from "commander";
import { declareBaseline } from "./baseline-flags.js";
import { withDesignOptions } from "./design-flags.js";
import { declareExport } from "./export-flags.js";
import { declareGraph } from "./graph-flags.js";
import { declareInit } from "./init/flags.js";
import { declareLsp } from "./lsp-flags.js";
import type { CheckOptions, InferOptions } from "./options.js";
import { declareMerge, withReportOptions, withWorkOptions } from "./run-flags.js";
import { packageVersion } from "./version.js";

const FIRST_STEPS_HELP = `
Start with \`hdltiming check\` in a folder of RTL; it needs no set-up.
\`hdltiming init\` then makes new hazards stop a commit.`;

const EXIT_STATUS_HELP = `
Exit status:
  0  nothing at or above --fail-on
  1  findings
  2  it could not run: bad usage, or a config or contract that does not load`;

/** The command line. Each command loads its code when it runs, so that none pays for another's. */
export function createProgram(): Command {
  const program = new Command("hdltiming")
    .description("Finds cycle-level timing hazards in Verilog, SystemVerilog and TL-Verilog.")
    .version(packageVersion())
    .showHelpAfterError("help: add `--help` to see the usage.")
    .addHelpText("after", FIRST_STEPS_HELP)
    .exitOverride();

  const check = program
    .command("check")
    .description("report timing hazards")
    .argument("[path...]", "files and folders to report on (default: all); the rest is still read")
    .option("--staged", "check what the staged changes affect, as git's index has it")
    .addOption(
      new Option("--since <ref>", "check what the changes since this commit or branch affect").conflicts("changed"),
    )
    .addOption(
      new Option("--changed", "take the paths as changed files, and check all that they affect").conflicts("staged"),
    )
    .option("--no-baseline", "show the findings that the baseline holds too")
    .addOption(
      new Option("--traces <dir>", "write a waveform and a test bench for each finding that has a trace").conflicts(
        "shard",
      ),
    );
  withDesignOptions(withWorkOptions(withReportOptions(check)))
    .addHelpText("after", EXIT_STATUS_HELP)
    .action(async (paths: string[], options: CheckOptions) => {
      const { runCheck } = await import("./check-command.js");
      await runCheck(paths, options);
    });

  declareInit(program);
  declareBaseline(program);
  declareMerge(program);
  declareGraph(program);
  declareExport(program);
  declareLsp(program);

  const infer = program
    .command("infer")
    .description("derive contracts from the RTL")
    .argument("[path...]", "files and folders whose modules to describe (default: all)")
    .option("--write", "save each contract as NAME.timing.yaml beside its source; no file is overwritten");
  withDesignOptions(infer, "describe").action(async (paths: string[], options: InferOptions) => {
    const { runInfer } = await import("./infer-command.js");
    await runInfer(paths, options);
  });

  program
    .command("explain")
    .description("show a rule's page, or list the rules")
    .argument("[rule]", "a rule's name, such as valid-dropped")
    .action(async (rule: string | undefined) => {
      const [{ explain }, { ruleCatalogue }, { paintFor }] = await Promise.all([
        import("./explain.js"),
        import("../check/catalogue.js"),
        import("./output.js"),
      ]);
      process.stdout.write(explain(rule, ruleCatalogue(), paintFor("stdout")));
    });

  return program;
}
