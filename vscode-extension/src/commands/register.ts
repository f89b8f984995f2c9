import * as vscode from "vscode";
import type { CurrentSpecification } from "../documents";
import type { Explorer } from "../explorer/explorer";
import { saveLog } from "../explorer/logs";
import type { Server } from "../server/server";
import { claimOfTest } from "../testing/items";
import { messageOf, unlinked } from "../text";
import { provideExpandedFormulas, showExpandedFormula } from "./expanded";
import { exportStrategy } from "./export";
import { newSpecification } from "./templates";

type Handler = (argument: unknown, detail: unknown) => unknown;

export function registerCommands(
  context: vscode.ExtensionContext,
  server: Server,
  current: CurrentSpecification,
  explorer: Explorer,
): void {
  /** Lenses and hovers name their document with a string, menus with a `Uri`, the palette not at all. */
  const onSpecification =
    (run: (uri: vscode.Uri, detail: unknown) => unknown): Handler =>
    async (argument, detail) => {
      const uri = typeof argument === "string" ? vscode.Uri.parse(argument) : argument;
      if (uri instanceof vscode.Uri) current.select(await vscode.workspace.openTextDocument(uri));
      if (!current.document) throw new Error("Open a .tlsf or .ltlf file first.");
      await run(current.document.uri, detail);
    };

  const showWitness = onSpecification((_, claim) => explorer.open({ claim: Number(claim) }));
  const handlers: Record<string, Handler> = {
    "ltlf.explore": onSpecification(() => explorer.open()),
    "ltlf.showWitness": showWitness,
    "ltlf.showTestWitness": (test) => showWitness(...claimOfTest(test)),
    "ltlf.openLog": onSpecification((uri) => explorer.openLog(uri)),
    "ltlf.saveLog": onSpecification((uri) => saveLog(server, uri)),
    "ltlf.solve": onSpecification((uri) => server.execute("ltlf.server.solve", uri, {})),
    "ltlf.solveLonger": onSpecification((uri) => server.execute("ltlf.server.solveLonger", uri, {})),
    "ltlf.cancel": onSpecification((uri) => server.execute("ltlf.server.cancel", uri, {})),
    "ltlf.showExpanded": onSpecification(showExpandedFormula),
    "ltlf.export": onSpecification((uri) => exportStrategy(server, uri)),
    "ltlf.new": (template) => newSpecification(context, template),
    "ltlf.restartServer": () => server.restart(),
    "ltlf.showLog": () => server.log.show(),
  };

  provideExpandedFormulas(context, server);
  for (const [name, handler] of Object.entries(handlers)) {
    context.subscriptions.push(
      vscode.commands.registerCommand(name, async (argument: unknown, detail: unknown) => {
        try {
          await handler(argument, detail);
        } catch (error) {
          void vscode.window.showErrorMessage(unlinked(messageOf(error)));
        }
      }),
    );
  }
}
