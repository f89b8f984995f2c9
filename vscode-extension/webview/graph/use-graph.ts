import { useEffect, useMemo, useReducer, useState } from "preact/hooks";
import type { Play } from "../../src/protocol";
import { messageOf } from "../../src/text";
import { listen, send } from "../host";
import { BeliefGraph, trail, type BeliefNode } from "../model/graph";
import { layOut, type Drawing } from "./layout";

/** Unfolding goes on unasked until the graph has this many nodes. */
const COMFORTABLE_SIZE = 10;

export interface LiveGraph {
  graph: BeliefGraph;
  /** It lags behind the graph while that is laid out, and while the first nodes are unfolded. */
  drawing: Drawing | undefined;
  unfold: (node: BeliefNode) => void;
  error: string | undefined;
}

/** The graph of the current problem: everything played so far, and everything unfolded. */
export function useGraph(play: Play, epoch: number): LiveGraph {
  const graph = useMemo(() => new BeliefGraph(play.start), [epoch]);
  const [revision, changed] = useReducer<number, undefined>((count) => count + 1, 0);
  const [drawing, setDrawing] = useState<Drawing>();
  const [error, setError] = useState<string>();

  function unfold(node: BeliefNode): void {
    if (node.state !== "folded") return;
    node.state = "unfolding";
    send({ type: "unfold", epoch, node: node.id, path: node.path });
    setError(undefined);
  }

  function unfoldUnasked(): void {
    const next = graph.nextToUnfold(COMFORTABLE_SIZE);
    if (next) unfold(next);
  }

  useEffect(() => {
    graph.addPlay(play);
    changed(undefined);
  }, [graph, JSON.stringify(play.steps)]);

  // The user is about to move from the selected node, so show where that can lead.
  const selected = trail(play)[play.selected] ?? "";
  useEffect(() => {
    const node = graph.nodes.get(selected);
    if (node) unfold(node);
  }, [graph, selected]);

  useEffect(() => {
    unfoldUnasked();
    return listen((message) => {
      if (message.type !== "unfolded" || message.epoch !== epoch) return;
      const node = graph.nodes.get(message.node);
      if (!node) return;
      if ("error" in message.result) {
        node.state = "folded";
        setError(message.result.error);
      } else {
        graph.addSuccessors(node, message.result);
        unfoldUnasked();
      }
      changed(undefined);
    });
  }, [graph]);

  useEffect(() => {
    let current = true;
    // While answers keep coming, wait for them, so that the picture does not jump at each one.
    const growing = [...graph.nodes.values()].some(({ state }) => state === "unfolding");
    const timer = setTimeout(
      () => {
        layOut(graph, play).then(
          (result) => current && setDrawing(result),
          (failure: unknown) => setError(messageOf(failure)),
        );
      },
      growing ? 400 : 0,
    );
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [revision]);

  return { graph, drawing, unfold, error };
}
