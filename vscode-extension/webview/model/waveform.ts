import type { Play, Signal, Values } from "../../src/protocol";
import { hiddenSignals, holds, moveOf, signalsOf, turnOrder } from "./play";

/** One signal in one step. */
export interface Sample {
  /** `null` where the controller cannot tell. */
  value: boolean | null;
  /** The value in the hidden history that is laid over the play, where that adds anything. */
  supposed?: boolean;
}

export interface Track {
  signal: Signal;
  samples: Sample[];
}

/** The visible signals in the order in which they are set, then the hidden ones. */
export function tracks(play: Play, history: Values[] = []): Track[] {
  const visible = turnOrder(play).flatMap((player) =>
    signalsOf(play, player).map((signal) => ({
      signal,
      samples: play.steps.map((step) => ({ value: holds(moveOf(step, player), signal) })),
    })),
  );
  const hidden = hiddenSignals(play).map((signal) => ({
    signal,
    samples: play.steps.map((step, index): Sample => {
      const value = step.known[signal.name] ?? null;
      const supposed = history[index];
      return supposed && holds(supposed, signal) !== value ? { value, supposed: holds(supposed, signal) } : { value };
    }),
  }));
  return [...visible, ...hidden];
}

/** An SVG path for a square wave, `width` to a step, with a gap wherever the level is missing. */
export function squareWave(levels: (boolean | null | undefined)[], width: number, high: number, low: number): string {
  return levels
    .map((level, index) => {
      if (typeof level !== "boolean") return "";
      const y = level ? high : low;
      const start = typeof levels[index - 1] === "boolean" ? `V${y}` : `M${index * width} ${y}`;
      return `${start}h${width}`;
    })
    .join("");
}
