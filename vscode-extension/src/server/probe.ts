import { execFile } from "node:child_process";
import { promisify } from "node:util";

const PATIENCE_MS = 30_000;

/**
 * Runs `command --version` and returns what it prints. Throws a sentence for the user if that is
 * not the server, which the language client would only report as a broken connection.
 */
export async function probeServer(command: string, cwd: string): Promise<string> {
  const { stdout } = await promisify(execFile)(command, ["--version"], { cwd, timeout: PATIENCE_MS }).catch(
    (error: unknown) => {
      throw new Error(`The server "${command}" ${cause(error as Failure)}.`);
    },
  );
  if (!stdout.startsWith("ltlf-analyzer")) throw new Error(`"${command}" is not the ltlf-analyzer server.`);
  return stdout.trim();
}

interface Failure {
  code?: string | number | null;
  killed?: boolean;
  stderr?: string;
}

function cause({ code, killed, stderr }: Failure): string {
  if (code === "ENOENT") return "was not found";
  if (code === "EACCES") return "is not an executable file";
  if (killed) return "does not answer";
  const complaint = stderr?.trim().split("\n")[0];
  return complaint ? `does not run: ${complaint}` : "does not run";
}
