import { existsSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";

const NAME = "ltlf-analyzer";

/** What decides which executable is run. */
export interface Surroundings {
  /** The value of `ltlf.server.path`. */
  setting: string;
  /** The workspace's first folder, if there is one and it is trusted. */
  trustedFolder: string | undefined;
  extensionFolder: string;
  /** The extension runs from the checkout. */
  developing: boolean;
}

function fileName(windows = process.platform === "win32"): string {
  return windows ? `${NAME}.exe` : NAME;
}

/** Where the VSIX holds the server. */
export function bundledServer(extensionFolder: string, windows?: boolean): string {
  return path.join(extensionFolder, "server", fileName(windows));
}

/** The command that starts the server: an absolute path, or a name to look up on PATH. */
export function locateServer({ setting, trustedFolder, extensionFolder, developing }: Surroundings): string {
  if (setting.trim() !== "") return resolveSetting(setting.trim(), trustedFolder);
  const own = developing
    ? path.join(extensionFolder, "..", "target", "release", fileName())
    : bundledServer(extensionFolder);
  return existsSync(own) ? own : NAME;
}

function resolveSetting(setting: string, trustedFolder: string | undefined): string {
  if (/^~[\\/]/.test(setting)) return path.join(homedir(), setting.slice(2));
  if (path.isAbsolute(setting) || !/[\\/]/.test(setting)) return setting;
  // Even in the user's own settings, a relative path would let the workspace supply the executable.
  if (trustedFolder === undefined) {
    throw new Error(`The server's path "${setting}" is relative, which needs an open folder that you trust.`);
  }
  return path.resolve(trustedFolder, setting.replace(/^\$\{workspaceFolder\}/, "."));
}
