// Times the whole process of `check` on contracted 64-bit pipelines of two depths.
import { timeOfCheck } from "./bench-process.js";
import { pipelineFiles, STYLES } from "./pipeline-sources.js";

const DEPTHS = [1_000, 10_000];

const isProved = ({ findings, modules: [{ checks }] }) =>
  findings.length === 0 && checks.proved > 0 && checks.bounded === 0;
const isCaught = ({ findings }) => findings.length === 1 && findings[0].rule === "latency-mismatch";

export function benchPipelines() {
  const row = (name, ...cells) => console.log(name.padEnd(22) + cells.map((cell) => cell.padStart(14)).join(""));
  row("seconds", ...DEPTHS.map((stages) => `${stages} stages`), "ratio", `${DEPTHS[0]}, wrong`);
  for (const style of STYLES) {
    for (const event of ["phantom", "when"]) {
      const [short, long] = DEPTHS.map((stages) => timeOfCheck(pipelineFiles({ style, event, stages }), isProved));
      const wrong = timeOfCheck(pipelineFiles({ style, event, stages: DEPTHS[0], offBy: -1 }), isCaught);
      row(`${style}, ${event}`, short.toFixed(2), long.toFixed(2), (long / short).toFixed(1), wrong.toFixed(2));
    }
  }
}
