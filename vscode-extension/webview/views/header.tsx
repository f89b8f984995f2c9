import type { JSX } from "preact";
import type { ExplorerState } from "../../src/explorer/messages";
import { counted } from "../../src/text";
import { send } from "../host";
import { Button } from "./parts";

/** The verdict, and anything that the user should know before trusting the rest of the page. */
export function Header({ state: { file, verdict, play, stale, error } }: { state: ExplorerState }): JSX.Element {
  const solved = verdict.kind === "realizable" || verdict.kind === "unrealizable";
  const dropped = play && !stale ? play.dropped : 0;
  return (
    <header>
      <div class="bar" role="status">
        <h1 class={`verdict ${verdict.kind}`}>{verdict.label}</h1>
        <span class="file">{file}</span>
        {play && stale && <span class="out-of-date">Out of date</span>}
        {!solved && (
          <Button look="link" onClick={() => send({ type: "runVerdictAction" })}>
            {verdict.action.title}
          </Button>
        )}
      </div>
      <p class="summary">
        {verdict.detail.split("`").map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}
      </p>
      {dropped > 0 && <p class="notice">After the edit, {counted(dropped, "step")} of your play no longer fitted.</p>}
      {error && (
        <p class="notice error" role="alert">
          {error}
        </p>
      )}
      {!play && solved && !error && <p class="empty">Working out a play…</p>}
    </header>
  );
}
