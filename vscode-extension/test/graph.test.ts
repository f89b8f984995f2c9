import assert from "node:assert/strict";
import { test } from "node:test";
import type { Move } from "../src/protocol";
import { excerpt } from "../webview/model/excerpt";
import { BeliefGraph, trail, type BeliefNode } from "../webview/model/graph";
import { Labels } from "../webview/model/labels";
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

test("moves that break a promise are left out, unless no other is left", () => {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
  const cheat = (id: string): Move => ({
    ...move(id, true),
    step: { ...step(id, true), broken: [{ text: "", range }] },
  });
  const graph = unfolded({ start: [move("a", false), cheat("b")], a: [cheat("c"), cheat("d")] });
  assert.deepEqual(
    [...graph.nodes.values()].map(({ belief }) => belief.id),
    ["start", "a", "c"],
  );
});

test("a long play is folded around its selected step, and stays connected", () => {
  const long = play(Array.from({ length: 20 }, (_, at) => step(String(at + 1), false)));
  const graph = new BeliefGraph(long.start);
  graph.addPlay(long);
  const { nodes, links } = excerpt(graph, trail(long), 10, 5);
  assert.deepEqual(
    nodes.map(({ belief }) => belief.id),
    ["start", "9", "10", "11", "20"],
  );
  assert.deepEqual(
    links.map(({ by }) => (typeof by === "number" ? by : 1)),
    [1, 1, 9, 9],
  );
});

test("a family of successors is drawn whole or not at all, until the user opens it", () => {
  const graph = unfolded({ start: [move("a", false), move("b", true)], a: [move("c", false), move("d", true)] });
  const drawn = (): number => excerpt(graph, trail(play([])), 0, 4).nodes.length;
  assert.equal(drawn(), 3);
  find(graph, "a").opened = true;
  assert.equal(drawn(), 5);
});

test("labels give what differs, and a move that all edges share stands once in their node", () => {
  const search = play([step("miss", false, [0, 2, 3]), step("found", true, [2], 2)]);
  const graph = unfolded({ start: [{ when: { hit: true }, step: step("hit", true, [1]), over: true }] });
  graph.addPlay(search);
  const part = excerpt(graph, trail(search), 0, 10);
  const labels = new Labels(search, part);
  assert.deepEqual(
    part.nodes.map((node) => labels.node(node)).map(({ lines, then }) => [...lines, ...then]),
    [["target=0..3", "then sets guess=1"], ["target=1"], ["target=0 or 2 or 3"], ["target=2"]],
  );
  assert.deepEqual(
    part.links.map((link) => labels.link(link).lines),
    [["sees hit"], ["sees !hit"], ["sets guess=2", "sees hit"]],
  );
});

test("an edge lists each move by which the play takes it, without outputs that make no difference", () => {
  const idle = { ...step("on", true, [0], 3), idle: ["guess"] };
  const lasso = play([step("on", false, [0], 0), step("on", false, [0], 1), step("on", false, [0], 2), idle]);
  const graph = unfolded({});
  graph.addPlay(lasso);
  const part = excerpt(graph, trail(lasso), 0, 10);
  assert.deepEqual(part.links.map((link) => new Labels(lasso, part).link(link).lines).at(-1), [
    "sets guess=1",
    "sees !hit",
    "or sets guess=2",
    "sees !hit",
    "or sees hit",
  ]);
});

test("a node does not say how things stand if that depends on the way into it", () => {
  const direct = step("end", true);
  const detour = { ...step("end", true), belief: { ...direct.belief, summary: "line 3 pending" } };
  const walk = play([step("middle", false), detour]);
  const graph = unfolded({ start: [{ when: { hit: true }, step: direct, over: false }] });
  graph.addPlay(walk);
  const part = excerpt(graph, trail(walk), 0, 10);
  assert.deepEqual(new Labels(walk, part).node(find(graph, "end")).lines, ["after hit"]);
});
