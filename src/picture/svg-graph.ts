// Events and edges, laid out by dagre.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Section } from "./model.js";
import { arrow, edgeLabel, eventBox, moved, PAGE_WIDTH, type Block } from "./svg-parts.js";

/** Time runs to the right, unless that is wider than the page and downwards is narrower. */
export function graphBlock(section: Section): Block {
  const across = laidOut(section, "LR");
  if (across.width <= PAGE_WIDTH) return across;
  const down = laidOut(section, "TB");
  return down.width < across.width ? down : across;
}

function laidOut({ events, edges }: Section, rankdir: "LR" | "TB"): Block {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 28, edgesep: 18, ranksep: 44, marginx: 2, marginy: 2 });
  const [boxes, labels] = [events.map(eventBox), edges.map(edgeLabel)];
  for (const [at, { width, height }] of boxes.entries()) graph.setNode(events[at].id, { width, height });
  for (const [at, { from, to, kind }] of edges.entries()) {
    const { width, height } = labels[at];
    graph.setEdge(from, to, { width, height, labelpos: "c", weight: kind === "wait" ? 3 : 1 }, String(at));
  }
  layout(graph);
  const routes = edges.map(({ from, to }, at) => graph.edge(from, to, String(at)));
  const centred = (block: Block, { x = 0, y = 0 }: NodeLabel | EdgeLabel): string =>
    moved(block, x - block.width / 2, y - block.height / 2);
  const parts = [
    ...edges.map((edge, at) => arrow(edge, routes[at].points ?? [])),
    ...labels.map((label, at) => centred(label, routes[at])),
    ...boxes.map((box, at) => centred(box, graph.node(events[at].id))),
  ];
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, markup: parts.join("\n") };
}
