// Writes a VSIX with the server inside. LTLF_ANALYZER names an executable to pack in place of a
// fresh release build, and VSCE_TARGET the platform that it is for, if that is not this one.

import { createVSIX } from "@vscode/vsce";
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { name, version } from "../package.json";
import { bundledServer } from "../src/server/locate";
import { bundle, root } from "./bundle";
import { thirdPartyNotices } from "./notices";

/** Builds the server, and asks cargo where it is, since the target folder can be configured. */
function buildServer(): string {
  const messages = execFileSync(
    "cargo",
    ["build", "--release", "--package", "ltlf-analyzer", "--message-format=json-render-diagnostics"],
    { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity },
  );
  const executable = messages
    .trim()
    .split("\n")
    .map((line) => (JSON.parse(line) as { executable?: string | null }).executable)
    .findLast(Boolean);
  if (!executable) throw new Error("cargo built no executable");
  return executable;
}

async function main(): Promise<void> {
  const target = process.env.VSCE_TARGET ?? `${process.platform}-${process.arch}`;
  const executable = process.env.LTLF_ANALYZER ?? buildServer();
  const server = bundledServer(root, target.startsWith("win32"));
  const licence = path.join(root, "LICENSE");

  writeFileSync(path.join(root, "dist", "third-party-notices.txt"), thirdPartyNotices(await bundle("release")));
  try {
    mkdirSync(path.dirname(server), { recursive: true });
    copyFileSync(executable, server);
    chmodSync(server, 0o755);
    copyFileSync(path.join(root, "..", "LICENSE"), licence);
    await createVSIX({
      cwd: root,
      packagePath: path.join(root, `${name}-${target}-${version}.vsix`),
      target,
      dependencies: false,
      allowMissingRepository: true,
    });
  } finally {
    rmSync(path.dirname(server), { recursive: true, force: true });
    rmSync(licence, { force: true });
  }
}

void main();
