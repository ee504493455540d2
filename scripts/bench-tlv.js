// Times the whole process of `check` on a workshop-sized RISC-V core in one TL-Verilog file.
import { readFileSync } from "node:fs";
import { timeOfCheck } from "./bench-process.js";

const BYPASS = ">>1$rf_wr_en && >>1$rd == $rs1";

const isClean = ({ findings, modules }) =>
  findings.length === 0 && modules.length === 1 && modules[0].status === "analysed";
const isCaught = ({ findings }) => findings.some(({ rule }) => rule === "tlv-early-use");

export function benchCore() {
  const core = readFileSync(new URL("bench-core.tlv", import.meta.url), "utf8");
  const row = (name, text, isExpected) =>
    console.log(name.padEnd(34) + timeOfCheck({ "core.tlv": text }, isExpected).toFixed(2).padStart(7));
  console.log(`RISC-V core of ${core.trimEnd().split("\n").length} lines`.padEnd(34) + "seconds");
  row("as it is", core, isClean);
  row("with a bypass that lacks its >>1", core.replace(BYPASS, BYPASS.replace(">>1", "")), isCaught);
}
