// Everything around the editor: other files, settings, commands, trust, and a server that fails.

import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import path from "node:path";
import { retrying, write } from "./support/setup.ts";
import { scenario, shows } from "./support/workbench.ts";

const ROLES = ".inputs: a\n.outputs: b\n";
const MARKUP = "<img src=x>";

/** A counter with 2^40 states, which nothing solves before it is cancelled. */
function endlessCounter(): string {
  const bits = Array.from({ length: 40 }, (_, bit) => `b${bit}`);
  const rules = bits.map((bit, index) => {
    const flipped = `(${bit} ^ (${["true", ...bits.slice(0, index)].join(" & ")}))`;
    return `!${bit} & G ((${flipped} -> X ${bit}) & (!${flipped} -> X !${bit}))`;
  });
  return [`// @outputs ${bits.join(", ")}`, "// @next weak", ...rules, `F (${bits.join(" & ")})`].join("\n");
}

const files = {
  "copy.ltlf": "a <-> b\n",
  "copy.part": ROLES,
  "markup.ltlf": `// @inputs "${MARKUP}"\n// @outputs b\n"${MARKUP}" <-> b\n`,
  // If this untrusted workspace could choose the server, there would be no verdicts.
  ".vscode/settings.json": JSON.stringify({ "ltlf.server.path": "/no/such/server" }),
};

scenario(
  "VS Code, around the editor",
  { files, trusted: false, settings: { "ltlf.solve.timeout": 3600 } },
  {
    async "does not let an untrusted workspace choose the server"(code) {
      await code.open("copy.ltlf");
      await shows(code.page.locator(".statusbar"), "Restricted Mode");
      await shows(code.verdict, "Realizable");
    },

    async "follows a .part file on disk"(code) {
      // The file watcher starts some time after the window, and tells nobody when.
      await retrying(async (timeout) => {
        write(path.join(code.project, "copy.part"), `${ROLES}.unobservables: a\n`);
        await code.verdict.filter({ hasText: /Unrealizable/ }).waitFor({ timeout });
      });
    },

    async "follows a .part file that is not saved"(code) {
      await code.open("copy.part");
      await code.replaceLine("copy.part", 3, "");
      await code.open("copy.ltlf");
      await shows(code.verdict, "Realizable");
    },

    async "applies a setting at once, and solves on request"(code) {
      await code.open("copy.ltlf");
      code.configure({ "ltlf.solve.trigger": "onRequest" });
      await code.page.getByRole("button", { name: "Solve Now", exact: true }).waitFor();
      await code.replaceLine("copy.ltlf", 1, "a & b");
      await shows(code.verdict, "Not solved (was realizable)");
      await code.verdict.click();
      await shows(code.verdict, "Unrealizable");
      code.configure({ "ltlf.solve.trigger": "onChange" });
    },

    async "shows progress, and cancels with a click"(code) {
      write(path.join(code.project, "endless.ltlf"), endlessCounter());
      await code.open("endless.ltlf");
      await shows(code.verdict, /Solving: [\d,]+ states/);
      await code.verdict.click();
      await shows(code.verdict, "Cancelled");
    },

    async "opens a template, and shows its expanded formula"(code) {
      await code.command("LTLf: New Specification from a Template…", "Arbiter");
      await shows(code.verdict, "Realizable in 3 steps");
      await code.command("LTLf: Show Expanded Formula");
      await shows(code.page.locator('.monaco-editor[data-uri^="ltlf-expanded:"]'), /grant.2/);
    },

    async "shows a name as text, never as markup"(code) {
      await code.open("markup.ltlf");
      await code.command("LTLf: Open Belief Explorer");
      await shows(code.explorer.locator(".waveform"), MARKUP);
      await shows(code.explorer.locator(".edge"), MARKUP);
      assert.equal(await code.explorer.locator("img").count(), 0);
    },

    async "says what to do when the server is missing, or keeps crashing"(code) {
      const notifications = code.page.locator(".notification-list-item-message");
      const crashing = path.join(code.project, "crashing");
      code.configure({ "ltlf.server.path": crashing });
      await shows(notifications, /was not found\. Set ltlf\.server\.path/);
      await shows(code.verdict, "No LTLf server");

      write(crashing, '#!/bin/sh\n[ "$1" = --version ] && echo ltlf-analyzer\n');
      chmodSync(crashing, 0o755);
      await code.verdict.click();
      await shows(notifications, /crash/);

      code.configure({ "ltlf.server.path": "" });
      await shows(code.verdict, "Realizable");
    },
  },
);
