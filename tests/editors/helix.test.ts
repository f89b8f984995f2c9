// Helix has no headless mode and no scripts, so it runs in tmux, which presses its keys and reads its screen.

import assert from "node:assert/strict";
import path from "node:path";
import { installed, retrying } from "./support/setup.ts";
import { editorTest, type Run } from "./support/terminal.ts";

const helix = { executable: "terminal/bin/hx", block: "toml", configuration: ".config/helix/languages.toml" };

editorTest("Helix, configured as the docs say, shows the verdict and a belief hover", helix, async (run, home) => {
  const tmux = (...parameters: string[]): ReturnType<Run> =>
    run(installed("terminal/bin/tmux"), "-S", path.join(home, "tmux"), ...parameters);
  async function type(...keys: string[]): Promise<void> {
    for (const key of keys) await tmux("send-keys", key);
  }
  const screen = async (): Promise<string> => (await tmux("capture-pane", "-p")).stdout;

  await tmux("new-session", "-d", "-x", "160", "-y", "50", installed(helix.executable), "door.tlsf");
  try {
    // The status line counts errors and warnings, behind a dot.
    await retrying(async () => assert.match(await screen(), /NOR.*●/));
    await retrying(async () => {
      await type("]D");
      assert.match(await screen(), /Unrealizable:|unrealizable \(|\(unrealizable\)/);
    });

    await type("/locked\\;", "Enter", "h");
    await retrying(async () => {
      await type("Space", "k");
      assert.match(await screen(), /locked.* is hidden/);
    });

    await type("/@unobservable", "Enter", "xd");
    await retrying(async () => assert.doesNotMatch(await screen(), /NOR.*●|@unobservable/));
  } finally {
    await tmux("kill-server");
  }
});
