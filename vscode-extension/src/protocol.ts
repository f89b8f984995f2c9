// The server's additions to LSP, as docs/protocol.md describes them. The explorer's page shares
// these types, so this file imports nothing.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export type Answer = "realizable" | "unrealizable";
export type Verdict = Answer | "unknown" | "invalid";
export type Cause = "time" | "memory" | "crash" | "cancelled" | "waiting" | "infinite";
export type Player = "controller" | "environment";
export type ExportFormat = "text" | "json" | "dot" | "hoa" | "aiger";

export interface Status {
  uri: string;
  version: number;
  state: "solving" | Verdict;
  title: string;
  states?: number;
  seconds?: number;
  previous?: Answer;
  cause?: Cause;
  reason?: string;
  expected: Answer;
  explaining: boolean;
  summary?: string;
  steps?: number;
  core: Range[];
}

export interface CheckResult {
  state: Verdict;
  expected: Answer;
  seconds: number;
  message: string;
  range?: Range;
}

/** Values by `Signal.name`. */
export type Values = Record<string, boolean>;

export interface Signal {
  name: string;
  label: string;
  role: "input" | "hidden" | "output";
  readAs?: string;
}

export interface Play {
  version: number;
  winner: Player;
  semantics: "mealy" | "moore";
  signals: Signal[];
  start: Belief;
  steps: Step[];
  selected: number;
  over: boolean;
  opening?: Values;
  dropped: number;
}

export interface Step {
  inputs: Values;
  outputs: Values;
  known: Record<string, boolean | null>;
  belief: Belief;
  stop: Stop;
}

export interface Belief {
  id: string;
  summary: string;
  count: number;
  capped: boolean;
  worlds: World[];
}

export interface World {
  history: Values[];
  obligations: Obligation[];
  more: number;
}

export interface Obligation {
  text: string;
  range?: Range;
}

export interface Stop {
  wins: boolean;
  history?: Values[];
  broken?: Required<Obligation>;
}

export interface Move {
  when: Values;
  step: Step;
  over: boolean;
}

export interface Successors {
  version: number;
  moves: Move[];
  more: boolean;
}

/** Every request, with the parameters that it takes besides `uri`. */
export interface Requests {
  "ltlf/check": { params: object; result: CheckResult };
  "ltlf/play/get": { params: object; result: Play };
  "ltlf/play/start": { params: { telling: boolean }; result: Play };
  "ltlf/play/step": { params: { values: Values; after: number }; result: Play };
  "ltlf/play/back": { params: object; result: Play };
  "ltlf/play/goto": { params: { path: Values[] }; result: Play };
  "ltlf/play/select": { params: { step: number }; result: null };
  "ltlf/play/next": { params: { path: Values[] }; result: Successors };
}

/** Every command of `workspace/executeCommand`, in the same form. */
export interface Commands {
  "ltlf.server.solve": { params: object; result: null };
  "ltlf.server.solveLonger": { params: object; result: null };
  "ltlf.server.cancel": { params: object; result: null };
  "ltlf.server.expand": { params: object; result: { text: string } };
  "ltlf.server.export": { params: { format: ExportFormat }; result: { text: string; player: Player } };
}
