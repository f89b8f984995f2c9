import assert from "node:assert/strict";
import { test } from "node:test";
import type { Options, Quantity } from "../src/protocol";
import { grouped } from "../webview/model/arrays";
import { asChosen, choicesOf, integerBits, integerIn, isUsable } from "../webview/model/moves";
import { entry, holds, opening } from "../webview/model/play";
import { neverSet, rows, spoken } from "../webview/model/timeline";
import { alternatives, describe, wrapped } from "../webview/model/words";
import { flag, index, play, step } from "./fixtures";

test("the user sees the winner's move first only if the winner moves first", () => {
  const steps = [step("a", true)];
  assert.deepEqual(opening(play(steps, { openingValues: { guess: 0 } })), { guess: 0 });
  assert.equal(opening(play(steps, { selected: 0 }))?.guess, 1);
  assert.equal(opening(play(steps, { selected: 0, semantics: "mealy" })), undefined);
});

test("a name like a property of every object is missing like any other", () => {
  assert.equal(holds({}, "constructor"), false);
  assert.equal(entry({}, "constructor"), undefined);
  assert.equal(describe([flag("constructor", "input")], {}), "");
});

test("values are told by name, and several possible ones briefly", () => {
  assert.equal(describe(play([]).quantities, { hit: false, guess: 2 }), "!hit, guess=2");
  const pans = [0, 1, 2].map((at) => ({ ...index(`pan_${at}`, "output", 3), label: `pan[${at}]` }));
  assert.equal(describe(pans, { pan_0: 2, pan_1: 0, pan_2: 1 }), "pan=[2,0,1]");
  assert.equal(describe(pans, { pan_0: 2, pan_2: 1 }), "pan[0]=2, pan[2]=1");
  const at = index("at", "hidden", 12);
  assert.equal(alternatives(at, [0, 1, 2, 3, 5, 7, 8]), "0..3 or 5 or 7 or 8");
  assert.equal(alternatives(at, [0, 2, 4, 6, 8], 8), "5 values");
  assert.equal(alternatives({ ...at, size: 2 }, ["UP", "DOWN"]), "?");
});

test("long text is wrapped, and then cut", () => {
  assert.deepEqual(wrapped("one two three four five six".split(" "), " ", 9, 2), ["one two", "three fo…"]);
});

test("a hidden value is one row that narrows, and a history fills in only what is open", () => {
  const narrowing = play([step("a", false, [0, 2]), step("b", true, [2], 2)]);
  const table = rows(narrowing);
  assert.deepEqual(
    table.map(({ label }) => label),
    ["guess", "hit", "target"],
  );
  assert.deepEqual(
    table[2]?.cells.flat().map(({ text, open }) => [text, open]),
    [
      ["0..3", 1],
      ["0 or 2", 0.5],
      ["2", undefined],
    ],
  );
  assert.equal(spoken(table, 1), "Step 1: guess 1, hit false, target 0 or 2");
  const supposed = rows(narrowing, { history: [], values: [{ target: 2 }, { target: 2 }] })[2];
  assert.deepEqual(
    supposed?.cells.flat().map((sample) => [sample.text, sample.supposed]),
    [
      ["0..3", undefined],
      ["2", true],
      ["2", undefined],
    ],
  );
});

test("an array in two dimensions is one grid, whether it comes by rows or by elements", () => {
  const places = (quantities: Quantity[]): unknown[] => {
    const signals = quantities.flatMap(({ bits, role }) => bits.map((name) => ({ name, label: name, role })));
    return grouped({ signals }, quantities).map(({ label, elements }) => [
      label,
      elements?.map((e) => `${e.row}${e.column}`).join(),
    ]);
  };
  const row = (at: number): Quantity => ({
    ...flag(`c[${at}]`, "hidden"),
    kind: "set",
    bits: [`c[${at}][0]`, `c[${at}][1]`],
  });
  assert.deepEqual(places([row(0), row(1)]), [["c", "00,01,10,11"]]);
  const number = (label: string): Quantity => ({ ...flag(label, "hidden"), kind: "integer", bits: [`${label}[0]`] });
  assert.deepEqual(places(["n[0][0]", "n[1][0]", "pan[0]"].map(number)), [
    ["n", "00,10"],
    ["pan[0]", undefined],
  ]);
});

test("a value is marked illegal only if no legal move has it", () => {
  const guess: Quantity = { ...index("g", "output", 4), kind: "row", width: 2 };
  const options: Options = {
    version: 1,
    legal: [],
    more: false,
    broken: [],
    usable: {
      g: [
        { g_0: true, g_2: true },
        { g_0: true, g_3: true },
      ],
    },
  };
  const marks = (known?: Options): boolean[][] =>
    choicesOf(guess).map((part) => part.map(({ bits }) => isUsable(known, guess, bits)));
  assert.deepEqual(marks(options), [
    [true, false],
    [true, true],
  ]);
  assert.deepEqual(marks().flat(), [true, true, true, true]);
});

test("a number is kept within its range, and a name is set by its own pattern", () => {
  const level: Quantity = { ...flag("n", "output"), kind: "integer", bits: ["a", "b", "c"], low: -2, size: 6 };
  assert.deepEqual(
    [-9, -2, 1, 3, 4, NaN].map((wanted) => integerIn(integerBits(level, wanted), level)),
    [-2, -2, 1, 3, 3, -2],
  );
  const act: Quantity = { ...level, kind: "named", bits: ["a", "b"], choices: [{ value: "GO", bits: { a: true } }] };
  assert.deepEqual(asChosen([act], { a: true, b: true }, { n: "GO" }), { a: true, b: false });
});

test("among many rows, Booleans that are never set make room for the hidden values", () => {
  const buttons = Array.from({ length: 12 }, (_, at) => flag(`b${at}`, "output"));
  const pressed = step("a", true);
  pressed.values = { ...pressed.values, ...Object.fromEntries(buttons.map(({ name }) => [name, name === "b3"])) };
  const crowded = play([pressed], { quantities: [...play([]).quantities, ...buttons] });
  assert.equal(neverSet(crowded).length, 11);
  assert.deepEqual(
    rows(crowded).map(({ label }) => label),
    ["guess", "b3", "hit", "target"],
  );
  assert.deepEqual(neverSet(play([step("a", false)])), []);
});
