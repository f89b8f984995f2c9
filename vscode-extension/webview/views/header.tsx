import type { JSX } from "preact";
import type { ExplorerState } from "../../src/explorer/messages";
import { counted } from "../../src/text";
import { send } from "../host";
import { Button, classes, Prose } from "./parts";

/** The verdict, and anything that the user should know before trusting the rest of the page. */
export function Header({ state }: { state: ExplorerState }): JSX.Element {
  const { file, verdict, play, recording, stale, error } = state;
  const solved = verdict.kind === "realizable" || verdict.kind === "unrealizable";
  const dropped = play && !stale ? play.dropped : 0;
  return (
    <header>
      <div class="bar" role="status">
        <h1 class={classes(`verdict ${verdict.kind}`, { suspect: verdict.doubts !== undefined })}>{verdict.label}</h1>
        <span class="file">{file}</span>
        {play && stale && <span class="out-of-date">Out of date</span>}
        {!solved && (
          <Button look="link" onClick={() => send({ type: "runVerdictAction" })}>
            {verdict.action.title}
          </Button>
        )}
        <span class="tools">
          {recording !== undefined && (
            <Button look="link" onClick={() => send({ type: "closeRecording" })}>
              Back to the game
            </Button>
          )}
          <Button look="tool" onClick={() => send({ type: "openLog" })}>
            Open log…
          </Button>
        </span>
      </div>
      <p class="summary">
        <Prose text={recording === undefined ? verdict.detail : (play?.note ?? "")} />
      </p>
      {recording === undefined &&
        verdict.doubts?.map((doubt) => (
          <p key={doubt} class="notice">
            <Prose text={doubt} />
          </p>
        ))}
      {dropped > 0 && <p class="notice">After the edit, {counted(dropped, "step")} of your play no longer fitted.</p>}
      {error && (
        <p class="notice error" role="alert">
          <Prose text={error} />
        </p>
      )}
      {!play && (solved || recording !== undefined) && !error && <p class="empty">Working out a play…</p>}
    </header>
  );
}
