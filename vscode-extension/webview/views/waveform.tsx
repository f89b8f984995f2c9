import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Play, Signal, Values } from "../../src/protocol";
import { act } from "../host";
import { squareWave, tracks, type Track } from "../model/waveform";
import { shortened } from "../model/words";
import { savePicture, textWidth } from "../picture";
import { Button, classes, handleKey, Section } from "./parts";

const WIDE_COLUMN = 40;
const NARROW_COLUMN = 28;
const ROW = 20;
const HIGH = 4;
const LOW = 16;
const BASELINE = 14;
const ROLE_WIDTH = 48;
const ROLES: Record<Signal["role"], string> = { input: "sees", output: "sets", hidden: "hidden" };

const nameOf = ({ signal }: Track): string => shortened(signal.label, 24);

/** The play, a column to a step. `history` is drawn dashed over what the controller cannot tell. */
export function Waveform({ play, history }: { play: Play; history: Values[] | undefined }): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const rows = tracks(play, history);
  const column = play.steps.length > 8 ? NARROW_COLUMN : WIDE_COLUMN;
  const left = ROLE_WIDTH + textWidth(rows.map(nameOf), 11) + 10;
  const width = left + (play.steps.length + 1) * column + 1;
  const height = (rows.length + 1) * ROW + 2;

  useEffect(() => {
    const box = scroller.current;
    const x = play.selected * column;
    if (box) box.scrollLeft = Math.min(x, Math.max(box.scrollLeft, left + x + column - box.clientWidth));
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
    <Button
      look="tool"
      label="Save the waveform as SVG"
      onClick={() => svg.current && savePicture("waveform", svg.current, width, height)}
    >
      Save SVG
    </Button>
  );
  return (
    <Section name="waveform" title="The play" tools={tools}>
      <div
        ref={scroller}
        class="scroller"
        role="slider"
        tabIndex={0}
        aria-label="Selected step"
        aria-valuemin={0}
        aria-valuemax={play.steps.length}
        aria-valuenow={play.selected}
        aria-valuetext={spoken(rows, play.selected)}
        onKeyDown={(event) => handleKey(event, keys)}
        onScroll={(event) => setScrolled(event.currentTarget.scrollLeft)}
      >
        <svg ref={svg} width={width} height={height}>
          <g transform={`translate(${left} 1)`}>
            {Array.from({ length: play.steps.length + 1 }, (_, step) => (
              <g
                key={step}
                class={classes("column", { selected: step === play.selected })}
                onClick={() => select(step)}
              >
                <rect x={step * column} width={column} height={height - 2} />
                <text x={(step + 0.5) * column} y={BASELINE}>
                  {step === 0 && column === WIDE_COLUMN ? "start" : step}
                </text>
              </g>
            ))}
            {rows.map((track, row) => (
              <Wave key={track.signal.name} track={track} y={(row + 1) * ROW} column={column} />
            ))}
          </g>
          <g class="names moving" transform={`translate(${scrolled} 0)`}>
            <rect width={left - 1} height={height} />
            {rows.map((track, row) => (
              <g key={track.signal.name} transform={`translate(0 ${(row + 1) * ROW + BASELINE})`}>
                <title>{track.signal.label}</title>
                {track.signal.role !== rows[row - 1]?.signal.role && (
                  <text class="role">{ROLES[track.signal.role]}</text>
                )}
                <text x={ROLE_WIDTH}>{nameOf(track)}</text>
              </g>
            ))}
          </g>
        </svg>
      </div>
    </Section>
  );
}

function Wave({ track: { signal, samples }, y, column }: { track: Track; y: number; column: number }): JSX.Element {
  const line = (levels: (boolean | null | undefined)[]): string => squareWave(levels, column, HIGH, LOW);
  return (
    <g class={`wave ${signal.role}`} transform={`translate(${column} ${y})`}>
      {samples.map(({ value, supposed }, index) => (
        <g key={index} transform={`translate(${index * column} 0)`}>
          {value !== false && <rect class={value ? "high" : "unknown"} y={HIGH} width={column} height={LOW - HIGH} />}
          {value === null && (
            <text x={column / 2} y={BASELINE}>
              {supposed === undefined ? "?" : Number(supposed)}
            </text>
          )}
        </g>
      ))}
      <path d={line(samples.map(({ value }) => value))} />
      <path class="supposed" d={line(samples.map(({ supposed }) => supposed))} />
    </g>
  );
}

/** The selected column, for a screen reader. */
function spoken(rows: Track[], step: number): string {
  if (step === 0) return "Start";
  const values = rows.map(({ signal, samples }) => `${signal.label} ${String(samples[step - 1]?.value ?? "unknown")}`);
  return `Step ${step}: ${values.join(", ")}`;
}
