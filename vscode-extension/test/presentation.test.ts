import assert from "node:assert/strict";
import { test } from "node:test";
import type { Status } from "../src/protocol";
import { unlinked, withoutIcons } from "../src/text";
import { present } from "../src/verdict/presentation";

function shown(status: Partial<Status>, version = 1): [string, string, boolean] {
  const base: Status = {
    uri: "",
    version: 1,
    state: "realizable",
    title: "",
    expected: "realizable",
    explaining: false,
    core: [],
  };
  const { label, action, unexpected } = present({ ...base, ...status }, version);
  return [label, action.command, unexpected];
}

test("a fresh verdict leads to the explorer, and stands out if it is not the expected one", () => {
  assert.deepEqual(shown({ steps: 1 }), ["Realizable in 1 step", "ltlf.explore", false]);
  assert.deepEqual(shown({ state: "unrealizable" }), ["Unrealizable", "ltlf.explore", true]);
  assert.deepEqual(shown({ state: "unrealizable", expected: "unrealizable" }), [
    "Unrealizable, as expected",
    "ltlf.explore",
    false,
  ]);
  assert.deepEqual(shown({ expected: "unrealizable" }), ["Realizable, against @expect", "ltlf.explore", true]);
});

test("a verdict for an older text never passes for fresh", () => {
  assert.deepEqual(shown({}, 2), ["Solving (was realizable)", "ltlf.cancel", false]);
});

test("progress can be cancelled", () => {
  assert.deepEqual(shown({ state: "solving", states: 1200 }), ["Solving: 1,200 states", "ltlf.cancel", false]);
});

test("an unknown verdict offers the remedy for its cause, also for a cause that a later server adds", () => {
  assert.deepEqual(shown({ state: "unknown", cause: "time" }), ["Unknown: out of time", "ltlf.solveLonger", false]);
  assert.deepEqual(shown({ state: "unknown", cause: "waiting", previous: "realizable" }), [
    "Not solved (was realizable)",
    "ltlf.solve",
    false,
  ]);
  assert.deepEqual(shown({ state: "unknown", cause: "new" as Status["cause"] }), ["Unknown", "ltlf.solve", false]);
});

test("a suspect win and a failed claim say so, and lead to the problems", () => {
  const problems = "workbench.actions.view.problems";
  assert.deepEqual(shown({ steps: 1, suspect: ["why"] }), ["Realizable in 1 step, but suspect", problems, false]);
  assert.deepEqual(shown({ suspect: [] }), ["Realizable", "ltlf.explore", false]);
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
  const claims = (["holds", "fails"] as const).map((state) => ({
    kind: "ensures" as const,
    text: "",
    range,
    state,
    witness: false,
  }));
  assert.deepEqual(shown({ claims }), ["Realizable; 1 claim fails", problems, true]);
});

test("a name makes no link in a notification, and no icon in a label", () => {
  assert.doesNotMatch(unlinked("no column `[run](command:x)` or [b](https://c)"), /\]\(/);
  assert.doesNotMatch(withoutIcons('F "$(zap)"'), /\$\(/);
});
