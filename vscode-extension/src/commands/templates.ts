import path from "node:path";
import * as vscode from "vscode";

const TEMPLATES = [
  {
    file: "door.tlsf",
    label: "Door",
    description: "TLSF",
    detail: "A hidden input, and a verdict to fix: the walkthrough's example",
  },
  {
    file: "guess.tlsf",
    label: "Guess",
    description: "TLSF",
    detail: "Numbers and named values, a secret, a deadline and claims",
  },
  { file: "arbiter.tlsf", label: "Arbiter", description: "TLSF", detail: "A parameter, buses and counting" },
  {
    file: "alarm.ltlf",
    label: "Alarm",
    description: "LTLf",
    detail: "A plain formula, with the signals' roles in directives",
  },
];

/** Opens an untitled copy of the template called `file`, or of one that the user picks. */
export async function newSpecification(context: vscode.ExtensionContext, file: unknown): Promise<void> {
  const named = TEMPLATES.find((template) => template.file === file);
  const template = named ?? (await vscode.window.showQuickPick(TEMPLATES, { title: "New specification" }));
  if (!template) return;
  const bytes = await vscode.workspace.fs.readFile(
    vscode.Uri.joinPath(context.extensionUri, "templates", template.file),
  );
  const document = await vscode.workspace.openTextDocument({
    language: path.extname(template.file).slice(1),
    content: Buffer.from(bytes).toString(),
  });
  // It is the walkthrough that names a template, and that should stay in view.
  await vscode.window.showTextDocument(document, named ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
}
