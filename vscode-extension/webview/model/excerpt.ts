// The part of the graph that is drawn, so that all of it can be read at once.

import type { Move } from "../../src/protocol";
import type { BeliefGraph, BeliefNode } from "./graph";

export interface Link {
  from: BeliefNode;
  to: BeliefNode;
  /** One move, or the number of steps of the play that are folded away between the two. */
  by: Move | number;
}

export interface Excerpt {
  nodes: BeliefNode[];
  links: Link[];
}

/**
 * About `size` nodes: both ends of the play, its steps around the selected one, and then whole
 * families of successors, nearest to the start first. What the user has opened is always shown.
 */
export function excerpt(graph: BeliefGraph, trail: string[], selected: number, size: number): Excerpt {
  const played = trail.flatMap((id) => graph.nodes.get(id) ?? []);
  const shown = new Set([graph.start, ...played.filter((_, at) => at === selected || at === played.length - 1)]);
  const byNearness = [...played.entries()].sort(([a], [b]) => Math.abs(a - selected) - Math.abs(b - selected));
  for (const [, node] of byNearness) if (shown.size < size) shown.add(node);

  const unseen = (node: BeliefNode): BeliefNode[] => graph.successors(node).filter((next) => !shown.has(next));
  // A set's iterator also visits what is added on the way.
  const queue = new Set([...shown].sort((a, b) => a.path.length - b.path.length));
  for (const node of queue) {
    const family = unseen(node);
    if (!node.opened && shown.size + family.length > size) continue;
    for (const next of family) [shown, queue].forEach((set) => set.add(next));
  }

  const nodes = [...graph.nodes.values()].filter((node) => shown.has(node));
  const links = nodes.flatMap((from) =>
    [...from.moves].flatMap(([id, by]): Link[] => {
      const to = graph.nodes.get(id);
      return to && shown.has(to) ? [{ from, to, by }] : [];
    }),
  );
  const stops = [...played.entries()].filter(([, node]) => shown.has(node));
  stops.forEach(([at, to], index) => {
    const [before, from] = stops[index - 1] ?? [];
    if (from && before !== undefined && at - before > 1) links.push({ from, to, by: at - before });
  });
  return { nodes, links };
}
