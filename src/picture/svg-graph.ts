// Events and edges, laid out by dagre.
import dagre from "@dagrejs/dagre";
import type { Section } from "./model.js";
import { arrow, edgeLabel, eventBox, moved, PAGE_WIDTH, type Block, type Point } from "./svg-parts.js";

type Size = Pick<Block, "width" | "height">;

/** What we use of dagre's graph. Its own declarations do not resolve under Node's rules for modules. */
interface LayoutGraph {
  setGraph(options: Record<string, string | number>): void;
  setNode(id: string, size: Size): void;
  setEdge(from: string, to: string, label: Size & { labelpos: "c"; weight: number }, name: string): void;
  graph(): Size;
  node(id: string): Point;
  edge(from: string, to: string, name: string): Point & { points: Point[] };
}

const { graphlib, layout } = dagre as unknown as {
  graphlib: { Graph: new (options: { multigraph: boolean }) => LayoutGraph };
  layout: (graph: LayoutGraph) => void;
};

/** Time runs to the right, unless that is wider than the page and downwards is narrower. */
export function graphBlock(section: Section): Block {
  const across = laidOut(section, "LR");
  if (across.width <= PAGE_WIDTH) return across;
  const down = laidOut(section, "TB");
  return down.width < across.width ? down : across;
}

function laidOut({ events, edges }: Section, rankdir: "LR" | "TB"): Block {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 28, edgesep: 18, ranksep: 44, marginx: 2, marginy: 2 });
  const [boxes, labels] = [events.map(eventBox), edges.map(edgeLabel)];
  for (const [at, { width, height }] of boxes.entries()) graph.setNode(events[at].id, { width, height });
  for (const [at, { from, to, kind }] of edges.entries()) {
    const { width, height } = labels[at];
    graph.setEdge(from, to, { width, height, labelpos: "c", weight: kind === "wait" ? 3 : 1 }, String(at));
  }
  layout(graph);
  const routes = edges.map(({ from, to }, at) => graph.edge(from, to, String(at)));
  const centred = (block: Block, { x, y }: Point): string => moved(block, x - block.width / 2, y - block.height / 2);
  const parts = [
    ...edges.map((edge, at) => arrow(edge, routes[at].points)),
    ...labels.map((label, at) => centred(label, routes[at])),
    ...boxes.map((box, at) => centred(box, graph.node(events[at].id))),
  ];
  const { width, height } = graph.graph();
  return { width, height, markup: parts.join("\n") };
}
