// Messages are strings, not Markdown, so that names from a file stay text.

import * as vscode from "vscode";
import { toRange } from "../documents";
import type { CheckResult, Claim, Range } from "../protocol";

function messageAt({ uri }: vscode.TestItem, text: string, range: Range | undefined): vscode.TestMessage {
  const message = new vscode.TestMessage(text);
  if (uri) message.location = new vscode.Location(uri, range ? toRange(range) : new vscode.Position(0, 0));
  return message;
}

export function reportVerdict(run: vscode.TestRun, item: vscode.TestItem, result: CheckResult): void {
  const { state, expected, seconds, message, range } = result;
  const answered = state === "realizable" || state === "unrealizable";
  const report = messageAt(item, answered ? `Expected ${expected}, but it is ${state}.` : message, range);
  if (state === expected) run.passed(item, seconds * 1000);
  else if (answered) run.failed(item, report, seconds * 1000);
  else run.errored(item, report, seconds * 1000);
}

export function reportClaims(run: vscode.TestRun, items: vscode.TestItem[], claims: Claim[]): void {
  items.forEach((item, index) => {
    const claim = claims[index];
    const report = messageAt(item, claim?.message ?? "This claim was not settled.", claim?.range);
    if (claim?.state === "holds") run.passed(item);
    else if (claim?.state === "fails") run.failed(item, report);
    else run.errored(item, report);
  });
}
