import type * as vscode from "vscode";
import { fileName } from "../documents";
import type { Play, Status, Values } from "../protocol";
import type { Server } from "../server/server";
import { messageOf } from "../text";
import type { Verdicts } from "../verdict/verdicts";
import type { Action, ToPage } from "./messages";

/** Shared by all sessions, so that the page cannot mistake one document's graph for another's. */
let latestEpoch = 0;

/** Equal for the statuses of one verdict, which differ only in how much of it has been explained. */
function verdictKey(status: Status | undefined): string | undefined {
  // An edit to the `.part` file changes the problem and not the version; the time tells those apart.
  return status && [status.version, status.state, status.states, status.seconds].join();
}

/** Keeps the explorer's page in step with the server's current play of one document. */
export class Session {
  private play: Play | undefined;
  private epoch = 0;
  private error: string | undefined;
  /** The status after which the play was last asked for. */
  private requested: Status | undefined;
  /** The key of the verdict that the play belongs to. */
  private loaded: string | undefined;
  /** Each change to the play builds on the one before, so they run in turn. */
  private queue = Promise.resolve();

  constructor(
    readonly document: vscode.TextDocument,
    private readonly server: Server,
    private readonly verdicts: Verdicts,
    private readonly post: (session: Session, message: ToPage) => void,
  ) {}

  /** Shows the document's latest status, and fetches the play again if there is a new verdict. */
  refresh(): void {
    const status = this.solved();
    if (status && status !== this.requested) {
      this.requested = status;
      this.enqueue(() => this.load(status));
    }
    this.publish();
  }

  act(action: Action): void {
    this.enqueue(async () => {
      if (this.play && !this.isStale()) this.play = await this.apply(action, this.play);
    });
  }

  async unfold(epoch: number, node: string, path: Values[]): Promise<void> {
    const result = await this.server
      .request("ltlf/play/next", this.document.uri, { path })
      .catch((error: unknown) => ({ error: messageOf(error) }));
    // After an edit the answer may be about another problem.
    this.post(this, { type: "unfolded", epoch, node, result: this.isStale() ? { error: "" } : result });
  }

  private solved(): Status | undefined {
    const status = this.verdicts.fresh(this.document);
    return status?.state === "realizable" || status?.state === "unrealizable" ? status : undefined;
  }

  private isStale(): boolean {
    return this.loaded === undefined || this.loaded !== verdictKey(this.solved());
  }

  private async load(status: Status): Promise<void> {
    if (status !== this.solved()) return;
    this.play = await this.server.request("ltlf/play/get", this.document.uri, {});
    if (this.loaded !== verdictKey(status)) this.epoch = ++latestEpoch;
    this.loaded = verdictKey(status);
  }

  private async apply(action: Action, play: Play): Promise<Play> {
    const { uri } = this.document;
    switch (action.type) {
      case "start":
        return this.server.request("ltlf/play/start", uri, { telling: action.telling });
      case "step":
        return this.server.request("ltlf/play/step", uri, { values: action.values, after: play.selected });
      case "back":
        return this.server.request("ltlf/play/back", uri, {});
      case "goto":
        return this.server.request("ltlf/play/goto", uri, { path: action.path });
      case "select":
        await this.server.request("ltlf/play/select", uri, { step: action.step });
        return { ...play, selected: action.step };
    }
  }

  private enqueue(change: () => Promise<void>): void {
    this.queue = this.queue.then(async () => {
      const status = this.solved();
      this.error = undefined;
      try {
        await change();
      } catch (error) {
        // A request that an edit overtook has not failed in any way that the user should hear of.
        if (status === this.solved()) this.error = messageOf(error);
      }
      this.publish();
    });
  }

  private publish(): void {
    const { play, epoch, error } = this;
    const verdict = this.verdicts.presentation(this.document);
    const state = { file: fileName(this.document.uri), verdict, play, epoch, stale: this.isStale(), error };
    this.post(this, { type: "state", state });
  }
}
