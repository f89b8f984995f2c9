import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { bundledServer, locateServer } from "../src/server/locate";
import { probeServer } from "../src/server/probe";

const project = path.resolve("project");

function locate(setting: string, trustedFolder?: string): string {
  return locateServer({ setting, trustedFolder, extensionFolder: path.resolve("nowhere"), developing: false });
}

test("the setting may be a name, or a path that is absolute or starts at home", () => {
  assert.equal(locate("my-analyzer"), "my-analyzer");
  assert.equal(locate(process.execPath), process.execPath);
  assert.equal(locate(" ~/bin/server "), path.join(homedir(), "bin", "server"));
});

test("a relative path counts only in a trusted folder", () => {
  assert.equal(locate("target/server", project), path.join(project, "target", "server"));
  assert.equal(locate("${workspaceFolder}/server", project), path.join(project, "server"));
  assert.throws(() => locate("./server"), /folder that you trust/);
});

test("without a setting or a bundled server, PATH is searched", () => {
  assert.equal(locate(""), "ltlf-analyzer");
});

test("an extension that runs from the checkout uses the checkout's release build", (context) => {
  const checkout = mkdtempSync(path.join(tmpdir(), "ltlf-checkout-"));
  context.after(() => rmSync(checkout, { recursive: true }));
  const built = path.join(checkout, "target", "release", path.basename(bundledServer("")));
  mkdirSync(path.dirname(built), { recursive: true });
  writeFileSync(built, "");
  const extensionFolder = path.join(checkout, "vscode-extension");
  assert.equal(locateServer({ setting: "", trustedFolder: undefined, extensionFolder, developing: true }), built);
});

test("what is wrong with a server is put into words", async () => {
  await assert.rejects(probeServer(path.join(project, "server"), "."), /was not found/);
  await assert.rejects(probeServer(__filename, "."), /is not an executable file/);
  await assert.rejects(probeServer(process.execPath, "."), /is not the ltlf-analyzer server/);
});
