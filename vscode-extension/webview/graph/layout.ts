import ELK, { type ElkNode, type ElkPoint } from "elkjs/lib/elk.bundled.js";
import type { Play } from "../../src/protocol";
import { excerpt, type Excerpt, type Link } from "../model/excerpt";
import { trail, type BeliefGraph, type BeliefNode } from "../model/graph";
import { Labels, type Label, type NodeLabel } from "../model/labels";
import { textWidth } from "../picture";

const FONT_SIZE = 11;
export const LINE_HEIGHT = 13;
export const PADDING = 5;
/** Text is hard to read when it is scaled down further. */
const READABLE_SCALE = 0.85;
/** A layout is mostly gaps, so boxes that would cover more of the room than this are not even tried. */
const MOST_INK = 0.33;
/** The numbers of nodes that are tried in turn, until the picture can be read whole. */
const SIZES = [24, 18, 14, 11, 9, 7, 6, 5, 4, 3];

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Size = Pick<Box, "width" | "height">;

export interface DrawnNode extends Box, NodeLabel {
  node: BeliefNode;
  /** It has successors that are not drawn, or not known yet. */
  folded: boolean;
}

export interface DrawnEdge {
  link: Link;
  /** For SVG. */
  path: string;
  label: Box & Label;
}

export interface Drawing extends Size {
  nodes: DrawnNode[];
  edges: DrawnEdge[];
}

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.edgeRouting": "SPLINES",
  "elk.padding": "[top=12,left=12,bottom=12,right=12]",
  "elk.spacing.nodeNode": "14",
  "elk.spacing.nodeSelfLoop": "18",
  "elk.spacing.edgeLabel": "3",
  "elk.layered.spacing.nodeNodeBetweenLayers": "8",
  "elk.layered.spacing.edgeNodeBetweenLayers": "6",
  "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
  "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
  // Keeps what is already on the screen in its order when more is unfolded.
  "elk.layered.considerModelOrder.strategy": "NODES_AND_EDGES",
};

/** Downwards, or to the right; and what is little more than a chain, also in several lines like text. */
function arrangements({ nodes, links }: Excerpt, { width, height }: Size): Record<string, string>[] {
  const plain = [{ "elk.direction": "DOWN" }, { "elk.direction": "RIGHT" }];
  const lines = {
    "elk.direction": "RIGHT",
    "elk.layered.wrapping.strategy": "MULTI_EDGE",
    "elk.aspectRatio": String(width / height),
    "elk.edgeRouting": "ORTHOGONAL",
  };
  const onward = links.filter(({ from, to }) => from !== to);
  const forks = onward.length - new Set(onward.map(({ from }) => from)).size;
  return nodes.length > 4 && forks <= 2 ? [...plain, lines] : plain;
}

const elk = new ELK();

export function fittingScale(room: Size, picture: Size): number {
  return Math.min(1.15, room.width / picture.width, room.height / picture.height);
}

/** The nodes and edges with their sizes, before they have places. */
interface Pieces {
  nodes: Omit<DrawnNode, "x" | "y">[];
  edges: { link: Link; label: Label & Size }[];
}

/** As much of the graph as can be read whole in `room`, in the plainest arrangement that allows it. */
export async function layOut(graph: BeliefGraph, play: Play, room: Size, signal: AbortSignal): Promise<Drawing> {
  let best: Drawing = { width: Infinity, height: Infinity, nodes: [], edges: [] };
  const parts = SIZES.map((size) => excerpt(graph, trail(play), play.selected, size));
  const distinct = parts.filter(({ nodes }, at) => nodes.length !== parts[at + 1]?.nodes.length);
  for (const part of distinct) {
    const pieces = measure(graph, play, part);
    if (part !== distinct.at(-1) && inkOf(pieces) > MOST_INK * room.width * room.height) continue;
    for (const arrangement of arrangements(part, room)) {
      signal.throwIfAborted();
      const drawing = await arrange(pieces, arrangement);
      if (fittingScale(room, drawing) >= READABLE_SCALE) return drawing;
      if (fittingScale(room, drawing) > fittingScale(room, best)) best = drawing;
    }
  }
  return best;
}

function measure(graph: BeliefGraph, play: Play, part: Excerpt): Pieces {
  const labels = new Labels(play, part);
  const nodes = part.nodes.map((node) => {
    const folded = node.state !== "unfolded" || graph.successors(node).some((next) => !part.nodes.includes(next));
    return { node, folded, ...measureNode(labels.node(node)) };
  });
  return { nodes, edges: part.links.map((link) => ({ link, label: measureLabel(labels.link(link)) })) };
}

function inkOf({ nodes, edges }: Pieces): number {
  return [...nodes, ...edges.map(({ label }) => label)].reduce((sum, { width, height }) => sum + width * height, 0);
}

async function arrange({ nodes, edges }: Pieces, options: Record<string, string>): Promise<Drawing> {
  const placed: ElkNode = await elk.layout({
    id: "graph",
    layoutOptions: { ...OPTIONS, ...options },
    children: nodes.map(({ node, width, height }) => ({ id: node.id, width, height })),
    edges: edges.map(({ link, label }, index) => ({
      id: `edge ${index}`,
      sources: [link.from.id],
      targets: [link.to.id],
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
      const path = options["elk.edgeRouting"]
        ? `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}`
        : splinePath(points);
      return { link: edge.link, path, label: { ...edge.label, ...corner(labels?.[0]) } };
    }),
  };
}

/** ELK gives a spline as its start, and then two control points and an end for each piece. */
function splinePath(points: ElkPoint[]): string {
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

function measureNode(label: NodeLabel): NodeLabel & Size {
  const headings = label.heading === undefined ? [] : [label.heading];
  const lines = [...label.lines, ...label.then];
  const width = Math.max(textWidth(headings, FONT_SIZE, "600"), textWidth(lines, FONT_SIZE), 30) + 4 * PADDING;
  return { ...label, width, height: (headings.length + lines.length) * LINE_HEIGHT + 2 * PADDING };
}

function measureLabel(label: Label): Label & Size {
  return { ...label, width: textWidth(label.lines, FONT_SIZE) + 8, height: label.lines.length * LINE_HEIGHT };
}
