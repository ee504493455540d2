export type Stage = "scan" | "parse" | "elaborate" | "wiring" | "contracts" | "event graph" | "prove" | "blame";

/** Runs the work of a stage. Stages nest: parsing happens inside elaboration, when a file is first needed. */
export type Stopwatch = <Result>(stage: Stage, work: () => Result) => Result;

export const untimed: Stopwatch = (_, work) => work();
