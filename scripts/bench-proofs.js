// The two sides of the `proofs` ratio: that offers hold and payloads are stable, by us and by Yosys with ABC.
import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "./dependencies.js";
import { Unjudged } from "./mutation/boundary.js";
import { designsIn } from "./mutation/designs.js";
import { chooseSubjects, requireCorrect } from "./mutation/subjects.js";

const RULE_OF_DUTY = { hold: "valid-dropped", stable: "value-unstable" };

/** Each side starts afresh for each module, and only modules that both prove count. `parts` split the time. */
export function proofSides({ folder, scratch, overrides }) {
  const proving = flagsForOnly(Object.values(RULE_OF_DUTY), path.join(scratch, "proving.json"));
  const reading = flagsForOnly([], path.join(scratch, "reading.json"));
  const vet = (subject) => {
    if (!requireCorrect(subject, proving).isProved) throw new Unjudged("not proved by both");
  };
  const subjects = chooseSubjects(designsIn(folder), overrides, scratch, vet, (duty) => duty in RULE_OF_DUTY);
  const total = (secondsOf) => subjects.reduce((sum, subject) => sum + secondsOf(subject), 0);

  const ours = () => {
    const [seconds, read] = [proving, reading].map((flags) => total((each) => each.check(undefined, flags).seconds));
    return { seconds, modules: subjects.length, parts: { "starting and reading": read, proving: seconds - read } };
  };
  const theirs = () => {
    for (const subject of subjects) {
      subject.judge.forget();
      subject.verdict();
    }
    const [yosys, abc] = ["yosys", "berkeley-abc"].map((tool) => total(({ judge }) => judge.seconds[tool]));
    return { seconds: yosys + abc, parts: { Yosys: yosys, ABC: abc } };
  };
  return [ours, theirs];
}

function flagsForOnly(kept, file) {
  const others = readdirSync(path.join(root, "rules"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && ![...kept, "not-analysed", "contract-invalid"].includes(entry.name))
    .map(({ name }) => [name, "off"]);
  writeFileSync(file, JSON.stringify({ rules: Object.fromEntries(others) }));
  return ["--config", file];
}
