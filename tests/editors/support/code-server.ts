import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { promisify } from "node:util";
import { cleanEnvironment, installed, PATIENCE_MS, vsix } from "./setup.ts";

export interface CodeServer {
  url: string;
  stop: () => Promise<void>;
}

export function settingsFile(home: string, scope: "User" | "Machine"): string {
  return path.join(home, "data", scope, "settings.json");
}

/** Installs the VSIX into a new VS Code, and serves that on a free loopback port. */
export async function startCodeServer(home: string, options: { trustEverything: boolean }): Promise<CodeServer> {
  const node = installed("node/bin/node");
  const env = { ...cleanEnvironment(home), EXTENSIONS_GALLERY: "{}" };
  const common = [
    installed("vscode/node_modules/code-server/out/node/entry.js"),
    `--user-data-dir=${path.join(home, "data")}`,
    `--extensions-dir=${path.join(home, "extensions")}`,
  ];
  await promisify(execFile)(node, [...common, "--install-extension", vsix()], { env, timeout: 2 * PATIENCE_MS });

  const flags = [
    "--auth=none",
    "--bind-addr=127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
  ];
  if (options.trustEverything) flags.push("--disable-workspace-trust");
  // In a process group of its own, so that the extension host and the server can be ended with it.
  const child = spawn(node, [...common, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "exit");
  const kill = (): void => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null)
      process.kill(-child.pid, "SIGKILL");
  };
  process.once("exit", kill);
  process.once("SIGINT", () => process.exit(130));
  process.once("SIGTERM", () => process.exit(143));

  const url = await new Promise<string>((resolve, reject) => {
    let log = "";
    const giveUp = (): void => {
      kill();
      reject(new Error(`code-server did not start:\n${log}`));
    };
    const timer = setTimeout(giveUp, PATIENCE_MS);
    child.once("exit", giveUp);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk: Buffer) => {
        log += chunk.toString();
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(log)?.[1];
        if (address === undefined) return;
        clearTimeout(timer);
        resolve(address);
      });
    }
  });
  return {
    url,
    async stop() {
      kill();
      await exited;
    },
  };
}
