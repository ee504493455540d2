// Cuts the expanded text into regions, and tells which module each belongs to.
import type { Stretch } from "./model.js";

export interface Region extends Stretch {
  kind: "SV" | "SV_plus" | "TLV" | "end";
  /** Undefined outside any. An `end` is the empty place before an `endmodule`. */
  module?: { name: string; start: number };
}

const HEADING = /^\\(SV_plus|SV|TLV|source)\b.*/gm;
const MODULE_EDGE =
  /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\/|(?<![\w$])(?:(endmodule)\b|module\s+(?:automatic\s+)?([\w$]+))/g;

export function regionsOf(text: string): Region[] {
  const headings = [...text.matchAll(HEADING)];
  const regions: Region[] = [];
  let module: Region["module"];
  let kind: Region["kind"] = "SV";
  for (const [position, heading] of headings.entries()) {
    if (heading[1] !== "source") kind = heading[1] as Region["kind"];
    const first = heading.index + heading[0].length;
    const end = headings.at(position + 1)?.index ?? text.length;
    let start = first;
    for (const edge of kind === "TLV" ? [] : text.slice(first, end).matchAll(MODULE_EDGE)) {
      const [, closer, name] = edge as (string | undefined)[];
      if (!closer && !name) continue;
      const at = first + edge.index;
      regions.push({ kind, start, end: at, module });
      if (closer && module) regions.push({ kind: "end", start: at, end: at, module });
      // Conditional text may give one module two headers.
      module = closer ? undefined : (module ?? { name: name!, start: at });
      start = at;
    }
    regions.push({ kind, start, end, module });
  }
  return regions;
}
