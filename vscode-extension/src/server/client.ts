import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  type ErrorHandler,
  type Executable,
  type StaticFeature,
} from "vscode-languageclient/node";
import { SPECIFICATIONS } from "../documents";

const MOST_RESTARTS = 3;
const CRASH_MEMORY_MS = 3 * 60_000;

/** Asks for verdict lenses and hover links that run `ltlf.explore`. */
const explorerFeature: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { ltlfExplorer: true };
  },
  initialize: () => undefined,
  clear: () => undefined,
  getState: () => ({ kind: "static" }),
};

/** The settings as the server takes them, at its start and after each change. */
export function settings(): object {
  return { ltlf: vscode.workspace.getConfiguration().get("ltlf") };
}

export function createClient(server: Executable, log: vscode.OutputChannel, onGivingUp: () => void): LanguageClient {
  const client = new LanguageClient("ltlf", "LTLf Analyzer", server, {
    // `.part` files are synchronised too, so that their unsaved text counts.
    documentSelector: [...SPECIFICATIONS, { scheme: "file", pattern: "**/*.[pP][aA][rR][tT]" }],
    initializationOptions: settings,
    markdown: { isTrusted: { enabledCommands: ["ltlf.explore"] } },
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    errorHandler: restartAfterCrashes(onGivingUp),
  });
  client.registerFeature(explorerFeature);
  return client;
}

function restartAfterCrashes(onGivingUp: () => void): ErrorHandler {
  let crashes: number[] = [];
  return {
    error: () => ({ action: ErrorAction.Continue, handled: true }),
    closed() {
      const now = Date.now();
      crashes = [...crashes.filter((time) => now - time < CRASH_MEMORY_MS), now];
      if (crashes.length <= MOST_RESTARTS) return { action: CloseAction.Restart, handled: true };
      onGivingUp();
      return { action: CloseAction.DoNotRestart, handled: true };
    },
  };
}
