import type { Action, FromPage, ToPage } from "../src/explorer/messages";

const host = acquireVsCodeApi();

export function send(message: FromPage): void {
  host.postMessage(message);
}

export function act(action: Action): void {
  send({ type: "act", action });
}

/** Calls `listener` with each message from the extension, until the function returned is called. */
export function listen(listener: (message: ToPage) => void): () => void {
  const receive = (event: MessageEvent<ToPage>): void => listener(event.data);
  window.addEventListener("message", receive);
  return () => window.removeEventListener("message", receive);
}
