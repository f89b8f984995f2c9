// Where things are, the scratch folders in which editors run, and how long to wait for them.

import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** How long to wait for anything. Tests wait on events, so only a failing one takes this long. */
export const PATIENCE_MS = 150_000;

export const repository = path.resolve(import.meta.dirname, "../../..");
export const extension = path.join(repository, "vscode-extension");

/** A file among the editors that `install-editors` has installed. */
export function installed(file: string): string {
  const editors = process.env.LTLF_EDITORS;
  if (editors === undefined) throw new Error("Run these tests with tests/editors/run.");
  return path.join(editors, file);
}

export function onPath(command: string): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found = folders.map((folder) => path.resolve(folder, command)).find((file) => existsSync(file));
  if (found === undefined) throw new Error(`${command} is not on PATH.`);
  return found;
}

/** The executable that went into the VSIX. */
export function serverExecutable(): string {
  const target = process.env.CARGO_TARGET_DIR ?? path.join(repository, "target");
  return process.env.LTLF_ANALYZER ?? path.join(target, "release", "ltlf-analyzer");
}

export function vsix(): string {
  const manifest = readFileSync(path.join(extension, "package.json"), "utf8");
  const { name, version } = JSON.parse(manifest) as { name: string; version: string };
  return path.join(extension, `${name}-${process.platform}-${process.arch}-${version}.vsix`);
}

/** A new home folder. Its `project` holds the extension's templates, and `files`. */
export function scratchHome(files: Record<string, string> = {}): { home: string; project: string } {
  const home = mkdtempSync(path.join(tmpdir(), "ltlf-editor-"));
  const project = path.join(home, "project");
  cpSync(path.join(extension, "templates"), project, { recursive: true });
  for (const [name, text] of Object.entries(files)) write(path.join(project, name), text);
  return { home, project };
}

export function write(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** An environment in which an editor sees none of the user's own configuration. */
export function cleanEnvironment(home: string): NodeJS.ProcessEnv {
  return { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8" };
}

/** Repeats a check until it holds, or a gesture that an editor forgets if it comes too early. */
export async function retrying(attempt: (timeout: number) => Promise<void>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let timeout = 3000; ; timeout = Math.min(timeout * 2, PATIENCE_MS / 2)) {
    try {
      await attempt(timeout);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}
