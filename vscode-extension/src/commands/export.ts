import * as vscode from "vscode";
import { saveBeside, stem } from "../documents";
import type { ExportFormat } from "../protocol";
import type { Server } from "../server/server";
import { unlinked } from "../text";

const FORMATS: (vscode.QuickPickItem & { format: ExportFormat; extension: string })[] = [
  { format: "text", extension: "txt", label: "Text", description: "to read" },
  { format: "python", extension: "py", label: "Python", description: "the controller as a module, to run" },
  { format: "c", extension: "c", label: "C", description: "the controller in C99, to compile" },
  { format: "json", extension: "json", label: "JSON", description: "for scripts" },
  { format: "dot", extension: "dot", label: "Graphviz", description: "to draw" },
  { format: "hoa", extension: "hoa", label: "HOA", description: "a Mealy machine, for automata tools" },
  { format: "aiger", extension: "aag", label: "AIGER", description: "a circuit, for model checkers" },
];

/** Saves the winner's strategy in a format that the user picks, and opens the file. */
export async function exportStrategy(server: Server, uri: vscode.Uri): Promise<void> {
  const choice = await vscode.window.showQuickPick(FORMATS, { title: "Export as" });
  if (!choice) return;
  const { text, player, caveat } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: "Exporting" },
    () => server.execute("ltlf.server.export", uri, { format: choice.format }),
  );
  const strategy = player === "controller" ? "controller" : "counter-strategy";
  // Python can import a module only if its name is an identifier.
  const name =
    choice.format === "python"
      ? `${stem(uri)}_${strategy}`.replace(/^(?=\d)|[^\p{L}\p{N}]/gu, "_")
      : `${stem(uri)}.${strategy}`;
  const saved = await saveBeside(uri, `${name}.${choice.extension}`, text);
  if (saved && caveat !== undefined) void vscode.window.showWarningMessage(unlinked(caveat));
  if (saved) await vscode.window.showTextDocument(saved, { viewColumn: vscode.ViewColumn.Beside });
}
