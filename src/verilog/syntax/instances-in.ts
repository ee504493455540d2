import type { Definition, Instance } from "./ast.js";

/** In any generate branch, taken or not. */
export function instancesIn({ items }: Pick<Definition, "items">): Instance[] {
  return items.flatMap((item) => {
    if (item.kind === "instance") return [item];
    if (item.kind === "generate") return instancesIn(item);
    if (item.kind === "generateFor") return instancesIn(item.body);
    if (item.kind === "generateCase") return item.arms.flatMap((arm) => instancesIn(arm.body));
    if (item.kind !== "generateIf") return [];
    return [...instancesIn(item.then), ...(item.otherwise ? instancesIn(item.otherwise) : [])];
  });
}
