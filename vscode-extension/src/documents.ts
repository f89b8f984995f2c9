import path from "node:path";
import * as vscode from "vscode";
import type { Range } from "./protocol";

/** The documents that get solved. Other schemes are copies, such as the old side of a diff. */
export const SPECIFICATIONS = ["tlsf", "ltlf"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

function isSpecification(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SPECIFICATIONS, document) > 0;
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function fileName(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}

/** The file's name without its extension. */
export function stem(uri: vscode.Uri): string {
  return path.posix.parse(uri.path).name;
}

/** Where files that belong with a specification are likely to be. */
export function folderOf(specification: vscode.Uri): vscode.Uri | undefined {
  return specification.scheme === "file"
    ? vscode.Uri.joinPath(specification, "..")
    : vscode.workspace.workspaceFolders?.[0]?.uri;
}

/** Asks where to save `text`, suggesting `name` beside the specification that it comes from. */
export async function saveBeside(
  specification: vscode.Uri,
  name: string,
  text: string,
): Promise<vscode.Uri | undefined> {
  const folder = folderOf(specification);
  const target = await vscode.window.showSaveDialog({ defaultUri: folder && vscode.Uri.joinPath(folder, name) });
  if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  return target;
}

/**
 * The specification that commands, the status bar and the explorer are about: the one last edited.
 * It stays current while the focus is in the explorer, or in its `.part` file.
 */
export class CurrentSpecification {
  document: vscode.TextDocument | undefined;
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;

  constructor(context: vscode.ExtensionContext) {
    context.subscriptions.push(
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      // Changing a document's language closes and reopens it.
      vscode.workspace.onDidOpenTextDocument(() => this.follow()),
      vscode.workspace.onDidCloseTextDocument(() => this.follow()),
    );
    this.follow();
  }

  select(document: vscode.TextDocument | undefined): void {
    this.document = document;
    void vscode.commands.executeCommand("setContext", "ltlf.hasSpecification", document !== undefined);
    this.changes.fire();
  }

  private follow(): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const candidates = [
      activeTextEditor?.document,
      this.document,
      ...visibleTextEditors.map((editor) => editor.document),
    ];
    this.select(candidates.find((document) => document && !document.isClosed && isSpecification(document)));
  }
}
