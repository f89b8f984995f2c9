import type * as vscode from "vscode";
import { registerCommands } from "./commands/register";
import { CurrentSpecification } from "./documents";
import { Explorer } from "./explorer/explorer";
import { Server } from "./server/server";
import { provideTests } from "./testing/controller";
import { showCoreMarks } from "./verdict/core-marks";
import { refreshLensesOnBlur } from "./verdict/lens-refresh";
import { showStatusBar } from "./verdict/status-bar";
import { Verdicts } from "./verdict/verdicts";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(refreshLensesOnBlur());
  server = new Server(context);
  const current = new CurrentSpecification(context);
  const verdicts = new Verdicts(context, server);
  showStatusBar(context, verdicts, current);
  showCoreMarks(context, verdicts);
  provideTests(context, server);
  registerCommands(context, server, current, new Explorer(context, server, verdicts, current));
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
