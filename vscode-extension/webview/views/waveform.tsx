import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Play, Role } from "../../src/protocol";
import { act, send } from "../host";
import { CASES, neverSet, rows, spoken, type Row, type Supposition } from "../model/timeline";
import { shortened } from "../model/words";
import { savePicture, textWidth } from "../picture";
import { BASELINE, Cell, cellWidth, LINE, rowHeight } from "./cells";
import { Button, classes, handleKey, Prose, Section } from "./parts";

const NARROWEST_COLUMN = 34;
const ROLE_WIDTH = 46;
const ROLES: Record<Role, string> = { input: "sees", output: "sets", hidden: "hidden" };

const nameOf = ({ label }: Row): string => shortened(label, 24);

/** Where each of these lengths starts when they are laid end to end, and where the last ends. */
function offsets(first: number, lengths: number[]): number[] {
  let end = first;
  return [first, ...lengths.map((length) => (end += length))];
}

interface Measures {
  table: Row[];
  widths: number[];
  /** Where a column or a row starts. */
  x: (column: number) => number;
  y: (row: number) => number;
}

function measure(play: Play, supposition: Supposition | undefined): Measures {
  const table = rows(play, supposition);
  const widths = Array.from({ length: play.steps.length + 1 }, (_, column) =>
    Math.max(NARROWEST_COLUMN, ...table.map((row) => cellWidth(row, column))),
  );
  const xs = offsets(ROLE_WIDTH + textWidth(table.map(nameOf), 11) + 10, widths);
  const ys = offsets(LINE, table.map(rowHeight));
  return { table, widths, x: (column: number) => xs[column] ?? 0, y: (row: number) => ys[row] ?? 0 };
}

interface WaveformProps {
  play: Play;
  /** The title of a log or a witness. */
  recording: string | undefined;
  /** Drawn over what the controller cannot tell. */
  supposition: Supposition | undefined;
}

/** The play, a column to a step. */
export function Waveform({ play, recording, supposition }: WaveformProps): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const { table, widths, x, y } = useMemo(() => measure(play, supposition), [play, supposition?.history]);
  const bottom = y(table.length);
  const quiet = neverSet(play).map(({ label }) => label);
  const key = [
    ...(quiet.length > 0 ? [`Never set: \`${quiet.join(", ")}\`.`] : []),
    ...(play.key ?? []),
    ...(table.some(({ label }) => label === CASES)
      ? ["Cases are the combinations of hidden values that are left."]
      : []),
    ...(play.steps.some(({ idle }) => idle?.length) ? ["A grey value makes no difference."] : []),
  ];
  const loop = play.loop === undefined ? undefined : describeLoop(play.loop + 1, play.steps.length);
  const width = Math.max(x(widths.length) + 1, loop ? x((play.loop ?? 0) + 1) + textWidth([loop], 11) : 0);
  const height = bottom + (loop ? 1.5 * LINE : 2);

  useEffect(() => {
    const box = scroller.current;
    if (!box) return;
    box.scrollLeft = Math.min(
      x(play.selected) - x(0),
      Math.max(box.scrollLeft, x(play.selected + 1) + 1 - box.clientWidth),
    );
  }, [play.selected]);

  function select(step: number): void {
    if (step >= 0 && step <= play.steps.length) act({ type: "select", step });
  }
  const keys = {
    ArrowLeft: () => select(play.selected - 1),
    ArrowRight: () => select(play.selected + 1),
    Home: () => select(0),
    End: () => select(play.steps.length),
  };

  const tools = (
    <>
      {recording === undefined && (
        <Button look="tool" label="Save the play as a log" onClick={() => send({ type: "saveLog" })}>
          Save log
        </Button>
      )}
      <Button
        look="tool"
        label="Save the waveform as SVG"
        onClick={() => svg.current && savePicture("waveform", svg.current, width, height)}
      >
        Save SVG
      </Button>
    </>
  );
  return (
    <Section name="waveform" title={recording ?? "The play"} tools={tools}>
      <div
        ref={scroller}
        class="scroller"
        role="slider"
        tabIndex={0}
        aria-label="Selected step"
        aria-valuemin={0}
        aria-valuemax={play.steps.length}
        aria-valuenow={play.selected}
        aria-valuetext={spoken(table, play.selected)}
        onKeyDown={(event) => handleKey(event, keys)}
        onScroll={(event) => setScrolled(event.currentTarget.scrollLeft)}
      >
        <svg ref={svg} width={width} height={height}>
          {widths.map((columnWidth, step) => {
            const illegal = Boolean(play.steps[step - 1]?.broken.length);
            return (
              <g
                key={step}
                class={classes("column", { selected: step === play.selected, illegal })}
                transform={`translate(${x(step)} 1)`}
                onClick={() => select(step)}
              >
                <rect width={columnWidth} height={bottom} />
                <text x={columnWidth / 2} y={BASELINE}>
                  {step === 0 ? "start" : illegal ? `${step} ✗` : step}
                </text>
                {table.map((row, at) => (
                  <g key={at} class={`wave ${row.role}`} data-row={row.label} transform={`translate(0 ${y(at)})`}>
                    <Cell row={row} column={step} width={columnWidth} />
                  </g>
                ))}
              </g>
            );
          })}
          <path class="rules" d={table.map((_, at) => `M${x(0)} ${y(at) + 1}H${x(widths.length)}`).join("")} />
          {loop && <Loop from={x(widths.length)} to={x((play.loop ?? 0) + 1)} y={bottom + 1} text={loop} />}
          <g class="names moving" transform={`translate(${scrolled} 1)`}>
            <rect y={-1} width={x(0) - 1} height={height} />
            {table.map((row, at) => (
              <g key={at} transform={`translate(0 ${y(at) + BASELINE})`}>
                <title>{row.label}</title>
                {row.role !== table[at - 1]?.role && <text class="role">{ROLES[row.role]}</text>}
                <text x={ROLE_WIDTH}>{nameOf(row)}</text>
              </g>
            ))}
          </g>
        </svg>
      </div>
      {key.length > 0 && (
        <p class="key muted">
          <Prose text={key.join(" ")} />
        </p>
      )}
      {play.loopText !== undefined && (
        <p class="lasso">
          <Prose text={play.loopText} />
        </p>
      )}
    </Section>
  );
}

function describeLoop(first: number, last: number): string {
  return first === last ? `step ${first} repeats for ever` : `steps ${first} to ${last} repeat for ever`;
}

/** An arrow under the table, from the end of the last step back to the start of the loop. */
function Loop({ from, to, y, text }: { from: number; to: number; y: number; text: string }): JSX.Element {
  return (
    <g class="loop" transform={`translate(0 ${y})`}>
      <path d={`M${from - 6} 0v11H${to + 6}V2m-4 5l4-5l4 5`} />
      <text x={to} y={11 + BASELINE}>
        {text}
      </text>
    </g>
  );
}
