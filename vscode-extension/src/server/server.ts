import * as vscode from "vscode";
import { DidChangeConfigurationNotification, ExecuteCommandRequest, type Executable } from "vscode-languageclient/node";
import type { Commands, Requests, Status } from "../protocol";
import { messageOf, unlinked } from "../text";
import { Client, settings } from "./client";
import { locateServer } from "./locate";
import { probeServer } from "./probe";

const PATH_SETTING = "ltlf.server.path";
const ADVICE = `Set ${PATH_SETTING} to an ltlf-analyzer executable, or leave it empty and install the VSIX for this platform.`;
const MOST_RESTARTS = 3;
const CRASH_MEMORY_MS = 3 * 60_000;

/** The language server's process: starts it, restarts it, and carries typed requests to it. */
export class Server {
  readonly log = vscode.window.createOutputChannel("LTLf Analyzer");
  /** Why the server is not running, if it has failed. */
  failure: string | undefined;

  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly resets = new vscode.EventEmitter<void>();
  readonly onStatus = this.statuses.event;
  /** The server has failed, or is starting anew: nothing that it said before still holds. */
  readonly onReset = this.resets.event;

  private client: Client | undefined;
  /** The times of recent crashes. */
  private crashes: number[] = [];
  /** Starts and stops queue up here, so that two never overlap. */
  private settled = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(PATH_SETTING)) void this.restart();
        else if (change.affectsConfiguration("ltlf")) void this.sendSettings();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => {
        if (this.failure !== undefined) void this.restart();
      }),
    );
  }

  restart(): Promise<void> {
    return (this.settled = this.stop().then(() => this.start()));
  }

  stop(): Promise<void> {
    return (this.settled = this.settled.then(async () => {
      const client = this.client;
      this.client = undefined;
      if (!client?.isRunning()) return;
      await client.dispose().catch((error: unknown) => this.log.appendLine(messageOf(error)));
    }));
  }

  async request<Method extends keyof Requests>(
    method: Method,
    uri: vscode.Uri,
    params: Requests[Method]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    const client = await this.running();
    const located = { ...params, uri: uri.toString() };
    // An undefined token would be sent as a second parameter.
    return token ? client.sendRequest(method, located, token) : client.sendRequest(method, located);
  }

  async execute<Command extends keyof Commands>(
    command: Command,
    uri: vscode.Uri,
    params: Commands[Command]["params"],
  ): Promise<Commands[Command]["result"]> {
    const client = await this.running();
    const request = { command, arguments: [{ ...params, uri: uri.toString() }] };
    return client.sendRequest(ExecuteCommandRequest.method, request);
  }

  private async sendSettings(): Promise<void> {
    await this.settled;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() });
  }

  private async running(): Promise<Client> {
    await this.settled;
    if (this.client) return this.client;
    throw new Error(this.failure ?? "The server is not running.");
  }

  private async start(): Promise<void> {
    this.failure = undefined;
    this.resets.fire();
    try {
      const command = this.locate();
      // Not the workspace, which Windows would search for the executable before PATH.
      const cwd = this.context.extensionPath;
      this.log.appendLine(`Starting ${command} (${await probeServer(command, cwd)})`);
      this.client = await this.connect({ command, args: ["lsp"], options: { cwd } });
    } catch (error) {
      this.fail(`${messageOf(error)} ${ADVICE}`);
    }
  }

  private connect(executable: Executable): Promise<Client> {
    return new Promise((resolve, reject) => {
      const stillborn = (): void => reject(new Error(`The server "${executable.command}" crashed as it started.`));
      const client: Client = new Client(executable, this.log, () =>
        client === this.client ? this.recover() : stillborn(),
      );
      client.onNotification("ltlf/status", (status: Status) => this.statuses.fire(status));
      client.start().then(() => resolve(client), stillborn);
    });
  }

  private recover(): void {
    const now = Date.now();
    this.client = undefined;
    this.crashes = [...this.crashes.filter((time) => now - time < CRASH_MEMORY_MS), now];
    if (this.crashes.length <= MOST_RESTARTS) void this.restart();
    else
      this.fail("The LTLf server keeps crashing. Its log may say why; close the file that causes it, and restart it.");
  }

  private locate(): string {
    const { workspace } = vscode;
    return locateServer({
      // The manifest restricts this setting, so VS Code leaves out an untrusted workspace's value.
      setting: workspace.getConfiguration().get<string | null>(PATH_SETTING) ?? "",
      trustedFolder: workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      extensionFolder: this.context.extensionPath,
      developing: this.context.extensionMode === vscode.ExtensionMode.Development,
    });
  }

  private fail(failure: string): void {
    this.failure = failure;
    this.log.appendLine(failure);
    this.resets.fire();
    const remedies = [
      {
        title: "Open Setting",
        run: () => vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING),
      },
      { title: "Show Log", run: () => this.log.show() },
      { title: "Restart Server", run: () => this.restart() },
    ];
    void vscode.window.showErrorMessage(unlinked(failure), ...remedies).then((remedy) => remedy?.run());
  }
}
