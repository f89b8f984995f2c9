import { render, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ExplorerState } from "../src/explorer/messages";
import { listen, send } from "./host";
import { Header } from "./views/header";
import { PlayView } from "./views/play";

function Explorer(): JSX.Element {
  const [state, setState] = useState<ExplorerState>();
  useEffect(() => {
    const stop = listen((message) => {
      if (message.type === "state") setState(message.state);
    });
    send({ type: "ready" });
    return stop;
  }, []);

  if (!state) return <p class="empty">Open a .tlsf or .ltlf file to explore what its controller can know.</p>;
  return (
    <>
      <Header state={state} />
      {state.play && <PlayView {...state} play={state.play} />}
    </>
  );
}

render(<Explorer />, document.body);
