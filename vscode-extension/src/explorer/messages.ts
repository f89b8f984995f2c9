// What the extension and the explorer's page say to each other.

import type { Options, Play, Range, Successors, Values } from "../protocol";
import type { Presentation } from "../verdict/presentation";

export interface ExplorerState {
  file: string;
  verdict: Presentation;
  /** The last play that the server gave for this document. */
  play?: Play;
  /** Grows whenever the problem may have changed, and with it the meaning of belief ids. */
  epoch: number;
  /** The play is of an older text. */
  stale: boolean;
  /** The hidden values that the user picked for this play. */
  secret?: Values;
  /** The page shows a log or a witness, and not the game. */
  recording?: string;
  /** Why the last request failed. */
  error?: string;
}

/** The belief states one step after the graph's node `node`, or why there are none: empty if an edit came between. */
export interface Unfolded {
  epoch: number;
  node: string;
  result: Successors | { error: string };
}

export type ToPage =
  | { type: "state"; state: ExplorerState | undefined }
  | ({ type: "unfolded" } & Unfolded)
  | { type: "options"; question: string; options: Options };

/** A change to the current play. */
export type Action =
  | { type: "start"; telling: boolean }
  | { type: "pick"; secret: Values }
  | { type: "step"; values: Values }
  | { type: "back" }
  | { type: "goto"; path: Values[] }
  | { type: "select"; step: number };

export type FromPage =
  | { type: "ready" }
  | { type: "act"; action: Action }
  | { type: "unfold"; epoch: number; node: string; path: Values[] }
  | { type: "ask"; question: string; path: Values[]; values: Values }
  | { type: "openLog" }
  | { type: "saveLog" }
  | { type: "closeRecording" }
  | { type: "reveal"; range: Range }
  | { type: "runVerdictAction" }
  | { type: "save"; picture: "beliefs" | "waveform"; svg: string };
