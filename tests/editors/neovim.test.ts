import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import {
  cleanEnvironment,
  installed,
  PATIENCE_MS,
  repository,
  scratchHome,
  serverExecutable,
  write,
} from "./support/setup.ts";

test("Neovim, configured as the docs say, shows the verdict and a belief hover", async (context) => {
  const { home, project } = scratchHome();
  context.after(() => rmSync(home, { recursive: true, force: true, maxRetries: 10 }));

  const docs = readFileSync(path.join(repository, "docs", "editors.md"), "utf8");
  const configuration = /^```lua\n(.*?)^```/ms.exec(docs)?.[1];
  assert.ok(configuration, "docs/editors.md has a Lua block");
  write(path.join(home, ".config", "nvim", "init.lua"), configuration);

  const bin = path.join(home, "bin");
  mkdirSync(bin);
  symlinkSync(serverExecutable(), path.join(bin, "ltlf-analyzer"));

  const env = cleanEnvironment(home);
  const { stdout, stderr } = await promisify(execFile)(
    installed("neovim/bin/nvim"),
    ["--headless", "-n", "door.tlsf", "-c", "lua dofile(vim.env.SESSION)", "-c", "quitall!"],
    {
      cwd: project,
      timeout: 4 * PATIENCE_MS,
      env: {
        ...env,
        PATH: [bin, env.PATH].join(path.delimiter),
        SESSION: path.join(import.meta.dirname, "neovim-session.lua"),
        PATIENCE_MS: String(PATIENCE_MS),
      },
    },
  );
  assert.doesNotMatch(stderr, /error/i);
  const seen = JSON.parse(stdout) as Record<"before" | "diagnostic" | "hover" | "after", string>;
  assert.match(seen.before, /door\.tlsf.* unrealizable/);
  assert.match(seen.diagnostic, /unrealizable/i);
  assert.match(seen.hover, /locked.* is hidden/);
  assert.match(seen.hover, /^\| 1 .*\?/m);
  assert.match(seen.after, / realizable/);
});
