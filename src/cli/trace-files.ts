// Writes the waveforms and test benches of `--traces`, and says how to run them.
import path from "node:path";
import { isTlvFile } from "../check/file-kinds.js";
import type { Finding, Report } from "../check/result.js";
import { oneLine } from "../replay/verilog-text.js";
import { plural } from "../report/printable.js";
import { Git } from "../source/git.js";
import { unstagedPaths } from "../source/history.js";
import { relativeToRoot } from "../source/paths.js";
import type { AnalysisJob } from "../run/analysis.js";
import { writeOutputFile } from "./output.js";

const ICARUS = "iverilog -g2012 -s hdltiming_tb";
const VERILATOR = "verilator --binary --timing -Wno-fatal --top-module hdltiming_tb";

/** Returns the report with the names of the files in place of their texts, and lines for standard error. */
export function writeTraceFiles(
  report: Report,
  folder: string,
  { root, staged, settings }: AnalysisJob,
): { report: Report; remarks: string[] } {
  const remarks = new Set<string>();
  const edited = new Set(staged ? unstagedPaths(new Git(root)).edited : []);
  const written = ({ reproduction, ...finding }: Finding): Finding => {
    if (!reproduction) return finding;
    const { vcd, bench, remark } = reproduction;
    const write = (ending: string, text: string): string => {
      const file = path.join(folder, stemOf(finding) + ending);
      writeOutputFile(file, text, "--traces");
      return relativeToRoot(root, path.resolve(file));
    };
    const traceFiles: Finding["traceFiles"] = { vcd: vcd && write(".vcd", vcd) };
    if (bench) {
      traceFiles.bench = write(".tb.sv", bench.text);
      const { includeDirs, files } = bench.needs;
      const needs = [
        ...Object.entries(settings.defines).map(([name, body]) => `+define+${name}${body && `=${body}`}`),
        ...includeDirs.map((each) => `+incdir+${each}`),
      ];
      // The bench comes first, so that files without a time unit take its own.
      traceFiles.fileList = write(".f", fileListText([...needs, ...[traceFiles.bench, ...files].map(asOperand)]));
      for (const entry of [...needs, ...files].filter((each) => !isListable(each)))
        remarks.add(`note: no file list can hold \`${entry}\`; give it to the simulator yourself.`);
      for (const file of files.filter((each) => edited.has(each)))
        remarks.add(`note: the traces are of the staged ${file}, but a simulator reads it with its unstaged edits.`);
    }
    if (remark) remarks.add(`note: ${finding.file}:${finding.line} [${finding.rule}]: ${remark}.`);
    return { ...finding, traceFiles };
  };
  const findings = report.findings.map(written);
  return { report: { ...report, findings }, remarks: [...remarks, ...directions(findings, folder, root)] };
}

/** `isTraceBench` knows a bench by this shape. */
function stemOf({ module, rule, subject, fingerprint }: Finding): string {
  const words = [module, rule, subject].map((word) => word.replace(/[^\w-]+/g, "_").slice(0, 40));
  return [...words, fingerprint.slice(0, 8)].join(".");
}

function directions(findings: readonly Finding[], folder: string, root: string): string[] {
  const traced = findings.flatMap(({ traceFiles }) => traceFiles ?? []);
  if (traced.length === 0) return ["No finding of this report has a trace, so none was written."];
  const place = `The traces of ${plural(traced.length, "finding")} are in ${folder}.`;
  const { bench, fileList } = traced.find((files) => files.bench) ?? {};
  if (bench === undefined || fileList === undefined) return [place];
  const operands = [...(isListable(bench) ? [] : [asOperand(bench)]), "-f", asOperand(fileList)];
  const command = `${ICARUS} ${operands.map(quoted).join(" ")} && vvp a.out`;
  const wayUp = path.relative(process.cwd(), root);
  return [
    `${place} To run a test bench in Icarus:`,
    wayUp === "" ? `  ${command}` : `  (cd ${quoted(wayUp)} && ${command})`,
  ];
}

function fileListText(entries: readonly string[]): string {
  const lines = [
    `// From the repository's root: ${ICARUS} -f THIS_FILE && vvp a.out`,
    `// or: ${VERILATOR} -f THIS_FILE && obj_dir/Vhdltiming_tb`,
    ...entries.map(asEntry),
  ];
  return `${lines.join("\n")}\n`;
}

function asEntry(entry: string): string {
  if (isTlvFile(entry) && !entry.startsWith("+"))
    return `// Add the SystemVerilog that is compiled from ${oneLine(entry)}`;
  return isListable(entry) ? entry : `// Add by hand, quoted as your simulator wants it: ${oneLine(entry)}`;
}

/** A space would start a new argument of the simulator's, and a branch chooses these names and bodies. */
function isListable(entry: string): boolean {
  return !/[\s"]/.test(entry);
}

function asOperand(file: string): string {
  return /^[-+]/.test(file) ? `./${file}` : file;
}

function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
