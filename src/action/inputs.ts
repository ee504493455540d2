import type { CheckOptions } from "../api/options.js";
import { FAILING_LEVELS, type FailOn } from "../run/exit-status.js";
import { InputError } from "../source/input-error.js";

export interface Inputs {
  options: CheckOptions;
  failOn?: FailOn;
  annotate: boolean;
  uploadSarif: boolean;
}

/** The inputs of `action.yml`, which passes `fail-on` as `INPUT_FAIL_ON`. One that is empty was not given. */
export function readInputs(env: NodeJS.ProcessEnv): Inputs {
  const text = (name: string): string | undefined =>
    env[`INPUT_${name.toUpperCase().replaceAll("-", "_")}`]?.trim() || undefined;
  const choice = <Choice extends string>(name: string, choices: Choice[]): Choice | undefined => {
    const value = text(name) as Choice | undefined;
    if (value === undefined || choices.includes(value)) return value;
    throw new InputError(`the input \`${name}\` cannot be \`${value}\`.`, `use one of: ${choices.join(", ")}.`);
  };
  return {
    options: {
      paths: text("paths")?.split(/\s*\n\s*/),
      since: text("since"),
      config: text("config"),
      top: text("top"),
      effort: choice("effort", ["quick", "deep"]),
    },
    failOn: choice("fail-on", Object.keys(FAILING_LEVELS) as FailOn[]),
    annotate: choice("annotate", ["true", "false"]) !== "false",
    uploadSarif: choice("upload-sarif", ["true", "false"]) === "true",
  };
}
