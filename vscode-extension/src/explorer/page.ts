import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

/** The explorer's HTML. It holds nothing from the specification, and may load only its own two files. */
export function pageHtml(webview: vscode.Webview, folder: vscode.Uri): string {
  const nonce = randomBytes(16).toString("base64");
  const source = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Belief explorer</title>
    <link rel="stylesheet" href="${source("explorer.css")}">
  </head>
  <body>
    <script nonce="${nonce}" src="${source("explorer.js")}"></script>
  </body>
</html>`;
}
