import assert from "node:assert/strict";
import path from "node:path";
import { installed } from "./support/setup.ts";
import { editorTest } from "./support/terminal.ts";

const VERSIONS = { "0.11": "oldest_neovim/bin/nvim", "0.12": "terminal/bin/nvim" };
const SESSION = path.join(import.meta.dirname, "neovim-session.lua");

for (const [version, executable] of Object.entries(VERSIONS)) {
  editorTest(
    `Neovim ${version}, configured as the docs say, shows the verdict and a belief hover`,
    { executable, block: "lua", configuration: ".config/nvim/init.lua" },
    async (run) => {
      const commands = ["-c", `lua dofile(${JSON.stringify(SESSION)})`, "-c", "quitall!"];
      const { stdout, stderr } = await run(installed(executable), "--headless", "-n", "door.tlsf", ...commands);
      assert.doesNotMatch(stderr, /error|deprecated/i);
      const seen = JSON.parse(stdout) as Record<"before" | "lens" | "diagnostic" | "hover" | "after", string>;
      assert.match(seen.before, /door\.tlsf.* unrealizable/);
      assert.match(seen.lens, /^unrealizable/);
      assert.match(seen.diagnostic, /unrealizable/i);
      assert.match(seen.hover, /locked.* is hidden/);
      assert.match(seen.hover, /^\| \**1\b/m);
      assert.match(seen.after, / realizable/);
    },
  );
}
