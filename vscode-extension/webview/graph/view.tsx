import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Play } from "../../src/protocol";
import { act } from "../host";
import type { Link } from "../model/excerpt";
import { trail, type BeliefNode } from "../model/graph";
import { savePicture } from "../picture";
import { Button, classes, handleKey, Section } from "../views/parts";
import type { Drawing } from "./layout";
import { Arrowheads, Edge, Node } from "./shapes";
import { useGraph } from "./use-graph";
import { useViewport } from "./use-viewport";

const ZOOM_STEP = 1.25;
const PAN_STEP = 48;

/** The belief states under the winner's strategy, with the current play picked out. */
export function GraphView({ play, epoch }: { play: Play; epoch: number }): JSX.Element {
  const [enlarged, setEnlarged] = useState(false);
  const svg = useRef<SVGSVGElement>(null);
  const viewport = useViewport(svg);
  const { graph, drawing, open, error } = useGraph(play, epoch, viewport.size);
  const ids = trail(play);
  /** The last step of the play that takes this edge, from 0; or -1. */
  const stepAlong = ({ from, to, by }: Link): number =>
    ids.findLastIndex((id, at) => id === from.id && ids[at + (typeof by === "number" ? by : 1)] === to.id);
  const selected = drawing?.nodes.find(({ node }) => node.id === ids[play.selected]);

  // A new layout moves every node. Once the user has taken over the view, one node stays where it
  // was: the one just unfolded, or else the selected one.
  const unfolded = useRef<BeliefNode>();
  const previous = useRef<Drawing>();
  useLayoutEffect(() => {
    const anchor = viewport.adjusted ? (unfolded.current ?? selected?.node) : undefined;
    const [before, after] = [previous.current, drawing].map((layout) =>
      layout?.nodes.find(({ node }) => node === anchor),
    );
    const { k } = viewport.transform;
    if (before && after) viewport.panBy((before.x - after.x) * k, (before.y - after.y) * k);
    else if (drawing) viewport.fit(drawing);
    previous.current = drawing;
    if (unfolded.current?.state !== "unfolding") unfolded.current = undefined;
  }, [drawing, viewport.size]);
  useEffect(() => {
    if (selected && viewport.adjusted) viewport.reveal(selected);
  }, [selected?.node]);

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
      <Button
        look="tool"
        label="Give the graph the whole panel"
        pressed={enlarged}
        onClick={() => setEnlarged(!enlarged)}
      >
        Enlarge
      </Button>
      <Button look="tool" label="Save the graph as SVG" onClick={save}>
        Save SVG
      </Button>
    </>
  );
  return (
    <Section name="graph" title="What the controller knows" tools={tools}>
      <div class={classes("canvas", { enlarged })}>
        <svg
          ref={svg}
          role="application"
          tabindex={0}
          aria-label="Belief states. Arrows pan, plus and minus zoom. On a state, Enter plays up to it and Space unfolds it."
          onKeyDown={(event) => handleKey(event, keys)}
        >
          <Arrowheads />
          <g class="moving" transform={viewport.transform.toString()}>
            {drawing?.edges.map((edge, index) => (
              <Edge
                key={index}
                edge={edge}
                played={stepAlong(edge.link) >= 0}
                looping={stepAlong(edge.link) >= (play.loop ?? Infinity)}
              />
            ))}
            {drawing?.nodes.map((drawn) => (
              <Node
                key={drawn.node.id}
                drawn={drawn}
                step={ids.includes(drawn.node.id) ? ids.indexOf(drawn.node.id) : undefined}
                selected={drawn === selected}
                onChoose={() => choose(drawn.node)}
                onFocus={() => viewport.reveal(drawn)}
                onUnfold={() => {
                  unfolded.current = drawn.node;
                  open(drawn.node);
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
