import assert from "node:assert/strict";
import { test } from "node:test";
import type { Move } from "../src/protocol";
import { BeliefGraph, trail, type BeliefNode } from "../webview/model/graph";
import { belief, move, play, step } from "./fixtures";

function find(graph: BeliefGraph, id: string): BeliefNode {
  const found = [...graph.nodes.values()].find((node) => node.belief.id === id);
  assert.ok(found);
  return found;
}

function unfolded(successors: Record<string, Move[]>): BeliefGraph {
  const graph = new BeliefGraph(belief("start"));
  for (const [id, moves] of Object.entries(successors))
    graph.addSuccessors(find(graph, id), { version: 1, moves, more: false });
  return graph;
}

test("a play that comes back to a belief makes a loop, not a new node", () => {
  const looping = play([step("a", true), step("a", false)]);
  const graph = new BeliefGraph(looping.start);
  graph.addPlay(looping);
  assert.equal(graph.nodes.size, 2);
  assert.deepEqual([...find(graph, "a").moves.keys()], [trail(looping)[1]]);
});

test("stopping in a belief is apart from going on in it, and cannot be unfolded", () => {
  const graph = unfolded({ start: [move("a", false), move("a", true, true)] });
  assert.deepEqual(
    [...graph.nodes.values()].map(({ state }) => state),
    ["unfolded", "folded", "unfolded"],
  );
});

test("unfolding goes nearest first, one at a time, and ends at the size given", () => {
  const graph = unfolded({ start: [move("a", false), move("b", true)], a: [move("c", false)] });
  assert.equal(graph.nextToUnfold(5), find(graph, "b"));
  assert.equal(graph.nextToUnfold(4), undefined);
  find(graph, "b").state = "unfolding";
  assert.equal(graph.nextToUnfold(5), undefined);
});

test("a route keeps the steps already played where it can", () => {
  const graph = unfolded({ start: [move("a", false), move("b", true)], a: [move("c", false)], b: [move("c", true)] });
  const viaB = play([step("b", true)]);
  assert.deepEqual(graph.route(viaB, find(graph, "c")), [{ hit: true }, { hit: true }]);
  assert.deepEqual(graph.route(viaB, find(graph, "a")), [{ hit: false }]);
});
