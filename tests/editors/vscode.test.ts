// The way from an unrealizable specification to a controller, as the walkthrough leads it.

import assert from "node:assert/strict";
import { atStep, button, saved } from "./support/explorer.ts";
import { retrying } from "./support/setup.ts";
import { scenario, shows } from "./support/workbench.ts";

const DOOR = "door.tlsf";
/** The line of `F push;`. */
const GOAL = 27;

scenario(
  "VS Code, from a red squiggle to a controller",
  { files: { "never.ltlf": "// @outputs a\na & !a\n" } },
  {
    async "shows the verdict in the status bar, in a lens and in the gutter"(code) {
      await code.open(DOOR);
      await shows(code.verdict, "Unrealizable");
      await shows(code.editor(DOOR).locator(".codelens-decoration"), /^unrealizable/);
      await code.editor(DOOR).locator(".squiggly-error").first().waitFor();
      await retrying(async () => assert.equal(await code.coreMarks(DOOR).count(), 2));
    },

    async "changes the verdict while you type"(code) {
      await code.replaceLine(DOOR, GOAL, "F pus;");
      await shows(code.verdict, "Has errors");
      await code.replaceLine(DOOR, GOAL, "F turn;");
      await shows(code.verdict, "Realizable in 1 step");
      await code.replaceLine(DOOR, GOAL, "F push;");
      await shows(code.verdict, "Unrealizable");
    },

    async "says in a hover what the controller knows"(code) {
      const hover = await code.hover(DOOR, "locked;", "locked", /locked is hidden/);
      await shows(hover.locator("table"), "push");
      await code.page.keyboard.press("Escape");
    },

    async "opens the explorer from the lens"(code) {
      await retrying(async (timeout) => {
        await code.editor(DOOR).locator(".codelens-decoration a", { hasText: "unrealizable" }).click({ timeout });
        await code.page.getByRole("tab", { name: "Beliefs: door.tlsf" }).waitFor({ timeout });
      });
      await shows(code.explorer.locator(".stepper"), "You play the controller");
      await shows(code.explorer.locator(".node"), "Start");
    },

    async "lets you play the controller, and shows how you lose"(code) {
      await button(code, "Reset").click();
      await atStep(code, 0);
      for (const signal of ["turn", "push"]) await code.explorer.getByLabel(signal, { exact: true }).check();
      await button(code, "Step").click();
      await atStep(code, 1);
      await shows(code.explorer.locator(".wave.hidden"), "?");
      await shows(code.editor(DOOR).locator(".view-line", { hasText: "G (push" }), /step\s1/);
      await button(code, "Stop here").click();
      await shows(code.explorer.locator(".outcome .history"), /^locked$/);
      await code.explorer.locator(".outcome").getByRole("button", { name: "line 26" }).click();
      await shows(code.page.locator('[id="status.editor.selection"]'), "Ln 26");
    },

    async "steps back and branches, by keyboard"(code) {
      await button(code, "Step").press("Enter");
      await atStep(code, 2);
      await button(code, "Back").press("Enter");
      await atStep(code, 1);
      await code.explorer.getByRole("slider").press("ArrowLeft");
      await atStep(code, 0, 1);
      await code.explorer.getByLabel("push", { exact: true }).press("Space");
      await button(code, "Branch").press("Enter");
      await atStep(code, 1);
      await button(code, "Stop here").press("Enter");
      await shows(code.explorer.locator(".outcome"), `line ${GOAL}`);
    },

    async "saves the graph as SVG"(code) {
      await button(code, "Save the graph as SVG").click();
      assert.match(await saved(code, "door.beliefs.svg"), /^<svg xmlns=.*>Start<\/text>/s);
    },

    async "marks the play as out of date while the file has errors, and then replays it"(code) {
      await code.replaceLine(DOOR, GOAL, "F pus;");
      await shows(code.explorer.locator("header"), "Out of date");
      await code.replaceLine(DOOR, GOAL, "F push;");
      await atStep(code, 1);
    },

    async "applies the fix that reveals the lock"(code) {
      const fix = code.page
        .locator(".action-widget .monaco-list-row", { hasText: /(reveal|observe).*locked/i })
        .first();
      await retrying(async (timeout) => {
        await code.page.keyboard.press("Escape");
        await code.goToEndOfLine(DOOR, GOAL);
        for (const key of ["ArrowLeft", "ArrowLeft"]) await code.page.keyboard.press(key);
        await code.page.keyboard.press("Control+.");
        await fix.waitFor({ timeout });
      });
      // The menu ignores the pointer until that has moved, and selects the row under it.
      await fix.hover({ force: true });
      await fix.click();
      await shows(code.verdict, "Realizable in 2 steps");
    },

    async "lets you play the environment, and the controller wins"(code) {
      await shows(code.explorer.locator(".play:not(.stale) .stepper"), "You play the environment");
      await button(code, "Show the longest play").click();
      await atStep(code, 2);
      await shows(code.explorer.locator(".stepper"), "The controller stops after step 2");
      await code.explorer.locator(".node", { hasText: "Start" }).press("Enter");
      await atStep(code, 0, 2);
      await shows(code.editor(DOOR).locator(".codelens-decoration"), /^realizable/);
    },

    async "exports the controller"(code) {
      await code.command("LTLf: Export Controller or Counter-Strategy…", "HOA");
      assert.match(await saved(code, "door.controller.hoa"), /^HOA: v1/);
      await shows(code.editor("door.controller.hoa"), "controllable-AP");
    },

    async "runs the specifications as tests"(code) {
      await code.command("Testing: Focus on Test Explorer View");
      await code.page.locator(".test-explorer").getByText("arbiter.tlsf").waitFor();
      await code.command("Test: Run All Tests");
      for (const result of ["alarm.ltlf (Passed)", "arbiter.tlsf (Passed)", "never.ltlf (Failed)"]) {
        await code.page.locator(".test-explorer").getByRole("treeitem", { name: result }).waitFor();
      }
    },
  },
);
