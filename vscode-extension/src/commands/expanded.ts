import * as vscode from "vscode";
import { stem } from "../documents";
import type { Server } from "../server/server";
import { messageOf } from "../text";

const SCHEME = "ltlf-expanded";

function expandedUri(source: vscode.Uri): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${stem(source)} (expanded).ltlf`, query: source.toString() });
}

/** Serves read-only documents that hold a specification's expanded formula, and follow its edits. */
export function provideExpandedFormulas(context: vscode.ExtensionContext, server: Server): void {
  const changes = new vscode.EventEmitter<vscode.Uri>();
  context.subscriptions.push(
    server.onStatus((status) => {
      const isProgress = status.state === "solving" && Boolean(status.states);
      if (!isProgress) changes.fire(expandedUri(vscode.Uri.parse(status.uri)));
    }),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: ({ query }) =>
        server.execute("ltlf.server.expand", vscode.Uri.parse(query), {}).then(
          ({ text }) => text,
          (error: unknown) => `${messageOf(error).replace(/^/gm, "// ")}\n`,
        ),
    }),
  );
}

export async function showExpandedFormula(source: vscode.Uri): Promise<void> {
  await vscode.window.showTextDocument(expandedUri(source), {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus: true,
  });
}
