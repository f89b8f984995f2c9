import path from "node:path";
import * as vscode from "vscode";
import { fileName, toRange } from "./documents";
import type { Server } from "./server/server";
import { messageOf } from "./text";

const FILES = "**/*.{[tT][lL][sS][fF],[lL][tT][lL][fF]}";
const LEFT_OUT = /(^|\/)(node_modules|\.git)\//;

/** Lists the workspace's specifications in the Testing view. One passes if it has its expected verdict. */
export function provideTests(context: vscode.ExtensionContext, server: Server): void {
  const controller = vscode.tests.createTestController("ltlf", "LTLf specifications");

  function add(uri: vscode.Uri): void {
    const relative = vscode.workspace.asRelativePath(uri);
    if (LEFT_OUT.test(relative)) return;
    const item = controller.createTestItem(uri.toString(), fileName(uri), uri);
    const folder = path.posix.dirname(relative);
    if (folder !== ".") item.description = folder;
    item.sortText = `${folder} ${item.label}`;
    controller.items.add(item);
  }

  async function discover(): Promise<void> {
    const files = await vscode.workspace.findFiles(FILES);
    controller.items.replace([]);
    files.forEach(add);
  }

  controller.resolveHandler = discover;
  controller.refreshHandler = discover;
  controller.createRunProfile("Solve", vscode.TestRunProfileKind.Run, async (request, token) => {
    const items = request.include ?? [...controller.items].map(([, item]) => item);
    const wanted = items.filter((item) => !request.exclude?.includes(item));
    const run = controller.createTestRun(request);
    wanted.forEach((item) => run.enqueued(item));
    // One at a time, which leaves the server a worker for the file that is being edited.
    for (const item of wanted) await check(server, run, item, token);
    run.end();
  });

  const watcher = vscode.workspace.createFileSystemWatcher(FILES);
  context.subscriptions.push(
    controller,
    watcher,
    watcher.onDidCreate(add),
    watcher.onDidDelete((uri) => controller.items.delete(uri.toString())),
    watcher.onDidChange((uri) => {
      const item = controller.items.get(uri.toString());
      if (item) controller.invalidateTestResults(item);
    }),
    vscode.workspace.onDidChangeWorkspaceFolders(discover),
  );
}

async function check(
  server: Server,
  run: vscode.TestRun,
  item: vscode.TestItem,
  token: vscode.CancellationToken,
): Promise<void> {
  const uri = vscode.Uri.parse(item.id);
  try {
    if (token.isCancellationRequested) throw new vscode.CancellationError();
    run.started(item);
    const { state, expected, seconds, message, range } = await server.request("ltlf/check", uri, {}, token);
    run.appendOutput(`${item.label}: ${message}\r\n`, undefined, item);
    const answered = state === "realizable" || state === "unrealizable";
    const report = new vscode.TestMessage(answered ? `Expected ${expected}, but it is ${state}.` : message);
    report.location = new vscode.Location(uri, range ? toRange(range) : new vscode.Position(0, 0));
    if (state === expected) run.passed(item, seconds * 1000);
    else if (answered) run.failed(item, report, seconds * 1000);
    else run.errored(item, report, seconds * 1000);
  } catch (error) {
    if (token.isCancellationRequested) run.skipped(item);
    else run.errored(item, new vscode.TestMessage(messageOf(error)));
  }
}
