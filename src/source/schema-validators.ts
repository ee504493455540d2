// In the bundled programs, the build replaces this file by one that holds the validators already compiled.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as AjvModule from "ajv";
import type { ValidateFunction } from "ajv";
import { packagePath } from "./package-root.js";

const validators = new Map<string, ValidateFunction>();

export function validatorFor(schemaName: string): ValidateFunction {
  let validate = validators.get(schemaName);
  if (!validate) {
    const { Ajv } = createRequire(import.meta.url)("ajv") as typeof AjvModule;
    // Checking our own schemas and optimising their code would take longer than all validation; tests do the first.
    const quickStart = { meta: false, validateSchema: false, strict: false, code: { optimize: false } };
    const schema = readFileSync(packagePath("contracts", "schemas", `${schemaName}.schema.json`), "utf8");
    validate = new Ajv({ allErrors: true, verbose: true, ...quickStart }).compile(JSON.parse(schema) as object);
    validators.set(schemaName, validate);
  }
  return validate;
}
