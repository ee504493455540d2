import type { DefinedError } from "ajv";
import { didYouMean } from "./nearest-name.js";
import { validatorFor } from "./schema-validators.js";

/** Keys and list indices, from the top of a document. */
export type DataPath = (string | number)[];

export interface SchemaProblem {
  path: DataPath;
  part: "key" | "value";
  cause: string;
  remedy: string;
}

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "`true` or `false`",
  integer: "a whole number",
  null: "empty",
  number: "a number",
  object: "a map",
  string: "text",
};
const COMPARISONS = { ">=": "at least", "<=": "at most", ">": "more than", "<": "less than" };
/** Errors that only sum up those of their subschemas. */
const SUMMARIES = new Set(["anyOf", "oneOf", "if", "propertyNames"]);
const MOST_CHOICES_LISTED = 12;

/** What keeps `data` from matching a shipped schema, in plain words. Empty if it matches. */
export function schemaProblems(data: unknown, schemaName: string): SchemaProblem[] {
  const validate = validatorFor(schemaName);
  if (validate(data)) return [];
  const errors = validate.errors as DefinedError[];
  const byPlace = new Map<string, DefinedError[]>();
  for (const error of errors.filter((each) => !isKeyOfAnotherBranch(each, errors))) {
    const place = pointerOf(error);
    byPlace.set(place, [...(byPlace.get(place) ?? []), error]);
  }
  // Of the branches of a union, the one that got furthest into the data is the one that the author meant.
  const places = [...byPlace.keys()];
  return [...byPlace]
    .filter(([place]) => !places.some((other) => other.startsWith(`${place}/`)))
    .map(([place, here]) => describe(pathOf(place, data), here));
}

/** The key that an error objects to, if it is about a key and not a value. */
function badKeyOf(error: DefinedError): string | undefined {
  if (error.keyword === "additionalProperties") return error.params.additionalProperty;
  return error.keyword === "propertyNames" ? error.params.propertyName : error.propertyName;
}

/** The JSON pointer of what an error objects to. */
function pointerOf(error: DefinedError): string {
  const key = badKeyOf(error);
  if (key === undefined) return error.instancePath;
  return `${error.instancePath}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

function pathOf(pointer: string, data: unknown): DataPath {
  const path: DataPath = [];
  let parent = data;
  for (const step of pointer.split("/").slice(1)) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    path.push(Array.isArray(parent) ? Number(key) : key);
    parent = (parent as Record<string, unknown>)[key];
  }
  return path;
}

function knownKeysOf(error: DefinedError): string[] {
  return Object.keys((error.parentSchema?.properties ?? {}) as object);
}

function isKeyOfAnotherBranch(error: DefinedError, errors: DefinedError[]): boolean {
  if (error.keyword !== "additionalProperties") return false;
  const key = error.params.additionalProperty;
  return errors.some((other) => other.instancePath === error.instancePath && knownKeysOf(other).includes(key));
}

/** One problem for all the errors at one place. */
function describe(path: DataPath, errors: DefinedError[]): SchemaProblem {
  const specific = errors.filter((error) => !SUMMARIES.has(error.keyword));
  if (specific.length > 0 && specific.every((error) => badKeyOf(error) !== undefined))
    return unknownKey(path, specific);
  // A branch of a union that takes this type of value knows better what is wrong than those that do not.
  const telling = specific.find((error) => !["type", "enum", "const", "additionalProperties"].includes(error.keyword));
  if (telling ?? specific.length === 0) return brokenConstraint(path, telling ?? errors[0]);
  return wrongValue(
    path,
    specific.filter((error) => badKeyOf(error) === undefined),
  );
}

function unknownKey(path: DataPath, errors: DefinedError[]): SchemaProblem {
  const key = String(path.at(-1));
  const known = errors.flatMap((error) =>
    error.keyword === "additionalProperties" ? knownKeysOf(error) : choicesOf(error),
  );
  const where = path.length > 1 ? ` in ${nameOf(path.slice(0, -1))}` : "";
  const listed = known.length > 0 && known.length <= MOST_CHOICES_LISTED;
  const otherwise = listed ? `use ${alternatives(known.map(quoted))}.` : hintOf(errors[0], "rename or remove it.");
  return { path, part: "key", cause: `unknown key \`${key}\`${where}.`, remedy: didYouMean(key, known, otherwise) };
}

function wrongValue(path: DataPath, errors: DefinedError[]): SchemaProblem {
  const { data } = errors[0];
  const choices = errors.flatMap(choicesOf);
  const listing = new Set(errors.filter((error) => choicesOf(error).length > 0).map((error) => error.parentSchema));
  const types = errors.flatMap((error) =>
    error.keyword === "type" && !listing.has(error.parentSchema) ? [error.params.type].flat() : [],
  );
  const expected = alternatives([...choices.map(quoted), ...types.map((type) => TYPE_NAMES[type])]);
  const isScalar = data !== null && typeof data !== "object";
  let remedy = hintOf(errors[0], `change it to ${expected}.`);
  if (isScalar && types.includes("string")) remedy = "put it in quotes if it is meant as text.";
  else if (isScalar && types.length === 1 && types[0] === "array") remedy = `write \`[${JSON.stringify(data)}]\`.`;
  if (typeof data === "string") remedy = didYouMean(data, choices, remedy);
  if (typeof data === "string" && choices.includes(data))
    return { path, part: "value", cause: `${nameOf(path)} is written as text.`, remedy: "remove its quotes." };
  return { path, part: "value", cause: `${nameOf(path)} must be ${expected}, but is ${summaryOf(data)}.`, remedy };
}

function brokenConstraint(path: DataPath, error: DefinedError): SchemaProblem {
  const problem = (cause: string, remedy: string, part: "key" | "value" = "value"): SchemaProblem => ({
    path,
    part,
    cause: `${nameOf(path)} ${cause}.`,
    remedy,
  });
  switch (error.keyword) {
    case "required":
    case "dependencies":
      return problem(`lacks the key \`${error.params.missingProperty}\``, "add that key.", "key");
    case "minimum":
    case "maximum":
    case "exclusiveMinimum":
    case "exclusiveMaximum": {
      const bound = `${COMPARISONS[error.params.comparison]} ${error.params.limit}`;
      return problem(`must be ${bound}, but is ${summaryOf(error.data)}`, hintOf(error, `make it ${bound}.`));
    }
    case "minLength":
    case "minItems":
    case "minProperties":
      if (error.params.limit === 1) return problem("is empty", hintOf(error, "fill it in, or remove it."));
      return problem(`is too short: it needs a length of ${error.params.limit}`, hintOf(error, "add what is missing."));
    case "maxItems":
      return problem(`may have at most ${error.params.limit} items`, hintOf(error, "remove the others."));
    case "pattern":
      return problem(`cannot be ${summaryOf(error.data)}`, hintOf(error, `it must match \`${error.params.pattern}\`.`));
    case "not":
    case "anyOf":
    case "oneOf":
      return problem("has none of the allowed forms, or mixes two", hintOf(error, "keep to one form."));
    default:
      return problem(error.message?.replace("NOT", "not") ?? "is not valid", hintOf(error, "change or remove it."));
  }
}

function choicesOf(error: DefinedError): string[] {
  if (error.keyword === "enum") return error.params.allowedValues.map(String);
  return error.keyword === "const" ? [String(error.params.allowedValue)] : [];
}

/** A schema's `description` says best what belongs there. */
function hintOf(error: DefinedError, otherwise: string): string {
  const description: unknown = error.parentSchema?.description;
  if (typeof description !== "string") return otherwise;
  return description.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());
}

function nameOf(path: DataPath): string {
  const steps = path.map((step, at) => (typeof step === "number" ? `[${step}]` : at > 0 ? `.${step}` : step));
  return path.length > 0 ? quoted(steps.join("")) : "the file";
}

function summaryOf(data: unknown): string {
  if (data === null || data === "") return "empty";
  if (typeof data === "object") return Array.isArray(data) ? "a list" : "a map";
  return quoted(typeof data === "string" ? data : JSON.stringify(data));
}

function quoted(text: string): string {
  return `\`${text}\``;
}

function alternatives(words: string[]): string {
  const distinct = [...new Set(words)];
  return distinct.length > 1 ? `${distinct.slice(0, -1).join(", ")} or ${distinct.at(-1)}` : distinct[0];
}
