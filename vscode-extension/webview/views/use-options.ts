import { useEffect, useState } from "preact/hooks";
import type { Options, Values } from "../../src/protocol";
import { listen, send } from "../host";

export interface Appraisal {
  /** The legal moves after the path, once they are known. */
  options: Options | undefined;
  /** The move that `options.broken` is about. */
  move: Values | undefined;
}

/** Asks the server about `move` after `path`. `place` names that path in the problem at hand. */
export function useOptions(place: string, path: Values[], move: Values | undefined): Appraisal {
  const [answer, setAnswer] = useState<Appraisal & { place: string }>();
  const question = JSON.stringify([place, move]);
  useEffect(() => {
    if (!move) return undefined;
    send({ type: "ask", question, path, values: move });
    return listen((message) => {
      if (message.type === "options" && message.question === question)
        setAnswer({ place, move, options: message.options });
    });
  }, [question]);
  return answer?.place === place ? answer : { options: undefined, move: undefined };
}
