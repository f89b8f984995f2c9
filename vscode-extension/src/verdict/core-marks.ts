import * as vscode from "vscode";
import { toRange } from "../documents";
import type { Verdicts } from "./verdicts";

/** Marks the conflicting requirements in the gutter. The marks are hollow while they are out of date. */
export function showCoreMarks(context: vscode.ExtensionContext, verdicts: Verdicts): void {
  const mark = (icon: string): vscode.TextEditorDecorationType =>
    vscode.window.createTextEditorDecorationType({ gutterIconPath: context.asAbsolutePath(`media/${icon}.svg`) });
  const freshMark = mark("core");
  const staleMark = mark("core-stale");
  const cores = new WeakMap<vscode.TextDocument, vscode.Range[]>();

  function update(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const status = verdicts.fresh(editor.document);
      const settled = status !== undefined && status.state !== "solving" && !status.explaining;
      if (settled) cores.set(editor.document, status.core.map(toRange));
      const pending = status?.explaining === true || verdicts.presentation(editor.document).kind === "solving";
      const core = cores.get(editor.document) ?? [];
      editor.setDecorations(freshMark, settled ? core : []);
      editor.setDecorations(staleMark, pending ? core : []);
    }
  }

  context.subscriptions.push(
    freshMark,
    staleMark,
    verdicts.onDidChange(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
}
