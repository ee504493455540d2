import { inputsOf } from "./cone.js";
import type { Node } from "./node.js";

/** Tells which linked nodes some sources can ever reach. It explores only the cones that it is asked about. */
export class Influence {
  private readonly reached = new Map<Node, boolean>();

  constructor(private readonly isSource: (node: Node) => boolean) {}

  reaches(node: Node): boolean {
    if (!this.reached.has(node)) this.explore(node);
    return this.reached.get(node) === true;
  }

  private explore(root: Node): void {
    const readers = new Map<Node, Node[]>([[root, []]]);
    const front: Node[] = [];
    for (const node of readers.keys()) {
      this.reached.set(node, false);
      if (this.isSource(node)) front.push(node);
      for (const input of inputsOf(node)) {
        const known = readers.get(input);
        if (known) known.push(node);
        else if (!this.reached.has(input)) readers.set(input, [node]);
        else if (this.reached.get(input)) front.push(node);
      }
    }
    for (const node of front) {
      if (this.reached.get(node)) continue;
      this.reached.set(node, true);
      for (const reader of readers.get(node) ?? []) front.push(reader);
    }
  }
}
