import * as vscode from "vscode";
import { saveBeside, stem } from "../documents";
import type { ExportFormat } from "../protocol";
import type { Server } from "../server/server";

const FORMATS: (vscode.QuickPickItem & { format: ExportFormat; extension: string })[] = [
  { format: "text", extension: "txt", label: "Text", description: "to read" },
  { format: "json", extension: "json", label: "JSON", description: "for scripts" },
  { format: "dot", extension: "dot", label: "Graphviz", description: "to draw" },
  { format: "hoa", extension: "hoa", label: "HOA", description: "a Mealy machine, for automata tools" },
  { format: "aiger", extension: "aag", label: "AIGER", description: "a circuit, for model checkers" },
];

/** Saves the winner's strategy in a format that the user picks, and opens the file. */
export async function exportStrategy(server: Server, uri: vscode.Uri): Promise<void> {
  const choice = await vscode.window.showQuickPick(FORMATS, { title: "Export as" });
  if (!choice) return;
  const { text, player } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: "Exporting" },
    () => server.execute("ltlf.server.export", uri, { format: choice.format }),
  );
  const strategy = player === "controller" ? "controller" : "counter-strategy";
  const saved = await saveBeside(uri, `${stem(uri)}.${strategy}.${choice.extension}`, text);
  if (saved) await vscode.window.showTextDocument(saved, { viewColumn: vscode.ViewColumn.Beside });
}
