import type { Belief, Move, Play, Step } from "../src/protocol";

export function belief(id: string): Belief {
  return { id, summary: id, count: 1, capped: false, worlds: [] };
}

/** A step in which the environment sets `hit`, and that leads to the belief `id`. */
export function step(id: string, hit: boolean, known: boolean | null = null): Step {
  return {
    inputs: { hit },
    outputs: { guess_0: false, guess_1: true },
    known: { target: known },
    belief: belief(id),
    stop: { wins: false },
  };
}

export function move(id: string, hit: boolean, over = false): Move {
  return { when: { hit }, step: step(id, hit), over };
}

/** A Moore play that the controller wins, from the belief "start", with its last step selected. */
export function play(steps: Step[], rest: Partial<Play> = {}): Play {
  return {
    version: 1,
    winner: "controller",
    semantics: "moore",
    signals: [
      { name: "hit", label: "hit", role: "input" },
      { name: "target", label: "target", role: "hidden" },
      { name: "guess_0", label: "guess[0]", role: "output" },
      { name: "guess_1", label: "guess[1]", role: "output" },
    ],
    start: belief("start"),
    steps,
    selected: steps.length,
    over: false,
    dropped: 0,
    ...rest,
  };
}
