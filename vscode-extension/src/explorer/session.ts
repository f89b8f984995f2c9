import type * as vscode from "vscode";
import { fileName } from "../documents";
import type { Play, Recording, Status, Values } from "../protocol";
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
  private secret: Values | undefined;
  /** A log or a witness that is shown in place of the game, and its play in the text of some version. */
  private recording: { source: Recording; play?: Play; requested?: string } | undefined;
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
    if (this.recording) this.refreshRecording(this.recording);
    else if (status && status !== this.requested) {
      this.requested = status;
      this.enqueue(() => this.load(status));
    }
    this.publish();
  }

  /** Shows a log or a witness; or with neither, the game again. */
  show(source: Recording | undefined): void {
    this.recording = source && { source };
    this.error = undefined;
    this.refresh();
  }

  act(action: Action): void {
    this.enqueue(async () => {
      const { recording } = this;
      if (recording?.play && action.type === "select") recording.play = { ...recording.play, selected: action.step };
      if (recording || !this.play || this.isStale()) return;
      this.play = await this.apply(action, this.play);
      if (action.type !== "select") this.secret = action.type === "pick" ? action.secret : undefined;
    });
  }

  /** Finds out which moves are legal after `path`. If that fails, the stepper marks none. */
  async ask(question: string, path: Values[], values: Values): Promise<void> {
    const options = await this.server
      .request("ltlf/play/options", this.document.uri, { path, values })
      .catch(() => undefined);
    if (options && !this.isStale()) this.post(this, { type: "options", question, options });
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

  /** A recording needs no verdict, only a text without errors, in which a claim has been checked. */
  private refreshRecording(recording: NonNullable<Session["recording"]>): void {
    const status = this.verdicts.fresh(this.document);
    const { source } = recording;
    const pending = "claim" in source && status?.claims?.[source.claim]?.state === "checking";
    if (!status || status.state === "invalid" || pending) return;
    const key = [status.version, status.state].join();
    if (recording.requested === key) return;
    recording.requested = key;
    this.enqueue(async () => {
      recording.play = await this.server.request("ltlf/play/trace", this.document.uri, source);
    });
  }

  private async load(status: Status): Promise<void> {
    if (status !== this.solved()) return;
    this.play = await this.server.request("ltlf/play/get", this.document.uri, {});
    if (this.loaded !== verdictKey(status)) {
      this.epoch = ++latestEpoch;
      this.secret = undefined;
    }
    this.loaded = verdictKey(status);
  }

  private async apply(action: Action, play: Play): Promise<Play> {
    const { uri } = this.document;
    switch (action.type) {
      case "start":
        return this.server.request("ltlf/play/start", uri, { telling: action.telling });
      case "pick":
        return this.server.request("ltlf/play/start", uri, { secret: action.secret });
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
      const { version } = this.document;
      const verdict = verdictKey(this.solved());
      this.error = undefined;
      try {
        await change();
      } catch (error) {
        // A request that an edit overtook has not failed in any way that the user should hear of.
        const overtaken =
          version !== this.document.version || (!this.recording && verdict !== verdictKey(this.solved()));
        if (!overtaken) this.error = messageOf(error);
      }
      this.publish();
    });
  }

  private publish(): void {
    const { document, play, secret, recording, epoch, error } = this;
    const common = { file: fileName(document.uri), verdict: this.verdicts.presentation(document), epoch, error };
    const shown = recording
      ? {
          recording: this.titleOf(recording.source),
          play: recording.play,
          stale: recording.play?.version !== document.version,
        }
      : { play, secret, stale: this.isStale() };
    this.post(this, { type: "state", state: { ...common, ...shown } });
  }

  private titleOf(source: Recording): string {
    if ("log" in source) return `The log ${source.name}`;
    const claim = this.verdicts.fresh(this.document)?.claims?.[source.claim];
    if (!claim) return "The trace of a claim";
    return `A ${claim.kind === "possible" ? "witness of" : "counter-example to"} line ${claim.range.start.line + 1}`;
  }
}
