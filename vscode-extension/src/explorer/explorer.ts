import * as vscode from "vscode";
import { fileName, saveBeside, stem, toRange, type CurrentSpecification } from "../documents";
import type { Recording } from "../protocol";
import type { Server } from "../server/server";
import { messageOf, unlinked } from "../text";
import type { Verdicts } from "../verdict/verdicts";
import { pickLog, saveLog } from "./logs";
import type { FromPage, ToPage } from "./messages";
import { pageHtml } from "./page";
import { Session } from "./session";

const VIEW_TYPE = "ltlf.explorer";
const TITLE = "Beliefs";

/** The panel beside the editor. There is one, and it follows the current specification. */
export class Explorer {
  private panel: vscode.WebviewPanel | undefined;
  private session: Session | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly verdicts: Verdicts,
    private readonly current: CurrentSpecification,
  ) {
    context.subscriptions.push(
      verdicts.onDidChange(() => this.update()),
      current.onDidChange(() => this.update()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          return Promise.resolve();
        },
      }),
    );
  }

  /** Shows the game of the current specification, or else `recording`. */
  async open(recording?: Recording): Promise<void> {
    // It opens beside the active editor, which may be the walkthrough and should be the specification.
    if (!this.panel && this.current.document) await this.reveal(this.current.document);
    if (this.panel) this.panel.reveal();
    else
      this.adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, TITLE, vscode.ViewColumn.Beside, { retainContextWhenHidden: true }),
      );
    this.update();
    this.session?.show(recording);
  }

  async openLog(specification: vscode.Uri): Promise<void> {
    const log = await pickLog(specification);
    if (log) await this.open(log);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    const folder = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, "media", "icon.png");
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
    panel.webview.html = pageHtml(panel.webview, folder);
    panel.webview.onDidReceiveMessage((message: FromPage) =>
      this.receive(message).catch((error: unknown) => vscode.window.showErrorMessage(unlinked(messageOf(error)))),
    );
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.session = undefined;
    });
  }

  private update(): void {
    if (!this.panel) return;
    const { document } = this.current;
    if (document !== this.session?.document) {
      this.session =
        document && new Session(document, this.server, this.verdicts, (from, message) => this.post(from, message));
      this.panel.title = document ? `${TITLE}: ${fileName(document.uri)}` : TITLE;
    }
    if (this.session) this.session.refresh();
    else this.post(undefined, { type: "state", state: undefined });
  }

  /** Drops late answers about a document that is no longer shown. */
  private post(from: Session | undefined, message: ToPage): void {
    if (from === this.session) void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.type === "ready") this.update();
    if (!this.session) return;
    const { document } = this.session;
    switch (message.type) {
      case "act":
        this.session.act(message.action);
        break;
      case "unfold":
        await this.session.unfold(message.epoch, message.node, message.path);
        break;
      case "ask":
        await this.session.ask(message.question, message.path, message.values);
        break;
      case "openLog":
        await this.openLog(document.uri);
        break;
      case "saveLog":
        await saveLog(this.server, document.uri);
        break;
      case "closeRecording":
        this.session.show(undefined);
        break;
      case "reveal":
        await this.reveal(document, toRange(message.range));
        break;
      case "runVerdictAction":
        await vscode.commands.executeCommand(this.verdicts.presentation(document).action.command);
        break;
      case "save":
        await saveBeside(document.uri, `${stem(document.uri)}.${message.picture}.svg`, message.svg);
        break;
    }
  }

  private async reveal(document: vscode.TextDocument, selection?: vscode.Range): Promise<void> {
    const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    const elsewhere = this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    await vscode.window.showTextDocument(document, { viewColumn: shown?.viewColumn ?? elsewhere, selection });
  }
}
