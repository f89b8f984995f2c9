// The part of the graph of belief states that has been unfolded so far.

import type { Belief, Move, Play, Step, Successors, Values } from "../../src/protocol";
import { loser, moveOf } from "./play";

export interface BeliefNode {
  id: string;
  belief: Belief;
  /** The step that first led here; the start has none. */
  arrival: Step | undefined;
  /** The controller stops here. */
  over: boolean;
  /** The loser's moves that first led here. */
  path: Values[];
  /** By the id of the node that they lead to. */
  moves: Map<string, Move>;
  state: "folded" | "unfolding" | "unfolded";
  /** Some of its moves are left out. */
  more: boolean;
  /** The user has asked to see all its successors. */
  opened: boolean;
}

function nodeId(belief: Belief, over: boolean): string {
  // A game is lost as soon as a requirement cannot be kept, which may be before it is broken.
  return `${over ? "stop" : belief.breached ? "breached" : "go"} ${belief.id}`;
}

function movesOf(play: Play): Move[] {
  return play.steps.map((step, index) => ({
    when: moveOf(step, loser(play)),
    step,
    over: play.over && index === play.steps.length - 1,
  }));
}

/** The ids of the nodes that a play passes through: one for the start, and one for each step. */
export function trail(play: Play): string[] {
  return [nodeId(play.start, false), ...movesOf(play).map(({ step, over }) => nodeId(step.belief, over))];
}

export class BeliefGraph {
  /** In the order in which they were found. */
  readonly nodes = new Map<string, BeliefNode>();
  readonly start: BeliefNode;

  constructor(start: Belief) {
    this.start = this.node(start, undefined, false, []);
  }

  /** Adds the play's steps. Where other moves lead the same way, the play's own are the ones shown. */
  addPlay(play: Play): void {
    let from = this.start;
    for (const move of movesOf(play)) {
      const to = this.target(from, move);
      from.moves.set(to.id, move);
      from = to;
    }
  }

  /** Moves that break a promise say nothing about the strategy, so they are added only if there are no others. */
  addSuccessors(from: BeliefNode, { moves, more }: Successors): void {
    const legal = moves.filter(({ step }) => step.broken.length === 0);
    for (const move of legal.length > 0 ? legal : moves.slice(0, 1)) {
      const { id } = this.target(from, move);
      if (!from.moves.has(id)) from.moves.set(id, move);
    }
    from.state = "unfolded";
    // Legal moves come first, so past an illegal one none is missing.
    from.more = more && legal.length === moves.length;
  }

  successors({ moves }: BeliefNode): BeliefNode[] {
    return [...moves.keys()].flatMap((id) => this.nodes.get(id) ?? []);
  }

  /** The next node to unfold unasked, nearest to the start first, while there are fewer than `size` nodes. */
  nextToUnfold(size: number): BeliefNode | undefined {
    const nodes = [...this.nodes.values()];
    if (nodes.length >= size || nodes.some(({ state }) => state === "unfolding")) return undefined;
    // What follows a broken requirement is of no interest.
    return nodes
      .filter(({ state, belief }) => state === "folded" && !belief.breached)
      .sort((a, b) => a.path.length - b.path.length)[0];
  }

  /** Moves that lead to `target`, and keep as much as they can of the play up to its selected step. */
  route(play: Play, target: BeliefNode): Values[] {
    const ids = trail(play);
    const played = movesOf(play).map(({ when }) => when);
    for (let kept = play.selected; kept >= 0; kept--) {
      const rest = this.shortestPath(ids[kept] ?? "", target.id);
      if (rest) return [...played.slice(0, kept), ...rest];
    }
    return target.path;
  }

  private shortestPath(from: string, to: string): Values[] | undefined {
    // A map's iterator also visits the entries added on the way, which makes this breadth first.
    const paths = new Map<string, Values[]>([[from, []]]);
    for (const [id, path] of paths) {
      for (const [next, { when }] of this.nodes.get(id)?.moves ?? []) {
        if (!paths.has(next)) paths.set(next, [...path, when]);
      }
    }
    return paths.get(to);
  }

  private target(from: BeliefNode, { step, over, when }: Move): BeliefNode {
    return this.node(step.belief, step, over, [...from.path, when]);
  }

  private node(belief: Belief, arrival: Step | undefined, over: boolean, path: Values[]): BeliefNode {
    const id = nodeId(belief, over);
    const node = this.nodes.get(id) ?? {
      id,
      belief,
      arrival,
      over,
      path,
      moves: new Map(),
      state: over ? "unfolded" : "folded",
      more: false,
      opened: false,
    };
    this.nodes.set(id, node);
    return node;
  }
}
