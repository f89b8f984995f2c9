// What the tests of Neovim, Helix and Emacs share: each runs the very block that the docs give.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { cleanEnvironment, installed, PATIENCE_MS, repository, scratchHome, serverExecutable, write } from "./setup.ts";

export interface Editor {
  /** Among the installed editors. */
  executable: string;
  /** The language of its block in docs/editors.md, and where in the home folder that goes. */
  block: string;
  configuration: string;
}

/** Runs a program in the scratch project, where the editor is configured and finds the server on PATH. */
export type Run = (program: string, ...parameters: string[]) => Promise<{ stdout: string; stderr: string }>;

export function editorTest(name: string, editor: Editor, body: (run: Run, home: string) => Promise<void>): void {
  const missing = !existsSync(installed(editor.executable)) && process.env.CI !== "true";
  test(name, { skip: missing && `${editor.executable} is not installed` }, async (context) => {
    const { home, project } = scratchHome();
    context.after(() => rmSync(home, { recursive: true, force: true, maxRetries: 10 }));

    const docs = readFileSync(path.join(repository, "docs", "editors.md"), "utf8");
    const block = new RegExp(`^\`\`\`${editor.block}\n(.*?)^\`\`\``, "ms").exec(docs)?.[1];
    assert.ok(block, `docs/editors.md has a ${editor.block} block`);
    write(path.join(home, editor.configuration), block);

    const bin = path.join(home, "bin");
    mkdirSync(bin);
    symlinkSync(serverExecutable(), path.join(bin, "ltlf-analyzer"));

    const clean = cleanEnvironment(home);
    const env = { ...clean, PATH: [bin, clean.PATH].join(path.delimiter), PATIENCE_MS: String(PATIENCE_MS) };
    const options = { cwd: project, timeout: 4 * PATIENCE_MS, env };
    await body((program, ...parameters) => promisify(execFile)(program, parameters, options), home);
  });
}
