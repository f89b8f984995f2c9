import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ExplorerState } from "../../src/explorer/messages";
import type { Play } from "../../src/protocol";
import { GraphView } from "../graph/view";
import { selectedBelief, selectedStep } from "../model/play";
import { classes } from "./parts";
import { SecretPicker } from "./secret";
import { Stepper } from "./stepper";
import { Waveform } from "./waveform";
import { Worlds } from "./worlds";

/** Which hidden history is laid over the waveform: a world's, by its index, or the one that beats a stop. */
type Overlay = number | "stop" | undefined;

export function PlayView({ play, epoch, stale, secret, recording }: ExplorerState & { play: Play }): JSX.Element {
  const step = selectedStep(play);
  const belief = selectedBelief(play);

  // A choice of overlay lasts only while the same step of the same play is selected.
  const place = `${epoch} ${play.selected} ${belief.id}`;
  const [choice, setChoice] = useState<{ place: string; overlay: Overlay }>();
  const overlay = choice?.place === place ? choice.overlay : undefined;
  const toggle = (wanted: Overlay): void => setChoice({ place, overlay: wanted === overlay ? undefined : wanted });
  const world = typeof overlay === "number" ? overlay : undefined;
  const { history, values } = (overlay === "stop" ? step?.stop : belief.worlds[world ?? -1]) ?? {};
  const isGame = recording === undefined;

  return (
    <main class={classes("play", { stale, game: isGame })} inert={stale}>
      <div class="details">
        <Waveform play={play} recording={recording} supposition={history && values && { history, values }} />
        {isGame && play.winner === "controller" && <SecretPicker play={play} secret={secret} />}
        {play.judged && <Worlds play={play} shown={world} onShow={toggle} />}
        {isGame && <Stepper play={play} epoch={epoch} stopping={overlay === "stop"} onStop={() => toggle("stop")} />}
      </div>
      {isGame && <GraphView play={play} epoch={epoch} />}
    </main>
  );
}
