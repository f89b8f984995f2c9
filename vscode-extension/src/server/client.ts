import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  type Executable,
  type StaticFeature,
} from "vscode-languageclient/node";
import { SPECIFICATIONS } from "../documents";
import { spacedTables } from "./tables";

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

/** A language client that leaves restarts, and telling the user of failures, to its owner. */
export class Client extends LanguageClient {
  constructor(server: Executable, log: vscode.OutputChannel, onCrash: () => void) {
    super("ltlf", "LTLf Analyzer", server, {
      // `.part` files are synchronised too, so that their unsaved text counts.
      documentSelector: [...SPECIFICATIONS, { scheme: "file", pattern: "**/*.[pP][aA][rR][tT]" }],
      initializationOptions: settings,
      initializationFailedHandler: () => false,
      markdown: { isTrusted: { enabledCommands: ["ltlf.explore"] } },
      middleware: {
        async provideHover(document, position, token, next) {
          const hover = await next(document, position, token);
          for (const part of hover?.contents ?? []) {
            if (part instanceof vscode.MarkdownString) part.value = spacedTables(part.value);
          }
          return hover;
        },
      },
      outputChannel: log,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue }),
        closed() {
          onCrash();
          return { action: CloseAction.DoNotRestart, message: "The server has crashed." };
        },
      },
    });
    this.registerFeature(explorerFeature);
  }

  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
