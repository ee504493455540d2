// Writes the waveforms and test benches of `--traces`.
import path from "node:path";
import { isTlvFile } from "../check/file-kinds.js";
import type { Finding, Report } from "../check/result.js";
import { oneLine } from "../replay/verilog-text.js";
import { printable } from "../report/printable.js";
import { relativeToRoot } from "../source/paths.js";
import { writeOutputFile } from "./output.js";

/** Returns the report with the names of the files in place of their texts. */
export function writeTraceFiles(report: Report, folder: string, root: string, defines: Record<string, string>): Report {
  let count = 0;
  const written = ({ reproduction, ...finding }: Finding): Finding => {
    if (!reproduction) return finding;
    const { vcd, bench, remark } = reproduction;
    const words = [finding.module, finding.rule, finding.subject].map((word) =>
      word.replace(/[^\w-]+/g, "_").slice(0, 40),
    );
    const stem = path.join(folder, [...words, finding.fingerprint.slice(0, 8)].join("."));
    const write = (ending: string, text: string): string => {
      writeOutputFile(stem + ending, text, "--traces");
      return relativeToRoot(root, path.resolve(stem + ending));
    };
    const traceFiles: Finding["traceFiles"] = { vcd: vcd && write(".vcd", vcd) };
    if (bench) {
      traceFiles.bench = write(".tb.sv", bench.text);
      const lines = [
        "// From the repository's root: iverilog -g2012 -s hdltiming_tb -f THIS_FILE && vvp a.out",
        "// or: verilator --binary --timing -Wno-fatal --top-module hdltiming_tb -f THIS_FILE && obj_dir/Vhdltiming_tb",
        ...Object.entries(defines).map(([name, body]) => `+define+${name}${body && `=${body}`}`),
        ...bench.needs.includeDirs.map((each) => `+incdir+${each}`),
        // The bench comes first, so that files without a time unit take its own.
        ...[traceFiles.bench, ...bench.needs.files].map((file) => (/^[-+]/.test(file) ? `./${file}` : file)),
      ];
      traceFiles.fileList = write(".f", lines.map((line) => `${asEntry(line)}\n`).join(""));
    }
    if (remark)
      process.stderr.write(printable(`note: ${finding.file}:${finding.line} [${finding.rule}]: ${remark}.`) + "\n");
    count++;
    return { ...finding, traceFiles };
  };
  const findings = report.findings.map(written);
  process.stderr.write(`The traces of ${count} finding${count === 1 ? " are" : "s are"} in ${printable(folder)}.\n`);
  return { ...report, findings };
}

/** A space would start a new argument of the simulator's, and a branch chooses these names and bodies. */
function asEntry(line: string): string {
  if (isTlvFile(line) && !line.startsWith("+"))
    return `// Add the SystemVerilog that is compiled from ${oneLine(line)}`;
  if (line.startsWith("// ") || !/[\s"]/.test(line)) return line;
  return `// Add by hand, quoted as your simulator wants it: ${oneLine(line)}`;
}
