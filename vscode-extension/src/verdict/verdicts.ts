import * as vscode from "vscode";
import type { Status } from "../protocol";
import type { Server } from "../server/server";
import { present, presentFailure, type Presentation } from "./presentation";

/** The latest status of each open document. */
export class Verdicts {
  private readonly statuses = new Map<string, Status>();
  private readonly changes = new vscode.EventEmitter<void>();
  /** A status has arrived, been forgotten, or been overtaken by an edit. */
  readonly onDidChange = this.changes.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      server.onStatus((status) => {
        this.statuses.set(status.uri, status);
        this.changes.fire();
      }),
      server.onReset(() => {
        this.statuses.clear();
        this.changes.fire();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.statuses.has(document.uri.toString())) this.changes.fire();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
    );
  }

  /** The status, if it holds for the document's text as it is now. */
  fresh(document: vscode.TextDocument): Status | undefined {
    const status = this.statuses.get(document.uri.toString());
    return status?.version === document.version ? status : undefined;
  }

  presentation(document: vscode.TextDocument): Presentation {
    if (this.server.failure !== undefined) return presentFailure(this.server.failure);
    return present(this.statuses.get(document.uri.toString()), document.version);
  }
}
