import * as vscode from "vscode";
import { SPECIFICATIONS } from "../documents";

/**
 * VS Code drops a pending update of the lenses when their editor loses the focus, which would leave
 * an old verdict in view. A change of any provider, even an empty one, makes it ask them all again.
 */
export function refreshLensesOnBlur(): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(SPECIFICATIONS, {
    onDidChangeCodeLenses: (listener: () => unknown) => vscode.window.onDidChangeActiveTextEditor(() => listener()),
    provideCodeLenses: () => [],
  });
}
