import path from "node:path";
import * as vscode from "vscode";
import { fileName, toRange } from "../documents";
import type { Claim } from "../protocol";
import { withoutIcons } from "../text";

const LEFT_OUT = /(^|\/)(node_modules|\.git)\//;

/** The tree of the Testing view: a test for each specification, and below it one for each claim. */
export class Items {
  /** The ids of the claims that have a witness or a counter-example. */
  private readonly traced = new Set<string>();

  constructor(private readonly controller: vscode.TestController) {}

  /** The test of a file, which is added if need be. */
  file(uri: vscode.Uri): vscode.TestItem | undefined {
    const known = this.controller.items.get(uri.toString());
    const relative = vscode.workspace.asRelativePath(uri);
    if (known || LEFT_OUT.test(relative)) return known;
    const item = this.controller.createTestItem(uri.toString(), withoutIcons(fileName(uri)), uri);
    const folder = path.posix.dirname(relative);
    if (folder !== ".") item.description = folder;
    item.sortText = `${folder} ${item.label}`;
    this.controller.items.add(item);
    return item;
  }

  /** Makes `claims` the children of `file`. A file with claims has its verdict as a child too. */
  update(file: vscode.TestItem, claims: Claim[]): { verdict: vscode.TestItem; claims: vscode.TestItem[] } {
    const child = (name: string, label: string): vscode.TestItem => {
      const id = `${file.id}#${name}`;
      const item = file.children.get(id) ?? this.controller.createTestItem(id, label, file.uri);
      item.label = label;
      return item;
    };
    file.children.forEach(({ id }) => this.traced.delete(id));
    const children = claims.map(({ kind, text, range, witness }, index) => {
      const item = child(String(index), withoutIcons(`@${kind} ${text}`));
      item.range = toRange(range);
      item.sortText = String(index + 1).padStart(6, "0");
      if (witness) this.traced.add(item.id);
      return item;
    });
    const verdict = claims.length === 0 ? file : Object.assign(child("verdict", "The verdict"), { sortText: "000000" });
    file.children.replace(claims.length === 0 ? [] : [verdict, ...children]);
    void vscode.commands.executeCommand("setContext", "ltlf.claimsWithTraces", [...this.traced]);
    return { verdict, claims: children };
  }
}

/** The file of a claim's test, and the claim's position among those of the file. */
export function claimOfTest(test: unknown): [vscode.Uri | undefined, number] {
  const { uri, id } = test as vscode.TestItem;
  return [uri, Number(id.slice(id.lastIndexOf("#") + 1))];
}

/** The test that stands for a file's verdict. */
export function verdictOf(file: vscode.TestItem): vscode.TestItem {
  return file.children.get(`${file.id}#verdict`) ?? file;
}
