import * as vscode from "vscode";
import type { Status } from "../protocol";
import type { Server } from "../server/server";
import { messageOf } from "../text";
import { Items, verdictOf } from "./items";
import { reportClaims, reportVerdict } from "./results";

const FILES = "**/*.{[tT][lL][sS][fF],[lL][tT][lL][fF]}";

/**
 * Lists the workspace's specifications in the Testing view. One passes if it has its expected verdict
 * and its claims hold. The claims of an open file are reported as the server checks them.
 */
export function provideTests(context: vscode.ExtensionContext, server: Server): void {
  const controller = vscode.tests.createTestController("ltlf", "LTLf specifications");
  const items = new Items(controller);
  /** What was last reported unasked for each file, so that a keystroke that changes nothing starts no run. */
  const reported = new WeakMap<vscode.TestItem, string>();

  async function discover(): Promise<void> {
    const found = new Set((await vscode.workspace.findFiles(FILES)).map((uri) => items.file(uri)));
    controller.items.forEach((item) => found.has(item) || reported.has(item) || controller.items.delete(item.id));
  }

  function follow({ uri, state, claims = [] }: Status): void {
    const file = claims.length > 0 ? items.file(vscode.Uri.parse(uri)) : controller.items.get(uri);
    if (!file || (claims.length === 0 && file.children.size === 0)) return;
    if (state === "invalid" || (claims.length === 0 && state === "solving")) return;
    const tests = items.update(file, claims).claims;
    const results = JSON.stringify(claims.map(({ text, state, message }) => [text, state, message]));
    if (claims.some((claim) => claim.state === "checking") || reported.get(file) === results) return;
    reported.set(file, results);
    if (tests.length === 0) return;
    // A continuous run does not open the results over the user's typing.
    const run = controller.createTestRun(new vscode.TestRunRequest(tests, [], profile, true), "Claims", false);
    reportClaims(run, tests, claims);
    run.end();
  }

  async function check(run: vscode.TestRun, file: vscode.TestItem, token: vscode.CancellationToken): Promise<void> {
    const waiting = verdictOf(file);
    try {
      if (token.isCancellationRequested) throw new vscode.CancellationError();
      run.started(waiting);
      const result = await server.request("ltlf/check", vscode.Uri.parse(file.id), {}, token);
      for (const line of [result.message, ...(result.suspect ?? [])])
        run.appendOutput(`${file.label}: ${line}\r\n`, undefined, file);
      const tests = items.update(file, result.claims ?? []);
      if (waiting !== tests.verdict) run.skipped(waiting);
      reportVerdict(run, tests.verdict, result);
      reportClaims(run, tests.claims, result.claims ?? []);
    } catch (error) {
      if (token.isCancellationRequested) run.skipped(waiting);
      else run.errored(waiting, new vscode.TestMessage(messageOf(error)));
    }
  }

  controller.resolveHandler = discover;
  controller.refreshHandler = discover;
  const profile = controller.createRunProfile("Solve", vscode.TestRunProfileKind.Run, async (request, token) => {
    const asked = request.include ?? [...controller.items].map(([, item]) => item);
    const files = new Set(asked.filter((item) => !request.exclude?.includes(item)).map((item) => item.parent ?? item));
    const run = controller.createTestRun(request);
    files.forEach((file) => run.enqueued(verdictOf(file)));
    // One at a time, which leaves the server a worker for the file that is being edited.
    for (const file of files) await check(run, file, token);
    run.end();
  });

  const watcher = vscode.workspace.createFileSystemWatcher(FILES);
  context.subscriptions.push(
    controller,
    watcher,
    server.onStatus(follow),
    watcher.onDidCreate((uri) => items.file(uri)),
    watcher.onDidDelete((uri) => controller.items.delete(uri.toString())),
    watcher.onDidChange((uri) => {
      const item = controller.items.get(uri.toString());
      if (item) controller.invalidateTestResults(verdictOf(item));
    }),
    vscode.workspace.onDidCloseTextDocument(
      ({ uri, isUntitled }) => isUntitled && controller.items.delete(uri.toString()),
    ),
    vscode.workspace.onDidChangeWorkspaceFolders(discover),
  );
}
