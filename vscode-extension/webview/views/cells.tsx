// The cells of the waveform: a level, a value or a range of them, or a grid.

import type { JSX } from "preact";
import type { Row, Sample } from "../model/timeline";
import { shortened } from "../model/words";
import { textWidth } from "../picture";
import { classes } from "./parts";

export const LINE = 20;
export const BASELINE = 14;
const MARGIN = 3;
const SQUARE = 13;
const LONGEST_TEXT = 30;

const textOf = ({ text }: Sample): string => shortened(text, LONGEST_TEXT);

function gridSize({ elements, cells }: Row, column: number): { columns: number; lines: number; square: number } {
  const isBoolean = elements.every(({ bit }) => bit !== undefined);
  const texts = (cells[column] ?? []).map(textOf);
  return {
    columns: Math.max(...elements.map((element) => element.column)) + 1,
    lines: Math.max(...elements.map(({ row }) => row)) + 1,
    square: isBoolean ? SQUARE : Math.max(SQUARE, textWidth(texts, 9) + 6),
  };
}

export function rowHeight(row: Row): number {
  return row.shape === "grid" ? Math.max(LINE, gridSize(row, 0).lines * SQUARE + 2 * MARGIN + 1) : LINE;
}

export function cellWidth(row: Row, column: number): number {
  const samples = row.cells[column] ?? [];
  if (samples.length === 0) return 0;
  if (row.shape !== "grid") return textWidth(samples.map(textOf), 11, "600") + 4 * MARGIN;
  const { columns, square } = gridSize(row, column);
  return columns * square + 3 * MARGIN;
}

interface CellProps {
  row: Row;
  column: number;
  width: number;
}

export function Cell(props: CellProps): JSX.Element | null {
  const [sample] = props.row.cells[props.column] ?? [];
  if (!sample) return null;
  if (props.row.shape === "grid") return <Grid {...props} />;
  return (
    <g
      class={classes("cell", {
        supposed: sample.supposed === true,
        open: sample.open !== undefined,
        idle: sample.idle === true,
      })}
    >
      <title>{`${props.row.label} ${sample.full}`}</title>
      {props.row.shape === "wave" ? <Level sample={sample} {...props} /> : <Band sample={sample} {...props} />}
      <text x={props.width / 2} y={BASELINE}>
        {textOf(sample)}
      </text>
    </g>
  );
}

/** One piece of a square wave, with its edge from the step before. */
function Level({ sample: { level }, row, column, width }: CellProps & { sample: Sample }): JSX.Element {
  const y = (high: boolean): number => (high ? MARGIN + 1 : LINE - MARGIN - 1);
  const before = row.cells[column - 1]?.[0]?.level ?? level;
  return (
    <>
      <rect
        class={level === null ? "unknown" : level ? "high" : "low"}
        y={y(true)}
        width={width}
        height={y(false) - y(true)}
      />
      {typeof level === "boolean" && <path d={`M0 ${y(before === true)}V${y(level)}h${width}`} />}
    </>
  );
}

/** A known value is a full box. Behind several, a gauge sinks as they get fewer. */
function Band({ sample: { open }, width }: CellProps & { sample: Sample }): JSX.Element {
  const full = LINE - 4;
  if (open === undefined) return <rect class="high" x={1} y={2} width={width - 2} height={full} rx={3} />;
  const height = Math.max(2, open * full);
  return <rect class="unknown" y={LINE - 1 - height} width={width} height={height} />;
}

function Grid({ row, column, width }: CellProps): JSX.Element {
  const { columns, square } = gridSize(row, column);
  const left = (width - columns * square) / 2;
  return (
    <g class="grid">
      {row.elements.map((element, at) => {
        const sample = row.cells[column]?.[at];
        if (!sample) return null;
        const { level, open, supposed = false, full } = sample;
        const look =
          level === null || open !== undefined ? "unknown" : level === false ? "low" : level ? "set" : "high";
        return (
          <g
            key={at}
            class={classes("cell", { supposed })}
            transform={`translate(${left + element.column * square} ${MARGIN + element.row * SQUARE})`}
          >
            <title>{full}</title>
            <rect class={look} x={0.5} y={0.5} width={square - 1} height={SQUARE - 1} />
            <text x={square / 2} y={SQUARE - 3}>
              {textOf(sample)}
            </text>
          </g>
        );
      })}
    </g>
  );
}
