// Words a module's results for a hover: all of them on its name, and on a port those that concern it.
import type { AssumptionRecord, CheckResult, Exemption, ModuleResult, Verdict } from "../check/result.js";
import { type CheckList, checkListOf } from "../report/check-list.js";
import {
  assumesOf,
  basisOf,
  labelsOf,
  lineOf,
  parameterRows,
  qualifiersOf,
  someOf,
  STATUSES,
  VERDICTS,
} from "../report/check-words.js";
import { hasNoCheck, proofsIn } from "../report/totals.js";
import { code, plain, prose, section } from "./markdown.js";
import type { Named, Results } from "./results.js";
import { isRelated } from "./word.js";

const MOST_LINES = 15;
const MOST_PROOFS = 6;

export function moduleSections(results: Results, module: Named): string[] {
  const heading = `${code(module.name)}: module`;
  const result = results.of(module);
  if (!result) return [section(heading, [results.absenceOf(module)])];
  const { exemptions = [], unreached = [] } = result;
  const branches = unreached.map((branch) => `${code(branch.condition)} at ${code(lineOf(branch))}`);
  return [
    section(heading, overviewOf(result)),
    ...checkSections("Checks", checkListOf(result)),
    ...part("Exemptions", exemptions.map(exemptionOf)),
    ...part("Branches not reached", branches),
  ];
}

/** `name` is that of a port, or of a member of one. */
export function portSections(results: Results, module: Named, name: string): string[] {
  const result = results.of(module);
  if (!result) return [results.absenceOf(module)];
  const isPort = (signal: string | undefined): boolean => signal !== undefined && isRelated(signal, name);
  const channels = result.channelSignals.filter(({ valid, ready, payload }) => [valid, ready, ...payload].some(isPort));
  const isAbout = ({ subject }: { subject: string }): boolean =>
    namesIn(subject).some((each) => isPort(each) || channels.some((channel) => channel.name === each));
  // The subject of a child's check is one of the child's names.
  const own = result.results.filter((check) => check.instance === undefined && isAbout(check));
  const assumed = assumedOf(result, isAbout);
  return [
    ...checkSections("Checks of it", checkListOf({ ...result, results: own })),
    ...part("Assumed of it", assumed),
    ...part("Exemptions", (result.exemptions ?? []).filter(isAbout).map(exemptionOf)),
  ];
}

/** The parent's checks of what it connects to the port of an instance. */
export function connectionSections(results: Results, parent: Named, instance: string, port: string): string[] {
  const result = results.of(parent);
  if (!result) return [];
  // A path starts with the generate blocks around the instance, and an array's index follows its name.
  const isConnection = (path: string): boolean =>
    `.${path.replace(/\[[^\]]*\]/g, "")}.`.includes(`.${instance}.${port}.`);
  const checks = result.results.filter((check) =>
    namesIn(check.subject).some((name) => isConnection(`${check.instance ?? ""}.${name}`)),
  );
  return checkSections(
    `Checks of this connection in ${code(parent.name)}`,
    checkListOf({ ...result, results: checks }),
  );
}

/** A subject lists names, and words may follow each: `a, b`, or `r too late`. */
function namesIn(subject: string): string[] {
  return subject.split(", ").map((each) => each.split(" ")[0]);
}

function overviewOf(result: ModuleResult): string[] {
  const { status, reason = "", checks, rulesOff } = result;
  const { guessed } = proofsIn([result]);
  const counts = (Object.keys(VERDICTS) as Verdict[]).flatMap((verdict) => {
    const share = verdict === "proved" && guessed > 0 ? ` (${guessed} on a guess)` : "";
    return checks[verdict] ? `${checks[verdict]} ${VERDICTS[verdict]}${share}` : [];
  });
  return [
    ...(status === "analysed" ? [] : [`It is ${STATUSES[status]}: ${prose(reason)}.`]),
    ...(counts.length > 0 ? [`${counts.join(", ")}.`] : []),
    ...(hasNoCheck(result) ? ["It has no check, so nothing is proved about its timing."] : []),
    ...(rulesOff ? [`Rules that are off: ${rulesOff.map(code).join(", ")}.`] : []),
  ];
}

function checkSections(title: string, list: CheckList): string[] {
  const checks = list.checks.map((check) => {
    const remarks = [...qualifiersOf(check, list), ...assumesOf(check, list)].map(prose);
    return [`**${VERDICTS[check.verdict]}** ${titleOf(check)}`, ...remarks].join("; ");
  });
  const assumptions = list.assumptions.map((each, index) => `${labelsOf("A", [index])}: ${clauseOf(each)}`);
  const areSetsNamed = list.checks.some(({ sets }) => sets.length < list.parameterSets.length);
  const sets = areSetsNamed ? parameterRows(list).map(([label, values]) => `${label}: ${plain(values)}`) : [];
  return [...part(title, checks), ...part("Assumptions", assumptions), ...part("Parameter sets", sets)];
}

/** Each assumption that passes, with the proofs that need it. */
function assumedOf(result: ModuleResult, passes: (assumption: AssumptionRecord) => boolean): string[] {
  const proofs = result.results.filter(({ verdict }) => verdict === "proved");
  const { assumptions, checks } = checkListOf({ ...result, results: proofs });
  return assumptions.flatMap((assumption, index) => {
    if (!passes(assumption)) return [];
    const titles = new Set(checks.filter((check) => check.assumptions.includes(index)).map(titleOf));
    return `${clauseOf(assumption)}. Needed to prove ${someOf([...titles], MOST_PROOFS)}.`;
  });
}

function titleOf({ rule, subject }: Pick<CheckResult, "rule" | "subject">): string {
  return `${rule} of ${code(subject)}`;
}

function exemptionOf(exemption: Exemption): string {
  return `No ${exemption.rules.join(", ")} check of ${code(exemption.subject)}: ${clauseOf(exemption)}`;
}

function clauseOf(assumption: AssumptionRecord): string {
  return `${prose(assumption.text)} (${basisOf(assumption)}, ${code(lineOf(assumption))})`;
}

function part(title: string, lines: readonly string[]): string[] {
  const rest = lines.length - MOST_LINES;
  const more = rest > 0 ? [`And ${rest} more: see ${code("hdltiming check --show-checks")}.`] : [];
  return lines.length > 0 ? [section(`${title}:`, [...lines.slice(0, MOST_LINES), ...more])] : [];
}
