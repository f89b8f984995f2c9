import * as vscode from "vscode";
import { fileName, type CurrentSpecification } from "../documents";
import type { Presentation } from "./presentation";
import type { Verdicts } from "./verdicts";

const ICONS: Record<Presentation["kind"], string> = {
  realizable: "pass",
  unrealizable: "circle-slash",
  solving: "sync~spin",
  waiting: "play",
  unknown: "question",
  invalid: "warning",
  offline: "debug-disconnect",
};

/** Shows the current specification's verdict while it is in view. A click does the likely next thing. */
export function showStatusBar(
  context: vscode.ExtensionContext,
  verdicts: Verdicts,
  current: CurrentSpecification,
): void {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Left);
  item.name = "LTLf verdict";

  function update(): void {
    const { document } = current;
    if (!document || !vscode.window.visibleTextEditors.some((editor) => editor.document === document)) {
      item.hide();
      return;
    }
    const { kind, label, detail, unexpected, doubts, action } = verdicts.presentation(document);
    item.text = `$(${doubts ? "warning" : ICONS[kind]}) ${label}${kind === "solving" ? " $(stop-circle)" : ""}`;
    item.command = action.command;
    // A string, not Markdown, so that names from the file stay text.
    item.tooltip = [`${fileName(document.uri)}: ${label}`, ...(doubts ?? [detail]), `Click: ${action.title}`]
      .filter(Boolean)
      .join("\n\n");
    item.accessibilityInformation = { label: `${label}. ${action.title}`, role: "button" };
    const alarm = unexpected || kind === "offline" ? "error" : doubts && "warning";
    item.backgroundColor = alarm && new vscode.ThemeColor(`statusBarItem.${alarm}Background`);
    item.show();
  }

  context.subscriptions.push(
    item,
    verdicts.onDidChange(update),
    current.onDidChange(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
  update();
}
