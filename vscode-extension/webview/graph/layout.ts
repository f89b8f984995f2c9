import ELK, { type ElkNode, type ElkPoint } from "elkjs/lib/elk.bundled.js";
import type { Play } from "../../src/protocol";
import type { BeliefGraph, BeliefNode } from "../model/graph";
import { countWorlds, describeKnowledge, describeStep, shortened, wrapped } from "../model/words";
import { textWidth } from "../picture";

const FONT_SIZE = 11;
const LINE_LENGTH = 36;
export const LINE_HEIGHT = 14;
export const PADDING = 8;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface DrawnNode extends Box {
  node: BeliefNode;
  heading: string;
  lines: string[];
}

export interface DrawnEdge {
  from: string;
  to: string;
  points: ElkPoint[];
  label: Box & { lines: string[]; full: string };
}

export interface Drawing {
  width: number;
  height: number;
  nodes: DrawnNode[];
  edges: DrawnEdge[];
}

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "DOWN",
  "elk.edgeRouting": "SPLINES",
  "elk.padding": "[top=16,left=16,bottom=20,right=16]",
  "elk.spacing.nodeNode": "24",
  "elk.spacing.edgeLabel": "4",
  "elk.layered.spacing.nodeNodeBetweenLayers": "16",
  "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
  // Keeps what is already on the screen in its order when more is unfolded.
  "elk.layered.considerModelOrder.strategy": "NODES_AND_EDGES",
};

const elk = new ELK();

export async function layOut(graph: BeliefGraph, play: Play): Promise<Drawing> {
  const known = knowledge(graph, play);
  const nodes = [...graph.nodes.values()].map((node) =>
    measureNode(node, node === graph.start, known.get(node.id) ?? []),
  );
  const edges = nodes.flatMap(({ node }) =>
    [...node.moves].map(([to, { step }]) => ({ from: node.id, to, label: measureLabel(describeStep(play, step)) })),
  );
  const placed: ElkNode = await elk.layout({
    id: "graph",
    layoutOptions: OPTIONS,
    children: nodes.map(({ node, width, height }) => ({ id: node.id, width, height })),
    edges: edges.map(({ from, to, label }, index) => ({
      id: `edge ${index}`,
      sources: [from],
      targets: [to],
      labels: [{ text: "label", width: label.width, height: label.height }],
    })),
  });
  return {
    width: placed.width ?? 0,
    height: placed.height ?? 0,
    nodes: nodes.map((node, index) => ({ ...node, ...corner(placed.children?.[index]) })),
    edges: edges.map((edge, index) => {
      const { sections = [], labels } = placed.edges?.[index] ?? {};
      const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
        startPoint,
        ...bendPoints,
        endPoint,
      ]);
      return { ...edge, points, label: { ...edge.label, ...corner(labels?.[0]) } };
    }),
  };
}

/** ELK gives a spline as its start, and then two control points and an end for each piece. */
export function splinePath(points: ElkPoint[]): string {
  const [start, ...rest] = points.map(({ x, y }) => `${x} ${y}`);
  let path = `M${start ?? "0 0"}`;
  while (rest.length > 0) {
    const piece = rest.splice(0, 3);
    path += `${"LQC".charAt(piece.length - 1)}${piece.join(" ")}`;
  }
  return path;
}

function corner({ x = 0, y = 0 }: Partial<ElkPoint> = {}): ElkPoint {
  return { x, y };
}

/** What the controller knows in each node. That depends on the way in, so it is given only if all ways agree. */
function knowledge(graph: BeliefGraph, play: Play): Map<string, string[]> {
  const known = new Map<string, string[]>();
  for (const [to, { step }] of [...graph.nodes.values()].flatMap(({ moves }) => [...moves])) {
    const lines = describeKnowledge(play, step);
    known.set(to, (known.get(to) ?? lines).join() === lines.join() ? lines : []);
  }
  return known;
}

function measureNode(node: BeliefNode, isStart: boolean, known: string[]): Omit<DrawnNode, "x" | "y"> {
  const worlds = countWorlds(node.belief, "world");
  const heading = isStart ? "Start" : node.over ? "✓ Stop" : worlds;
  const facts = known.map((line) => shortened(line, LINE_LENGTH));
  const lines = isStart ? [] : [...facts, ...wrapped(node.belief.summary, LINE_LENGTH, 2)];
  const width = Math.max(textWidth([heading], FONT_SIZE, "600"), textWidth(lines, FONT_SIZE), 48) + 2 * PADDING;
  return { node, heading, lines, width, height: (lines.length + 1) * LINE_HEIGHT + 2 * PADDING };
}

function measureLabel(full: string[]): Omit<DrawnEdge["label"], "x" | "y"> {
  const lines = full.map((line) => shortened(line, LINE_LENGTH));
  return { lines, full: full.join("\n"), width: textWidth(lines, FONT_SIZE), height: lines.length * LINE_HEIGHT };
}
