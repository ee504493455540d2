// Times hdltiming beside other work on the same folder. The two sides take turns, so that both meet the same load.
import { rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { proofSides } from "./bench-proofs.js";
import { BenchRepository, hdlFilesIn, makeScratchFolder } from "./bench-repository.js";
import { readParameters } from "./mutation/subjects.js";

const GROWTH = 10;
const MOST_MEGABYTES = 2048;

/** Each row gives its two sides, as functions that do the work once. */
const ROWS = {
  hook: {
    title: "check --staged, one edited module, warm cache / verilator on that file",
    reach: 6,
    rounds: 9,
    sides: (repository, file) => {
      const edited = repository(1).withStagedEdit(file);
      return [() => edited.checkStaged(), () => edited.lint([file])];
    },
  },
  edit: {
    title: "the same, with an edit that the cache has not seen / verilator on that file",
    rounds: 9,
    sides: (repository, file) => {
      const edited = repository(1).withStagedEdit(file);
      return [() => edited.withStagedEdit(file).checkStaged(), () => edited.lint([file])];
    },
  },
  idle: {
    title: "check --staged, no HDL staged / node -e 0",
    reach: 2,
    rounds: 21,
    sides: (repository) => {
      const idle = repository(1).withStagedNote();
      return [() => idle.checkStaged(false), () => idle.startNode()];
    },
  },
  full: {
    title: "check --no-cache / verilator on each file in turn",
    reach: 1,
    rounds: 1,
    sides: (repository) => {
      const whole = repository(1);
      return [() => whole.checkAll(), () => whole.lint(whole.files)];
    },
  },
  proofs: {
    title: "check with two handshake rules / Yosys and ABC pdr with the same assertions, module by module",
    reach: 0.1,
    rounds: 1,
    sides: (_repository, _file, job) => proofSides(job),
  },
  "large-commit": {
    title: `one edited module, in ${GROWTH} times the repository / the usual size`,
    reach: 1.5,
    rounds: 9,
    sides: (repository, file) =>
      [GROWTH, 1].map((copies) => repository(copies).withStagedEdit(file)).map((each) => () => each.checkStaged()),
  },
  "large-full": {
    title: `check --no-cache, ${GROWTH} times the modules / the usual size`,
    reach: 11,
    rounds: 1,
    sides: (repository) => [GROWTH, 1].map(repository).map((each) => () => each.checkAll()),
  },
};

const USAGE = `usage: npm run bench -- --ratios FOLDER [--rows ROW,…] [--edit FILE] [--rounds N] [--param NAME=NUMBER]…
FOLDER holds the RTL, and is left as it is. FILE, relative to it, is the module to edit (default: that of median size).
--param sets a parameter in each module that has it, in the row "proofs".
Rows: ${Object.keys(ROWS).join(", ")}.`;

export function benchRatios(args) {
  const { folder, names, file, rounds, overrides } = readArguments(args);
  console.log(`Node.js ${process.version}, ${os.availableParallelism()} cores; the edit is to ${file}; median times\n`);
  for (const name of names) {
    const scratch = makeScratchFolder();
    try {
      const repository = (copies) => new BenchRepository(folder, path.join(scratch, `times-${copies}`), copies);
      const row = ROWS[name];
      const sides = row.sides(repository, file, { folder, scratch, overrides });
      print(name, row, measure(sides, rounds ?? row.rounds, row.rounds > 1));
    } catch (error) {
      console.error(`error: ${name}: ${error.message}`);
      process.exitCode = 1;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}

function readArguments(args) {
  const refuse = (cause) => {
    console.error(`error: ${cause}\n${USAGE}`);
    process.exit(2);
  };
  try {
    const options = {
      rows: { type: "string" },
      edit: { type: "string" },
      rounds: { type: "string" },
      param: { type: "string", multiple: true },
    };
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (positionals.length !== 1) refuse("name one folder.");
    const folder = path.resolve(process.env.INIT_CWD ?? ".", positionals[0]);
    const names = values.rows?.split(",") ?? Object.keys(ROWS);
    for (const name of names) if (!Object.hasOwn(ROWS, name)) refuse(`there is no row \`${name}\`.`);
    const modules = hdlFilesIn(folder).filter(({ text }) => /^\s*endmodule\b/m.test(text));
    modules.sort((a, b) => a.text.length - b.text.length);
    const file = values.edit ? path.normalize(values.edit) : modules[modules.length >> 1]?.file;
    if (!modules.some((each) => each.file === file)) refuse(`${path.join(folder, values.edit ?? "")} has no module.`);
    if (values.rounds && !/^[1-9]\d*$/.test(values.rounds)) refuse("--rounds takes a whole number.");
    return {
      folder,
      names,
      file,
      rounds: values.rounds && Number(values.rounds),
      overrides: readParameters(values.param),
    };
  } catch (error) {
    return refuse(error.message);
  }
}

function measure(sides, rounds, warmsUp) {
  if (warmsUp) for (const side of sides) side();
  const runs = Array.from({ length: rounds }, () => sides.map((side) => side()));
  return sides.map((_, at) => runs.map((run) => run[at]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1]);
}

function print(name, { title, reach }, [ours, other]) {
  const against = (value, most) => `(reach ${most}: ${value <= most ? "met" : "missed"})`;
  const ratio = ours.seconds / other.seconds;
  console.log(`${name}: ${title}`);
  const times = `${ours.seconds.toFixed(3)} s / ${other.seconds.toFixed(3)} s`;
  console.log(`  ${times} = ${ratio.toFixed(2)} ${reach ? against(ratio, reach) : ""}`.trimEnd());
  if (ours.megabytes) {
    const memory = `peak ${ours.megabytes} MB ${against(ours.megabytes, MOST_MEGABYTES)}`;
    console.log(`  ${ours.modules} modules${other.modules ? ` / ${other.modules}` : ""}; ${memory}`);
  }
  if (ours.parts) {
    const split = ({ parts }) =>
      Object.entries(parts)
        .map(([part, seconds]) => `${part} ${seconds.toFixed(3)} s`)
        .join(", ");
    console.log(`  ${ours.modules} modules; ${split(ours)} / ${split(other)}`);
  }
  if (other.refused) console.log(`  verilator stopped with an error in ${other.refused} file(s)`);
}
