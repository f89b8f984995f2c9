import type { JSX } from "preact";
import { classes } from "../views/parts";
import { LINE_HEIGHT, PADDING, splinePath, type DrawnEdge, type DrawnNode } from "./layout";

const BASELINE = 11;

export function Arrowheads(): JSX.Element {
  return (
    <defs>
      {["arrow", "played-arrow"].map((id) => (
        <marker
          key={id}
          id={id}
          viewBox="0 0 8 8"
          refX="7.5"
          refY="4"
          markerWidth="8"
          markerHeight="8"
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path class={id} d="M0 0.5 8 4 0 7.5z" />
        </marker>
      ))}
    </defs>
  );
}

export function Edge({ edge: { points, label }, played }: { edge: DrawnEdge; played: boolean }): JSX.Element {
  return (
    <g class={classes("edge", { played })}>
      <title>{label.full}</title>
      <path d={splinePath(points)} marker-end={played ? "url(#played-arrow)" : "url(#arrow)"} />
      {label.lines.map((line, index) => (
        <text key={index} x={label.x} y={label.y + BASELINE + index * LINE_HEIGHT}>
          {line}
        </text>
      ))}
    </g>
  );
}

interface NodeProps {
  drawn: DrawnNode;
  played: boolean;
  selected: boolean;
  onChoose: () => void;
  onUnfold: () => void;
  onFocus: () => void;
}

export function Node({ drawn, played, selected, onChoose, onUnfold, onFocus }: NodeProps): JSX.Element {
  const { node, heading, lines, x, y, width, height } = drawn;
  const folded = node.state !== "unfolded";

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Enter") onChoose();
    else if (event.key === " ") onUnfold();
    else return;
    event.preventDefault();
  }

  return (
    <g transform={`translate(${x} ${y})`}>
      <g
        class={classes("node", { played, selected, over: node.over })}
        role="button"
        tabindex={0}
        aria-label={[heading, ...lines].join(". ")}
        aria-current={selected}
        aria-expanded={!folded}
        onClick={onChoose}
        onKeyDown={onKeyDown}
        onFocus={(event) => event.currentTarget.matches(":focus-visible") && onFocus()}
      >
        <title>{node.belief.summary}</title>
        <rect width={width} height={height} rx={6} />
        {[heading, ...lines].map((line, index) => (
          <text
            key={index}
            class={index === 0 ? "heading" : undefined}
            x={width / 2}
            y={PADDING + BASELINE + index * LINE_HEIGHT}
          >
            {line}
          </text>
        ))}
      </g>
      {(folded || node.more) && (
        <g class={classes("badge", { folded })} transform={`translate(${width} ${height})`} onClick={onUnfold}>
          <title>
            {folded
              ? "Show the belief states that can follow"
              : "Further moves are left out; the stepper can play them"}
          </title>
          <circle r={8} />
          <text y={4}>{folded ? "+" : "…"}</text>
        </g>
      )}
    </g>
  );
}
