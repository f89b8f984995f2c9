import type { Answer, Cause, Status } from "../protocol";
import { capitalised, counted } from "../text";

/** A document's state as the status bar and the explorer show it. */
export interface Presentation {
  /** "realizable" and "unrealizable" are only for a verdict that holds for the text as it is now. */
  kind: Answer | "solving" | "waiting" | "unknown" | "invalid" | "offline";
  label: string;
  detail: string;
  /** The verdict is fresh, and it or a claim is not as the file expects. */
  unexpected: boolean;
  /** Why the win may mean nothing, if it may. */
  doubts?: string[];
  /** The command that a user most likely wants next. */
  action: { title: string; command: string };
}

const EXPLORE = { title: "Open the belief explorer", command: "ltlf.explore" };
const SOLVE = { title: "Solve now", command: "ltlf.solve" };
const CANCEL = { title: "Cancel", command: "ltlf.cancel" };
const PROBLEMS = { title: "Show the problems", command: "workbench.actions.view.problems" };

const CAUSES: Partial<Record<Cause, Pick<Presentation, "kind" | "label" | "action">>> = {
  time: {
    kind: "unknown",
    label: "Unknown: out of time",
    action: { title: "Solve with ten times the limit", command: "ltlf.solveLonger" },
  },
  memory: { kind: "unknown", label: "Unknown: out of memory", action: SOLVE },
  crash: { kind: "unknown", label: "Unknown: the solver failed", action: SOLVE },
  cancelled: { kind: "waiting", label: "Cancelled", action: SOLVE },
  waiting: { kind: "waiting", label: "Not solved", action: SOLVE },
};

export function presentFailure(failure: string): Presentation {
  const action = { title: "Restart the server", command: "ltlf.restartServer" };
  return { kind: "offline", label: "No LTLf server", detail: failure, unexpected: false, action };
}

/** Presents the latest status of a document whose text is now at `version`. */
export function present(status: Status | undefined, version: number): Presentation {
  if (!status) return solving(undefined);
  const { state, previous, cause } = status;
  const reason = capitalised(status.reason ?? "");
  if (state === "solving") return solving(previous, status.states);
  if (state === "invalid") {
    return {
      kind: state,
      label: withPrevious("Has errors", previous),
      detail: reason,
      unexpected: false,
      action: PROBLEMS,
    };
  }
  if (state === "unknown") {
    const { kind, label, action } = (cause && CAUSES[cause]) ?? { kind: state, label: "Unknown", action: SOLVE };
    return { kind, label: withPrevious(label, previous), detail: reason, unexpected: false, action };
  }
  if (status.version !== version) return solving(state);
  const doubts = state === "realizable" && status.suspect?.length ? status.suspect : undefined;
  const failed = status.claims?.filter((claim) => claim.state === "fails").length ?? 0;
  const claims = failed === 0 ? "" : `; ${counted(failed, "claim")} ${failed === 1 ? "fails" : "fail"}`;
  return {
    kind: state,
    label: answerLabel(state, status) + (doubts ? ", but suspect" : "") + claims,
    detail: answerDetail(status),
    unexpected: state !== status.expected || failed > 0,
    doubts,
    action: doubts || failed > 0 ? PROBLEMS : EXPLORE,
  };
}

function answerLabel(answer: Answer, { steps, expected }: Status): string {
  if (expected === "unrealizable")
    return answer === expected ? "Unrealizable, as expected" : "Realizable, against @expect";
  return capitalised(answer) + (steps === undefined ? "" : ` in ${counted(steps, "step")}`);
}

/** The summary, without the verdict that it opens with and that the label already gives. */
function answerDetail({ summary, explaining }: Status): string {
  if (summary === undefined) return explaining ? "Working out why…" : "";
  return capitalised(summary.replace(/^(Unr|R)ealizable: /, ""));
}

function solving(previous: Answer | undefined, states?: number): Presentation {
  const label = withPrevious(states ? `Solving: ${counted(states, "state")}` : "Solving", previous);
  return { kind: "solving", label, detail: "", unexpected: false, action: CANCEL };
}

function withPrevious(label: string, previous: Answer | undefined): string {
  return previous ? `${label} (was ${previous})` : label;
}
