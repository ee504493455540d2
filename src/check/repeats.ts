// A child's proof that rests on a guess about its inputs is repeated in its parent, with the real drivers. If it rests
// there on a guess about the parent's inputs, it is repeated one level further up.
import { propertyOf } from "../../rules/checks.js";
import { RULES } from "../../rules/index.js";
import type { Check, Diagnosis, Rule } from "../../rules/rule.js";
import { joinedWithAnd } from "../../rules/wording.js";
import { isGuessAboutDriver, type Statement } from "../assumptions/assumption.js";
import { demandsOn } from "../assumptions/demands.js";
import { bindContract, promisesAnything } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import { portBitsIn } from "../contract/port-bits.js";
import { Decider } from "../decide/decider.js";
import { Harness } from "../harness/harness.js";
import { isSound } from "../harness/neighbours.js";
import { isBlackBox, type Instance, type Module } from "../netlist/module.js";
import { combinationalCone } from "../netlist/cone.js";
import { hierarchyOf, type Site } from "../netlist/site.js";
import type { Effort } from "../prove/prover.js";
import { grouped } from "../util/lists.js";
import { onceEach, onceFor } from "../util/once.js";

export interface Repeat {
  rule: Rule;
  key: string;
  check: Check;
  site: Site;
  /** Those of the direct child on the way to `site`. */
  guesses: Statement[];
  checksIn: (other: Harness) => Check[];
}

/** A check of the module at the end of a path, known in any harness by its rule and its key. */
interface Reference {
  path: Instance[];
  rule: Rule;
  key: string;
}

type Resting = Reference & { guesses: Statement[] };

/** Each is found by a search of its own, so it is the same whichever parent asks first. */
const known = onceFor<ContractBook, (module: Module) => Map<string, Resting[]>>(() => onceFor(() => new Map()));

/** The part of a budget in which a child must prove a check again, for its parent to learn what it needs. */
const CHILD_SHARE = 1 / 2;
const MOST_SIGNALS_OF_A_SMALL_CHILD = 300;

const PORT_RULES = RULES.filter((rule) => "portChecks" in rule);

export class Repeats {
  private readonly harnessOf = onceEach(
    (module: Module) =>
      new Harness(module, bindContract(module, this.book, { alsoIfEmpty: true }), this.book, { hasUser: true }),
  );
  private readonly checksAt = onceFor((harness: Harness) =>
    onceEach((site: Site) => {
      const scope = site.above ? harness.scopeAt(site) : harness;
      return onceEach((rule: Rule) => byKey([...(rule.portChecks?.(scope) ?? [])], site));
    }),
  );

  constructor(
    private readonly book: ContractBook,
    private readonly effort: Effort,
  ) {}

  /** Whether a module is worth a harness: it, or one below it, has a contract or a demand. */
  readonly hasChecks = onceEach(
    (module: Module): boolean =>
      promisesAnything(module, this.book) ||
      demandsOn(module, this.book).length > 0 ||
      module.instances.some((instance) => this.hasChecks(instance.module)),
  );

  /**
   * With `isComplete`, also those of a large child whose guesses only pass through to this module's ports. Otherwise
   * they wait for the ancestor that drives those ports.
   */
  in(harness: Harness, isComplete = false): Repeat[] {
    return harness.module.instances.flatMap((instance) => {
      const { module } = instance;
      if (isBlackBox(module) || !this.hasChecks(module)) return [];
      const child = harness.top.site.child(instance);
      const boundary = harness.neighbours.at(child);
      if (!isSound(boundary)) return [];
      const counted = isComplete || isSmall(module) ? ["port", "logic"] : ["logic"];
      const isDriven = onceEach((name: string) => counted.includes(driverOf(harness, child, name)));
      const mayBeBroken = ({ kind, subject }: Statement): boolean =>
        (kind !== "stable" && kind !== "clear") || isDriven(subject);
      const own = PORT_RULES.flatMap((rule) =>
        [...this.checksAt(harness)(child)(rule)]
          .filter(([, check]) => this.isWorthRepeating(harness, rule, check, instance))
          .flatMap(([key]) => this.restingIn(module, { path: [], rule, key }, mayBeBroken)),
      );
      const { idle, inactive, channels } = boundary.contract;
      const mayHandOn =
        counted.includes("port") ||
        [...idle, ...inactive].some(({ port }) => isDriven(port.name)) ||
        channels.some(({ origin, isOutgoing }) => origin.kind === "guess" && !isOutgoing);
      return [...own, ...(mayHandOn ? this.handedOnBy(module) : [])].flatMap(
        ({ path, rule, key, guesses }): Repeat[] => {
          const reference = { path: [instance, ...path], rule, key };
          const [check] = guesses.some(mayBeBroken) ? this.find(harness, reference) : [];
          if (!check || !this.isWorthRepeating(harness, rule, check, instance)) return [];
          const checksIn = (other: Harness): Check[] => this.find(other, reference);
          return [
            {
              rule,
              key,
              check,
              site: harness.top.site.along(reference.path),
              guesses: guesses.filter(mayBeBroken),
              checksIn,
            },
          ];
        },
      );
    });
  }

  private find(harness: Harness, reference: Reference): Check[] {
    const site = harness.top.site.along(reference.path);
    const check = this.checksAt(harness)(site)(reference.rule).get(reference.key);
    return check ? [check] : [];
  }

  /** Not if nobody listens, or if the parent has the same check on the same wires. */
  private isWorthRepeating(harness: Harness, rule: Rule, { channel, subject }: Check, instance: Instance): boolean {
    const own = [...this.checksAt(harness)(harness.top.site)(rule).values()];
    if (!channel) return !own.some((other) => other.subject === subject);
    if (portBitsIn(channel.channel.valid.node).every(({ port }) => instance.ignored.has(port))) return false;
    return !own.some((other) => other.channel?.isValid === channel.isValid && other.channel.ready === channel.ready);
  }

  /** The repeats in a module that rest on guesses about its own inputs. */
  private handedOnBy(module: Module): Resting[] {
    if (module.instances.length === 0 || !this.hasChecks(module)) return [];
    return this.remembered(module, "handed on", () =>
      this.in(this.harnessOf(module), true).flatMap(({ rule, key, site }) =>
        this.restingIn(module, { path: pathTo(site), rule, key }, () => true),
      ),
    );
  }

  /** The check with its guesses, if a module proves it under some. No search is made unless one that `counts` bears on it. */
  private restingIn(module: Module, reference: Reference, counts: (guess: Statement) => boolean): Resting[] {
    const name = [...reference.path.map((instance) => instance.name), reference.rule.id, reference.key].join(" ");
    const withGuesses = (
      stage: string,
      assumptionsOf: (decider: Decider, check: Check, harness: Harness) => Statement[],
    ): Resting[] =>
      this.remembered(module, `${stage} ${name}`, () => {
        const harness = this.harnessOf(module);
        const [check] = this.find(harness, reference);
        const assumptions = check ? assumptionsOf(new Decider(harness, this.effort, CHILD_SHARE), check, harness) : [];
        // Only the words are kept, and not the circuit behind them.
        const guesses = assumptions
          .filter(isGuessAboutDriver)
          .map(({ kind, subject, text, span, isGuessed }) => ({ kind, subject, text, span, isGuessed }));
        return guesses.length > 0 ? [{ ...reference, guesses }] : [];
      });
    const bearing = withGuesses("bearing", (decider, check, harness) => decider.bearingOn(propertyOf(check, harness)));
    if (!bearing.some(({ guesses }) => guesses.some(counts))) return [];
    return withGuesses("needed", (decider, check, harness) => decider.neededBy(propertyOf(check, harness)));
  }

  private remembered(module: Module, name: string, find: () => Resting[]): Resting[] {
    const found = known(this.book)(module);
    const key = `${this.effort} ${name}`;
    if (!found.has(key)) found.set(key, find());
    return found.get(key) as Resting[];
  }
}

/** A key is a check's subject, less the path that its names have in this harness, and numbered if it recurs. */
function byKey(checks: readonly Check[], site: Site): Map<string, Check> {
  const nameOf = ({ subject, faults }: Check): string =>
    [subject, faults.at(0)?.subject].join(" ").replaceAll(site.qualify(""), "").replace(/[()]/g, "");
  return new Map(
    [...grouped(checks, nameOf)].flatMap(([name, alike]) =>
      alike.map((check, at) => [`${name} ${at}`, check] as const),
    ),
  );
}

function pathTo({ above }: Site): Instance[] {
  return above ? [...pathTo(above.site), above.instance] : [];
}

function isSmall(module: Module): boolean {
  return hierarchyOf([module]).reduce((sum, { signals }) => sum + signals.length, 0) <= MOST_SIGNALS_OF_A_SMALL_CHILD;
}

/** What an input of a child comes from. A `port` is an input of the parent that is itself taken to be stable. */
function driverOf({ linker, ledger }: Harness, child: Site, name: string): "constant" | "port" | "logic" {
  const port = child.module.ports.find((each) => each.name === name);
  const value = port && linker.link(child, port.node);
  if (value?.op === "const") return "constant";
  const leaves = value && [...combinationalCone([value])].filter(({ ref }) => ref !== undefined);
  return leaves?.length && leaves.every((node) => node.op === "frozen" || ledger.isTied(node)) ? "port" : "logic";
}

/** Whether the receiver is hurt is not known, so it is a warning at most. A written demand needs no victim. */
export function atInstance(diagnosis: Diagnosis, { site, guesses, check }: Repeat): Diagnosis {
  const path = pathTo(site);
  const [{ name, span, module }] = path;
  const assumed = joinedWithAnd(guesses.slice(0, 3).map(({ text }) => text));
  return {
    ...diagnosis,
    level: diagnosis.level === "error" && !check.isDemand ? "warning" : diagnosis.level,
    at: check.isDemand ? span : diagnosis.at,
    related: [
      {
        span: check.isDemand ? diagnosis.at : span,
        message: `on its own, \`${module.name}\` is proved only if ${assumed}; here \`${name}\` has its real drivers`,
      },
      ...diagnosis.related,
    ],
    instances: path.map((instance) => instance.span),
  };
}
