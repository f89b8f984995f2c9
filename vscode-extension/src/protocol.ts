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
export type Cause = "time" | "memory" | "crash" | "cancelled" | "waiting";
export type Player = "controller" | "environment";
export type ExportFormat = "text" | "json" | "dot" | "hoa" | "aiger" | "python" | "c";
export type Traces = "finite" | "infinite";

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
  traces?: Traces;
  /** Why the win may mean nothing. */
  suspect?: string[];
  claims?: Claim[];
}

export interface Claim {
  kind: "possible" | "ensures";
  text: string;
  range: Range;
  state: "checking" | "holds" | "fails" | "unknown";
  message?: string;
  /** There is a witness or a counter-example to show. */
  witness: boolean;
}

export interface CheckResult {
  state: Verdict;
  expected: Answer;
  seconds: number;
  message: string;
  range?: Range;
  suspect?: string[];
  claims?: Claim[];
}

/** Values by `Signal.name`. */
export type Values = Record<string, boolean>;

export type Role = "input" | "hidden" | "output";

export interface Signal {
  name: string;
  label: string;
  role: Role;
  readAs?: string;
}

export type Reading = boolean | number | string;

/** Readings by `Quantity.name`. */
export type Readings = Record<string, Reading>;

/** Signals that are read together, as one value. */
export interface Quantity {
  name: string;
  label: string;
  role: Role;
  kind: "flag" | "named" | "integer" | "index" | "row" | "set";
  bits: string[];
  constant: boolean;
  size: number;
  choices?: { value: Reading; bits: Values }[];
  low?: number;
  width?: number;
}

export interface Knowledge {
  summary?: string;
  known: Record<string, boolean | null>;
  possible: Record<string, Reading[] | undefined>;
  together?: Readings[];
  count?: number;
}

export interface Play {
  version: number;
  winner: Player;
  semantics: "mealy" | "moore";
  traces: Traces;
  signals: Signal[];
  quantities: Quantity[];
  initial: Knowledge;
  start: Belief;
  steps: Step[];
  selected: number;
  over: boolean;
  opening?: Values;
  openingValues?: Readings;
  dropped: number;
  loop?: number;
  loopText?: string;
  key?: string[];
  recorded: boolean;
  judged: boolean;
  note?: string;
}

export interface Step {
  inputs: Values;
  outputs: Values;
  known: Record<string, boolean | null>;
  values: Readings;
  /** Outputs whose values make no difference in this step. */
  idle?: string[];
  knowledge: Knowledge;
  broken: Quote[];
  belief: Belief;
  stop: Stop;
}

export interface Belief {
  id: string;
  summary: string;
  count: number;
  capped: boolean;
  /** In some world, a requirement is broken for good. */
  breached: boolean;
  worlds: World[];
}

export interface World {
  history: Values[];
  values: Readings[];
  obligations: Obligation[];
  more: number;
}

export interface Obligation {
  text: string;
  range?: Range;
}

export type Quote = Required<Obligation>;

export interface Stop {
  wins: boolean;
  history?: Values[];
  values?: Readings[];
  broken?: Quote;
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

export interface Options {
  version: number;
  legal: { when: Values; values: Readings }[];
  more: boolean;
  usable: Record<string, Values[] | undefined>;
  broken: Quote[];
}

/** A run that no strategy made: a claim's witness, or a log. */
export type Recording = { claim: number } | { log: string; name: string };

/** Every request, with the parameters that it takes besides `uri`. */
export interface Requests {
  "ltlf/check": { params: object; result: CheckResult };
  "ltlf/play/get": { params: object; result: Play };
  "ltlf/play/start": { params: { telling?: boolean; secret?: Values }; result: Play };
  "ltlf/play/step": { params: { values: Values; after: number }; result: Play };
  "ltlf/play/back": { params: object; result: Play };
  "ltlf/play/goto": { params: { path: Values[] }; result: Play };
  "ltlf/play/select": { params: { step: number }; result: null };
  "ltlf/play/next": { params: { path: Values[] }; result: Successors };
  "ltlf/play/options": { params: { path: Values[]; values: Values }; result: Options };
  "ltlf/play/trace": { params: Recording; result: Play };
}

/** Every command of `workspace/executeCommand`, in the same form. */
export interface Commands {
  "ltlf.server.solve": { params: object; result: null };
  "ltlf.server.solveLonger": { params: object; result: null };
  "ltlf.server.cancel": { params: object; result: null };
  "ltlf.server.expand": { params: object; result: { text: string } };
  "ltlf.server.export": { params: { format: ExportFormat }; result: { text: string; player: Player; caveat?: string } };
  "ltlf.server.log": { params: object; result: { text: string } };
}
