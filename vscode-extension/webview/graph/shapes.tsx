import type { JSX } from "preact";
import { classes } from "../views/parts";
import { LINE_HEIGHT, PADDING, type DrawnEdge, type DrawnNode } from "./layout";

const BASELINE = 10;

export function Arrowheads(): JSX.Element {
  return (
    <defs>
      {["arrow", "played-arrow", "looping-arrow"].map((id) => (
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

interface EdgeProps {
  edge: DrawnEdge;
  played: boolean;
  /** It is part of the loop of a lasso. */
  looping: boolean;
}

export function Edge({ edge: { link, path, label }, played, looping }: EdgeProps): JSX.Element {
  return (
    <g class={classes("edge", { played, looping, skipping: typeof link.by === "number" })}>
      <title>{label.full}</title>
      <path d={path} marker-end={`url(#${looping ? "looping-" : played ? "played-" : ""}arrow)`} />
      {label.lines.map((line, index) => (
        <text key={index} x={label.x + 4} y={label.y + BASELINE + index * LINE_HEIGHT}>
          {line}
        </text>
      ))}
    </g>
  );
}

interface NodeProps {
  drawn: DrawnNode;
  /** After how many steps the play first comes here, if it does. */
  step: number | undefined;
  selected: boolean;
  onChoose: () => void;
  onUnfold: () => void;
  onFocus: () => void;
}

export function Node({ drawn, step, selected, onChoose, onUnfold, onFocus }: NodeProps): JSX.Element {
  const { node, heading, lines, then, full, folded, x, y, width, height } = drawn;
  const texts = [
    ...(heading === undefined ? [] : [{ text: heading, style: "heading" }]),
    ...lines.map((text) => ({ text, style: undefined })),
    ...then.map((text) => ({ text, style: "then" })),
  ];

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Enter") onChoose();
    else if (event.key === " ") onUnfold();
    else return;
    event.preventDefault();
  }

  return (
    <g transform={`translate(${x} ${y})`}>
      <g
        class={classes("node", {
          played: step !== undefined,
          selected,
          over: node.over,
          breached: node.belief.breached,
        })}
        role="button"
        tabindex={0}
        aria-label={texts.map(({ text }) => text).join(". ")}
        aria-current={selected}
        aria-expanded={!folded}
        onClick={onChoose}
        onKeyDown={onKeyDown}
        onFocus={(event) => event.currentTarget.matches(":focus-visible") && onFocus()}
      >
        <title>{full}</title>
        <rect width={width} height={height} rx={6} />
        {texts.map(({ text, style }, index) => (
          <text key={index} class={style} x={width / 2} y={PADDING + BASELINE + index * LINE_HEIGHT}>
            {text}
          </text>
        ))}
      </g>
      {step !== undefined && step > 0 && (
        <g class="badge step">
          <title>After step {step}</title>
          <circle r={7} />
          <text y={3}>{step}</text>
        </g>
      )}
      {(folded || node.more) && (
        <g class={classes("badge", { folded })} transform={`translate(${width} ${height})`} onClick={onUnfold}>
          <title>
            {folded
              ? "Show the belief states that can follow"
              : "Further moves are left out; the stepper can play them"}
          </title>
          <circle r={7} />
          <text y={4}>{folded ? "+" : "…"}</text>
        </g>
      )}
    </g>
  );
}
