// Models as people write them: values, secrets, claims, logs, programs and infinite traces.

import assert from "node:assert/strict";
import path from "node:path";
import { atStep, button, row, saved } from "./support/explorer.ts";
import { retrying, write } from "./support/setup.ts";
import { scenario, shows, type Workbench } from "./support/workbench.ts";

const GUESS = "guess.tlsf";
const LINES = { tries: 16, ensures: 40 };

const files = {
  "sweep.tlsf": `// @unobservable dirt
INFO { SEMANTICS: Finite,Moore }
MAIN {
  INPUTS { dirt[2][3]; }
  OUTPUTS { mop[2][3]; }
  REQUIRE { &&[0 <= i < 2, 0 <= j < 3] (NEXT(dirt[i][j]) <-> dirt[i][j] && !mop[i][j]); }
  ASSERT { COUNT[0 <= i < 2, 0 <= j < 3] (mop[i][j]) <= 2; }
  GUARANTEE { F &&[0 <= i < 2, 0 <= j < 3] !dirt[i][j]; }
}
`,
  // A client may hold the bus for as long as it likes, and the other must still get it.
  "holding.tlsf": `INFO { SEMANTICS: Mealy }
MAIN {
  INPUTS { request[2]; }
  OUTPUTS { grant[2]; }
  ASSERT {
    !(grant[0] && grant[1]);
    &&[0 <= i < 2] (grant[i] && request[i] -> X grant[i]);
    &&[0 <= i < 2] (request[i] -> F grant[i]);
  }
}
`,
  "hollow.tlsf": `INFO { SEMANTICS: Finite,Mealy }
MAIN {
  INPUTS { ready; }
  OUTPUTS { go; }
  ASSUME { G ready; F !ready; }
  GUARANTEE { F (go && !ready); }
}
`,
};

async function openLog(code: Workbench, name: string): Promise<void> {
  await button(code, "Open log…").click();
  const input = code.page.locator(".quick-input-box input");
  await code.choice(name).waitFor();
  await input.fill(path.join(code.project, name));
  await input.press("Enter");
}

/** Waits until every node of the graph lies within its frame, at a size that can be read. */
async function graphIsWhole(code: Workbench): Promise<void> {
  await retrying(async () => {
    const frame = await code.explorer.locator(".canvas").boundingBox();
    const picture = await code.explorer.locator(".canvas .moving").boundingBox();
    const text = await code.explorer.locator(".node text").first().boundingBox();
    assert.ok(frame && picture && text);
    assert.ok(picture.x >= frame.x && picture.x + picture.width <= frame.x + frame.width);
    assert.ok(picture.y >= frame.y && picture.y + picture.height <= frame.y + frame.height);
    assert.ok(text.height >= 10, `text is ${text.height} pixels high`);
  });
}

scenario(
  "VS Code, on models",
  { files },
  {
    async "takes a model from a keystroke to its verdict and a hover in values"(code) {
      await code.open(GUESS);
      await shows(code.verdict, "Realizable in 3 steps");
      await code.replaceLine(GUESS, LINES.tries, "tries = 2;");
      await shows(code.verdict, "Unrealizable");
      await code.replaceLine(GUESS, LINES.tries, "tries = 3;");
      await shows(code.verdict, "Realizable in 3 steps");
      const hover = await code.hover(GUESS, "secret: 1..n", "secret", /step/);
      await shows(hover.locator("table"), "RIGHT");
      const [frame, end] = [await hover.boundingBox(), await hover.getByText("Explore").boundingBox()];
      assert.ok(frame && end && end.y + end.height <= frame.y + frame.height, "the hover needs no scrolling");
      await code.page.keyboard.press("Escape");
    },

    async "opens the graph whole, and shows a picked secret being found"(code) {
      await code.command("LTLf: Open Belief Explorer");
      await shows(code.explorer.locator(".node"), "secret=1..3");
      await graphIsWhole(code);
      await code.explorer.locator(".secret select").selectOption({ label: "5" });
      await retrying(async () => assert.deepEqual(await row(code, "secret"), ["1..7", "5..7", "5", "5"]));
      assert.deepEqual(await row(code, "guess"), ["4", "6", "5"]);
    },

    async "marks the legal values, and names the assumption that another breaks"(code) {
      await code.explorer.getByRole("slider").press("ArrowLeft");
      await atStep(code, 2, 3);
      await retrying(async () =>
        assert.deepEqual(await code.explorer.locator(".choice.illegal").allTextContents(), ["LOWER", "HIGHER"]),
      );
      await button(code, "LOWER").click();
      await shows(code.explorer.locator(".stepper .legality"), /breaks the assumption on line \d+/);
    },

    async "saves the play as a log, and opens logs"(code) {
      await button(code, "Save the play as a log").click();
      assert.match(await saved(code, "guess.play.csv"), /HIGHER[^]*LOWER[^]*RIGHT/);
      await openLog(code, "guess.play.csv");
      await shows(code.explorer.locator(".waveform h2"), "The log guess.play.csv");
      await shows(code.explorer.locator(".summary"), "the specification holds");

      write(path.join(code.project, "bad.csv"), "guess;hint\n4;[run](command:ltlf.showLog)\n");
      await openLog(code, "bad.csv");
      await shows(code.explorer.getByRole("alert"), "[run](command:ltlf.showLog)");
      await button(code, "Back to the game").click();
      await shows(code.explorer.locator(".stepper"), "You play the environment");
    },

    async "exports the controller as programs"(code) {
      for (const [format, file, wanted] of [
        ["Python", "guess_controller.py", /class Controller/],
        ["in C99", "guess.controller.c", /#include/],
      ] as const) {
        await code.command("LTLf: Export Controller or Counter-Strategy…", format);
        assert.match(await saved(code, file), wanted);
        await code.editor(file).waitFor();
        await code.command("View: Close Editor");
      }
    },

    async "checks claims as you type, and opens a counter-example from the Testing view"(code) {
      await code.command("Testing: Focus on Test Explorer View");
      const tests = code.page.locator(".test-explorer");
      await tests.getByRole("treeitem", { name: GUESS }).locator(".monaco-tl-twistie").click();
      await tests.getByRole("treeitem", { name: /@possible.*\(Passed\)/ }).waitFor();
      await code.replaceLine(GUESS, LINES.ensures, "// @ensures G (guess != 2)");
      await shows(code.verdict, "1 claim fails");
      const failed = tests.getByRole("treeitem", { name: /@ensures.*\(Failed\)/ });
      await failed.hover();
      await failed.getByRole("button", { name: "Show the Trace in the Explorer" }).click();
      await shows(code.explorer.locator(".waveform h2"), `A counter-example to line ${LINES.ensures}`);
      assert.ok((await row(code, "guess")).includes("2"));
      await code.command("File: Focus on Files Explorer");
    },

    async "draws an array in two dimensions as a grid"(code) {
      await code.command("View: Focus First Editor Group");
      await code.open("sweep.tlsf");
      const start = code.explorer.locator('[data-row="dirt"] .grid').first().locator("rect");
      await retrying(async () => assert.equal(await start.count(), 6));
      const boxes = await Promise.all((await start.all()).map((cell) => cell.boundingBox()));
      assert.deepEqual([new Set(boxes.map((box) => box?.y)).size, new Set(boxes.map((box) => box?.x)).size], [2, 3]);
    },

    async "explains an arbiter on infinite traces by its core and a lasso"(code) {
      await code.open("holding.tlsf");
      await shows(code.verdict, "Unrealizable");
      await retrying(async () => assert.ok((await code.coreMarks("holding.tlsf").count()) >= 2));
      await shows(code.explorer.locator(".loop"), /repeats? for ever/);
      await shows(code.explorer.locator(".lasso"), /grant/);
      await code.explorer.locator(".edge.looping").first().waitFor({ state: "attached" });
      await graphIsWhole(code);
    },

    async "says when a win is suspect"(code) {
      await code.open("hollow.tlsf");
      await shows(code.verdict, /Realizable.*, but suspect/);
      await shows(code.explorer.locator("header .notice"), /assumptions/);
    },
  },
);
