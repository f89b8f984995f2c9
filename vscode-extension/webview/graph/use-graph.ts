import { useEffect, useMemo, useReducer, useState } from "preact/hooks";
import type { Play } from "../../src/protocol";
import { messageOf } from "../../src/text";
import { listen, send } from "../host";
import { BeliefGraph, trail, type BeliefNode } from "../model/graph";
import { layOut, type Drawing, type Size } from "./layout";

/** Unfolding goes on unasked until the graph has this many nodes. */
const COMFORTABLE_SIZE = 24;

export interface LiveGraph {
  graph: BeliefGraph;
  /** It lags behind the graph while that is laid out, and while the first nodes are unfolded. */
  drawing: Drawing | undefined;
  /** Shows all the successors of a node. */
  open: (node: BeliefNode) => void;
  error: string | undefined;
}

/** The graph of the current problem: everything played so far, and everything unfolded. */
export function useGraph(play: Play, epoch: number, room: Size | undefined): LiveGraph {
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

  function open(node: BeliefNode): void {
    node.opened = true;
    unfold(node);
    changed(undefined);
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
    if (node && !node.belief.breached) unfold(node);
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
    if (!room || room.height === 0) return undefined;
    const overtaken = new AbortController();
    // While answers keep coming, wait for them, so that the picture does not jump at each one.
    const growing = [...graph.nodes.values()].some(({ state }) => state === "unfolding");
    const timer = setTimeout(
      () => {
        layOut(graph, play, room, overtaken.signal).then(
          (result) => overtaken.signal.aborted || setDrawing(result),
          (failure: unknown) => overtaken.signal.aborted || setError(messageOf(failure)),
        );
      },
      growing && drawing ? 400 : 30,
    );
    return () => {
      overtaken.abort();
      clearTimeout(timer);
    };
  }, [revision, play.selected, room?.width, room?.height]);

  return { graph, drawing, open, error };
}
