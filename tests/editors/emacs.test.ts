import assert from "node:assert/strict";
import path from "node:path";
import { installed } from "./support/setup.ts";
import { editorTest } from "./support/terminal.ts";

const emacs = { executable: "terminal/bin/emacs", block: "elisp", configuration: "init.el" };

editorTest(
  "Emacs, configured as the docs say, shows the verdict and a belief hover, and applies a fix",
  emacs,
  async (run, home) => {
    const files = [path.join(home, emacs.configuration), path.join(import.meta.dirname, "emacs-session.el")];
    const { stdout } = await run(installed(emacs.executable), "--batch", ...files.flatMap((file) => ["--load", file]));
    const seen = JSON.parse(stdout) as Record<"diagnostic" | "hover" | "text", string>;
    assert.match(seen.diagnostic, /unrealizable/i);
    assert.match(seen.hover, /locked.* is hidden/);
    assert.doesNotMatch(seen.text, /@unobservable/);
  },
);
