import type { Bar } from "./model.js";

/** The bars of each row. A register that is itself the value, as a staged pipesignal is, shares the value's row. */
export function rowsOf(bars: readonly Bar[]): Bar[][] {
  const keyOf = ({ name, from }: Bar): string => `${from.event} ${name}`;
  const lifetimes = bars.filter(({ kind }) => kind === "lifetime");
  const rows = new Map(lifetimes.map((bar) => [bar, [bar]]));
  const values = new Map(lifetimes.map((bar) => [keyOf(bar), bar]));
  return bars.flatMap((bar) => {
    if (bar.kind === "lifetime") return [rows.get(bar)!];
    const value = values.get(keyOf(bar));
    if (value) rows.get(value)!.push(bar);
    return value ? [] : [[bar]];
  });
}
