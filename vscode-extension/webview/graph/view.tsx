import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Play } from "../../src/protocol";
import { act } from "../host";
import { trail, type BeliefNode } from "../model/graph";
import { savePicture } from "../picture";
import { Button, handleKey, Section } from "../views/parts";
import type { Drawing } from "./layout";
import { Arrowheads, Edge, Node } from "./shapes";
import { useGraph } from "./use-graph";
import { useViewport } from "./use-viewport";

const ZOOM_STEP = 1.25;
const PAN_STEP = 48;

/** The belief states under the winner's strategy, with the current play picked out. */
export function GraphView({ play, epoch }: { play: Play; epoch: number }): JSX.Element {
  const { graph, drawing, unfold, error } = useGraph(play, epoch);
  const svg = useRef<SVGSVGElement>(null);
  const viewport = useViewport(svg);
  const ids = trail(play);
  const selected = drawing?.nodes.find(({ node }) => node.id === ids[play.selected]);

  // A new layout moves every node. Once the user has taken over the view, one node stays where it
  // was: the one just unfolded, or else the selected one.
  const unfolded = useRef<BeliefNode>();
  const previous = useRef<Drawing>();
  useLayoutEffect(() => {
    const anchor = unfolded.current ?? (viewport.adjusted ? selected?.node : undefined);
    const [before, after] = [previous.current, drawing].map((layout) =>
      layout?.nodes.find(({ node }) => node === anchor),
    );
    const { k } = viewport.transform;
    if (before && after) viewport.panBy((before.x - after.x) * k, (before.y - after.y) * k);
    else if (drawing && selected) viewport.frame(drawing, selected);
    previous.current = drawing;
    if (anchor?.state !== "unfolding") unfolded.current = undefined;
  }, [drawing, viewport.size]);
  useEffect(() => selected && viewport.reveal(selected), [selected?.node]);

  function choose(node: BeliefNode): void {
    const step = ids.indexOf(node.id);
    if (graph.nodes.get(node.id) !== node) return;
    act(step >= 0 ? { type: "select", step } : { type: "goto", path: graph.route(play, node) });
  }

  const fit = (): void => drawing && viewport.fit(drawing);
  const zoomIn = (): void => viewport.zoomBy(ZOOM_STEP);
  const zoomOut = (): void => viewport.zoomBy(1 / ZOOM_STEP);
  const keys: Record<string, (() => void) | undefined> = {
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    "0": fit,
    ArrowLeft: () => viewport.panBy(PAN_STEP, 0),
    ArrowRight: () => viewport.panBy(-PAN_STEP, 0),
    ArrowUp: () => viewport.panBy(0, PAN_STEP),
    ArrowDown: () => viewport.panBy(0, -PAN_STEP),
  };

  function save(): void {
    if (svg.current && drawing) savePicture("beliefs", svg.current, drawing.width, drawing.height);
  }

  const tools = (
    <>
      <Button look="tool" label="Zoom out" onClick={zoomOut}>
        −
      </Button>
      <Button look="tool" label="Zoom in" onClick={zoomIn}>
        +
      </Button>
      <Button look="tool" onClick={fit}>
        Fit
      </Button>
      <Button look="tool" label="Save the graph as SVG" onClick={save}>
        Save SVG
      </Button>
    </>
  );
  return (
    <Section
      name="graph"
      title={`Beliefs under the ${play.winner === "controller" ? "controller" : "counter-strategy"}`}
      tools={tools}
    >
      <div class="canvas">
        <svg
          ref={svg}
          role="application"
          tabindex={0}
          aria-label="Belief states. Arrows pan, plus and minus zoom. On a state, Enter plays up to it and Space unfolds it."
          onKeyDown={(event) => handleKey(event, keys)}
        >
          <Arrowheads />
          <g class="moving" transform={viewport.transform.toString()}>
            {drawing?.edges.map((edge) => (
              <Edge
                key={`${edge.from} ${edge.to}`}
                edge={edge}
                played={ids.some((id, index) => id === edge.from && ids[index + 1] === edge.to)}
              />
            ))}
            {drawing?.nodes.map((drawn) => (
              <Node
                key={drawn.node.id}
                drawn={drawn}
                played={ids.includes(drawn.node.id)}
                selected={drawn === selected}
                onChoose={() => choose(drawn.node)}
                onFocus={() => viewport.reveal(drawn)}
                onUnfold={() => {
                  unfolded.current = drawn.node;
                  unfold(drawn.node);
                }}
              />
            ))}
          </g>
        </svg>
      </div>
      {error && <p class="notice error">{error}</p>}
    </Section>
  );
}
