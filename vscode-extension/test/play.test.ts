import assert from "node:assert/strict";
import { test } from "node:test";
import type { Step } from "../src/protocol";
import { holds, opening } from "../webview/model/play";
import { squareWave, tracks } from "../webview/model/waveform";
import { describeKnowledge, describeStep, describeValues, wrapped } from "../webview/model/words";
import { play, step } from "./fixtures";

test("the user sees the winner's move first only if the winner moves first", () => {
  const steps = [step("a", true)];
  assert.deepEqual(opening(play(steps, { opening: { guess_0: true } })), { guess_0: true });
  assert.deepEqual(opening(play(steps, { selected: 0 })), { guess_0: false, guess_1: true });
  assert.equal(opening(play(steps, { selected: 0, semantics: "mealy" })), undefined);
});

test("a signal named like a property of every object is false when it is missing", () => {
  assert.equal(holds({}, { name: "constructor", label: "constructor", role: "input" }), false);
});

test("a step is told in the order of its moves, with only the set bits of a bus", () => {
  assert.deepEqual(describeStep(play([]), step("a", false)), ["sets guess[1]", "sees !hit"]);
  assert.deepEqual(describeStep(play([], { semantics: "mealy" }), step("a", true)), ["sees hit", "sets guess[1]"]);
  const { signals } = play([]);
  assert.equal(describeValues(signals, { guess_0: true, guess_1: true }), "!hit, !target, guess[0,1]");
  assert.equal(describeValues(signals, { target: true }), "!hit, target, no guess");
});

test("knowledge is told as what is certain and what is open", () => {
  const signals = ["a[0]", "a[1]", "a[2]", "b"].map((name) => ({ name, label: name, role: "hidden" as const }));
  const told = (known: Step["known"]): string[] =>
    describeKnowledge(play([], { signals }), { ...step("a", true), known });
  assert.deepEqual(told({ "a[0]": null, "a[1]": false, "a[2]": null, b: false }), ["knows !b", "unsure of a[0,2]"]);
  assert.deepEqual(told({ "a[0]": false, "a[1]": true, "a[2]": false, b: true }), ["knows a[1], b"]);
});

test("long text is wrapped, and then cut", () => {
  assert.deepEqual(wrapped("one two three four five six", 9, 2), ["one two", "three fo…"]);
});

test("a hidden history fills in only what the controller does not already know", () => {
  const steps = [step("a", false), step("b", true, true), step("c", true)];
  const hidden = tracks(play(steps), [{ target: false }, { target: true }]).at(-1);
  assert.deepEqual(hidden?.samples, [{ value: null, supposed: false }, { value: true }, { value: null }]);
});

test("a wave has a gap where the value is unknown", () => {
  assert.equal(squareWave([false, true, null, true], 10, 0, 5), "M0 5h10V0h10M30 0h10");
});
