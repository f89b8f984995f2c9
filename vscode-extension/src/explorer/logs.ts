import * as vscode from "vscode";
import { fileName, folderOf, saveBeside, stem } from "../documents";
import type { Recording } from "../protocol";
import type { Server } from "../server/server";

/** The whole text travels in one message, and the explorer shows only its first steps. */
const LARGEST_LOG_MIB = 16;

/** Asks for a log of a run of `specification`. Unsaved changes to it count. */
export async function pickLog(specification: vscode.Uri): Promise<Recording | undefined> {
  const [uri] =
    (await vscode.window.showOpenDialog({ title: "Open a log", defaultUri: folderOf(specification) })) ?? [];
  if (!uri) return undefined;
  const name = fileName(uri);
  if ((await vscode.workspace.fs.stat(uri)).size > LARGEST_LOG_MIB * 2 ** 20) {
    throw new Error(`${name} is larger than ${LARGEST_LOG_MIB} MiB. "ltlf-analyzer replay" takes a log of any size.`);
  }
  return { log: (await vscode.workspace.openTextDocument(uri)).getText(), name };
}

/** Saves the current play as CSV. */
export async function saveLog(server: Server, specification: vscode.Uri): Promise<void> {
  const { text } = await server.execute("ltlf.server.log", specification, {});
  await saveBeside(specification, `${stem(specification)}.play.csv`, text);
}
