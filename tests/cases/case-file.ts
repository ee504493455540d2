// A case holds a faulty design and its repair in one text: a header, then files, each after a line `-- path --`.
//
// In the header:
//   expect: RULE        The rule that the case is about. Commas part several, and each must fire.
//   assumes: PORT       In place of a finding, a check of that rule lists an assumption about the port.
// At the end of a line, in this order, each after `//` or `#`:
//   expect: RULE        The faulty design has this finding here. It has none that is not written so.
//   duplicate: RULE     The same, for one that only repeats the defect, and would better be merged.
//   -, + or !           The line is only in the faulty design, only in the repair, or in both and a part of the fault.

export interface StatedFinding {
  rule: string;
  /** As `path:line`. */
  place: string;
  isDuplicate: boolean;
}

export interface Case {
  rules: string[];
  assumes?: string;
  findings: StatedFinding[];
  faulty: Record<string, string>;
  repaired: Record<string, string>;
  /** The lines with `-` or `!`, each as `path:line`. */
  blamable: string[];
}

const STATED = / (?:\/\/|#) (expect|duplicate): ([a-z-]+)/g;

export function parseCase(text: string): Case {
  const [header, ...parts] = text.split(/^-- (\S+) --\n/m);
  const rules = /^expect: (.+)$/m.exec(header)?.[1].split(/, */);
  if (!rules) throw new Error("a case needs an `expect:` line");
  const assumes = /^assumes: (\S+)$/m.exec(header)?.[1];
  const parsed: Case = { rules, assumes, findings: [], faulty: {}, repaired: {}, blamable: [] };
  for (let at = 0; at < parts.length; at += 2) addFile(parsed, parts[at], parts[at + 1]);
  return parsed;
}

function addFile(parsed: Case, path: string, text: string): void {
  const [faulty, repaired]: string[][] = [[], []];
  for (const line of text.split("\n")) {
    const mark = / (?:\/\/|#)([-+!])$/.exec(line);
    const code = line.slice(0, mark?.index).replace(STATED, "");
    if (mark?.[1] !== "-") repaired.push(code);
    if (mark?.[1] === "+") continue;
    const place = `${path}:${faulty.push(code)}`;
    if (mark) parsed.blamable.push(place);
    for (const [, kind, rule] of line.matchAll(STATED))
      parsed.findings.push({ rule, place, isDuplicate: kind === "duplicate" });
  }
  parsed.faulty[path] = faulty.join("\n");
  parsed.repaired[path] = repaired.join("\n");
}
