import type { Belief, Knowledge, Move, Play, Quantity, Role, Step } from "../src/protocol";

export function belief(id: string): Belief {
  return { id, summary: id, count: 1, capped: false, breached: false, worlds: [] };
}

export function flag(name: string, role: Role): Quantity {
  return { name, label: name, role, kind: "flag", bits: [name], constant: false, size: 2 };
}

/** A bus with one bit set. */
export function index(name: string, role: Role, size: number): Quantity {
  const bits = Array.from({ length: size }, (_, at) => `${name}_${at}`);
  const choices = bits.map((own, value) => ({
    value,
    bits: Object.fromEntries(bits.map((bit) => [bit, bit === own])),
  }));
  return { name, label: name, role, kind: "index", bits, constant: false, size, choices };
}

function knowledge(target: number[]): Knowledge {
  return { known: {}, possible: { target }, count: target.length };
}

/** A step in which the environment sets `hit`, and that leads to the belief `id`, with these targets left. */
export function step(id: string, hit: boolean, targets = [0, 1, 2, 3], guess = 1): Step {
  return {
    inputs: { hit },
    outputs: { [`guess_${guess}`]: true },
    known: {},
    values: { hit, guess },
    knowledge: knowledge(targets),
    broken: [],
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
    traces: "finite",
    signals: [],
    quantities: [flag("hit", "input"), index("target", "hidden", 4), index("guess", "output", 4)],
    initial: knowledge([0, 1, 2, 3]),
    start: belief("start"),
    steps,
    selected: steps.length,
    over: false,
    dropped: 0,
    recorded: false,
    judged: true,
    ...rest,
  };
}
