// Finds what can be dropped from a module. It reads bare tokens, so that it shares no blind spot with our parser.
import { createHash } from "node:crypto";
import { codeOf } from "./designs.js";

export const RESET_NAME = /(^|_)[a-z]?(rst|reset)[nb]?($|_)/i;

const TOKEN = /\d*'s?[bodh][\da-f_xz?]+|[\w$`]+|&&|\|\||[=!]==?|[<>]=|<<<?|>>>?|::|\S/gi;
const CLOSERS = { "(": ")", "[": "]", "{": "}", begin: "end" };
/** These bind less tightly than `&&`. So does the `<=` of an assignment. */
const TERM_ENDS = new Set(["&&", "||", "?", ":", ",", ";", "=", "return"]);

/** Each mutation has a `kind`, a `line`, a `what` for people, and `edits` to the module's file. */
export function mutationsOf(design) {
  const text = design.sources.get(design.file);
  const code = codeOf(text);
  const tokens = tokensOf(code, design);
  const module = { tokens, quote: (from, to) => code.slice(tokens[from].start, tokens[to].end).replace(/\s+/g, " ") };
  const writes = clockedWrites(tokens);
  return [...guardTerms(module), ...resets(module, writes), ...registers(module, writes)].map(({ edits, ...rest }) => ({
    ...rest,
    line: text.slice(0, tokens[edits[0].from].start).split("\n").length,
    edits: edits.map(({ from, to, put }) => ({ start: tokens[from].start, end: tokens[to].end, put })),
  }));
}

export function mutated(design, { edits }) {
  const text = edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((rest, { start, end, put }) => {
      const lineBreaks = rest.slice(start, end).replace(/[^\n]/g, "");
      return rest.slice(0, start) + put + lineBreaks + rest.slice(end);
    }, design.sources.get(design.file));
  return { ...design, sources: new Map(design.sources).set(design.file, text) };
}

/** Every mutation once, in an order that only the seed decides. Modules take turns, so that no large one dominates. */
export function drawMutations(designs, seed) {
  const shuffled = (items, keyOf) =>
    items
      .map((item) => ({
        item,
        rank: createHash("sha256")
          .update(`${seed} ${keyOf(item)}`)
          .digest()
          .readUInt32BE(),
      }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  return shuffled(designs, ({ file, name }) => `${file} ${name}`)
    .flatMap((design) =>
      shuffled(mutationsOf(design), ({ line, what }) => `${design.file} ${line} ${what}`).map((mutation, turn) => {
        return { design, mutation, turn };
      }),
    )
    .sort((a, b) => a.turn - b.turn);
}

/** A bracket, `begin` or `end` has the index of its `mate`. `assigns` marks a `<=` that is no comparison. */
function tokensOf(code, { start, end }) {
  const tokens = [...code.slice(start, end).matchAll(TOKEN)].map(({ 0: text, index }) => {
    return { text, start: start + index, end: start + index + text.length };
  });
  const open = [];
  let isInValue = false;
  tokens.forEach((token, at) => {
    const inner = tokens[open.at(-1)]?.text;
    if (Object.hasOwn(CLOSERS, token.text)) open.push(at);
    else if (token.text === CLOSERS[inner]) tokens[(token.mate = open.pop())].mate = at;
    else if (inner === undefined || inner === "begin") {
      token.assigns = token.text === "<=" && !isInValue;
      isInValue = token.text !== ";" && (isInValue || token.assigns || token.text === "=");
    }
  });
  return tokens;
}

/** The last token, going by `step` from `at` over whole brackets, before one that `stops` or an enclosing bracket. */
function reach(tokens, at, step, stops) {
  for (let next = tokens[at + step]; next && !stops(next); next = tokens[at + step]) {
    if (next.mate !== undefined && (next.mate - at - step) * step < 0) break;
    at = next.mate ?? at + step;
  }
  return at;
}

const semicolonAfter = (tokens, at) => reach(tokens, at, 1, ({ text }) => text === ";") + 1;

function statementEnd(tokens, at) {
  if (tokens[at].text === "begin") return tokens[at].mate;
  if (!["if", "for"].includes(tokens[at].text)) return semicolonAfter(tokens, at);
  const end = statementEnd(tokens, tokens[at + 1].mate + 1);
  return tokens[end + 1]?.text === "else" ? statementEnd(tokens, end + 2) : end;
}

/** By habit, parameters are in capitals. */
function signalsIn(tokens, from, to) {
  return tokens.slice(from, to + 1).flatMap(({ text }) => (/^(?=\w*[a-z])[a-zA-Z_]\w+$/.test(text) ? text : []));
}

/** An operand of `&&` or `||` gives way to the value that has no effect. The lone term of an `if` becomes true. */
function guardTerms({ tokens, quote }) {
  const terms = new Map();
  const add = (from, to, put) => {
    const signals = signalsIn(tokens, from, to);
    if (signals.length === 0 || signals.some((name) => RESET_NAME.test(name))) return;
    terms.set(`${from} ${to}`, { kind: "guard", what: `drop \`${quote(from, to)}\``, edits: [{ from, to, put }] });
  };
  tokens.forEach(({ text }, at) => {
    if (text === "&&" || text === "||") {
      const stops = (next) => next.assigns || (TERM_ENDS.has(next.text) && (text === "&&" || next.text !== "&&"));
      const neutral = text === "&&" ? "1'b1" : "1'b0";
      add(reach(tokens, at, -1, stops), at - 1, neutral);
      add(at + 1, reach(tokens, at, 1, stops), neutral);
    } else if (text === "if" && tokens[at + 1].text === "(") {
      const last = tokens[at + 1].mate - 1;
      if (reach(tokens, at + 1, 1, (next) => TERM_ENDS.has(next.text)) === last) add(at + 2, last, "1'b1");
    }
  });
  return [...terms.values()];
}

/** The nonblocking assignments to a name or a part of it, each with the `always` that it is under. */
function clockedWrites(tokens) {
  const resetBranches = tokens.flatMap(({ text }, at) => {
    const close = text === "if" && tokens[at + 1].mate;
    const signals = close ? signalsIn(tokens, at + 1, close) : [];
    const isReset = signals.length === 1 && RESET_NAME.test(signals[0]);
    return isReset ? [[close, statementEnd(tokens, close + 1)]] : [];
  });
  return tokens.flatMap(({ assigns }, arrow) => {
    if (!assigns) return [];
    let from = arrow - 1;
    while (tokens[from].text === "]") from = tokens[from].mate - 1;
    const always = tokens.findLastIndex(({ text }, at) => at < from && /^always(_ff)?$/.test(text));
    if (always < 0 || !/^\w+$/.test(tokens[from].text) || tokens[from - 1].text === ".") return [];
    const isReset = resetBranches.some(([start, end]) => start < arrow && arrow < end);
    return [{ name: tokens[from].text, from, arrow, to: semicolonAfter(tokens, arrow), always, isReset }];
  });
}

const erase = ({ from, to }) => ({ from, to, put: "begin end" });

/** The edit that takes the initial value from the nearest declaration above a write, if it has one. */
function withoutInitialValue(tokens, { name, always }) {
  const isDeclared = (at) =>
    /^(reg|logic)$/.test(tokens[reach(tokens, at, -1, ({ text }) => /^(;|reg|logic|begin|end)$/.test(text)) - 1]?.text);
  const at = tokens.findLastIndex(({ text }, at) => at < always && text === name && isDeclared(at));
  if (at < 0 || tokens[at + 1].text !== "=") return [];
  return [{ from: at + 1, to: reach(tokens, at + 1, 1, ({ text }) => text === "," || text === ";"), put: "" }];
}

function resets({ tokens, quote }, writes) {
  return writes
    .filter(({ isReset }) => isReset)
    .flatMap((write) => {
      const target = quote(write.from, write.arrow - 1);
      const initial = withoutInitialValue(tokens, write);
      const alone = { kind: "reset", what: `drop the reset of \`${target}\``, edits: [erase(write)] };
      if (initial.length === 0) return [alone];
      return [alone, { ...alone, what: `${alone.what} and its initial value`, edits: [erase(write), ...initial] }];
    });
}

/** A register that is loaded in one place, and not from itself, becomes a wire. */
function registers({ tokens, quote }, writes) {
  return writes.flatMap((write) => {
    const { name, from, arrow, to, always } = write;
    const all = writes.filter((other) => other.name === name && other.always === always);
    const isOnlyLoad = all.every((other) => other.isReset !== (other === write));
    if (!isOnlyLoad || arrow !== from + 1 || tokens.slice(arrow, to).some(({ text }) => text === name)) return [];
    const wire = {
      from: always,
      to: always,
      put: `always @* ${name} = ${quote(arrow + 1, to)} ${tokens[always].text}`,
    };
    const edits = [erase(write), ...all.filter((other) => other !== write).map(erase), wire];
    return [
      { kind: "register", what: `make \`${name}\` a wire`, edits: [...edits, ...withoutInitialValue(tokens, write)] },
    ];
  });
}
