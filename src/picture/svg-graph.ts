// Events and edges, laid out by dagre.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Section } from "./model.js";
import { arrow, eventBox, LINE, moved, widthOf, type Block, type Point } from "./svg-parts.js";
import { edgeLines } from "./wording.js";

/** In pixels. Time runs to the right, unless that is wider than this and downwards is narrower. */
const WIDTH_WANTED = 1100;

export function graphBlock(section: Section): Block {
  const across = laidOut(section, "LR");
  if (across.width <= WIDTH_WANTED) return across;
  const down = laidOut(section, "TB");
  return down.width < across.width ? down : across;
}

function laidOut({ events, edges }: Section, rankdir: "LR" | "TB"): Block {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 28, edgesep: 18, ranksep: 36, marginx: 2, marginy: 2 });
  const boxes = events.map(eventBox);
  for (const [at, { width, height }] of boxes.entries()) graph.setNode(events[at].id, { width, height });
  for (const [at, edge] of edges.entries()) {
    const lines = edgeLines(edge);
    const size = { width: widthOf(lines) + 4, height: lines.length * LINE };
    graph.setEdge(
      edge.from,
      edge.to,
      { ...size, labelpos: "r", labeloffset: 6, weight: edge.kind === "wait" ? 3 : 1 },
      String(at),
    );
  }
  layout(graph);
  const arrows = edges.map((edge, at) => {
    const { points = [], x, y } = graph.edge(edge.from, edge.to, String(at));
    return arrow(edge, points, x === undefined ? points[1] : ({ x, y } as Point));
  });
  const nodes = boxes.map((box, at) => {
    const { x = 0, y = 0 } = graph.node(events[at].id);
    return moved(box, x - box.width / 2, y - box.height / 2);
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, markup: [...arrows, ...nodes].join("\n") };
}
