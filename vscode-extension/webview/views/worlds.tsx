import type { JSX } from "preact";
import type { Play } from "../../src/protocol";
import { counted } from "../../src/text";
import { hiddenSignals, selectedBelief } from "../model/play";
import { countWorlds } from "../model/words";
import { Button, classes, History, Section, SourceLink } from "./parts";

interface WorldsProps {
  play: Play;
  /** The index of the world whose history the waveform shows. */
  shown: number | undefined;
  onShow: (index: number) => void;
}

/** The possible worlds of the selected step. */
export function Worlds({ play, shown, onShow }: WorldsProps): JSX.Element {
  const belief = selectedBelief(play);
  const { count, capped, worlds } = belief;
  const hidden = hiddenSignals(play);
  const when = play.selected === 0 ? "at the start" : `after step ${play.selected}`;
  return (
    <Section name="worlds" title={`${countWorlds(belief, "possible world")} ${when}`}>
      {count === 0 && <p class="muted">Every hidden history that fits this play breaks an assumption.</p>}
      <ul>
        {worlds.map(({ history, obligations, more }, index) => (
          <li key={index} class={classes("world", { shown: index === shown })}>
            {hidden.length > 0 && history.length > 0 && (
              <div class="witness">
                <History signals={hidden} history={history} />
                <Button
                  look="tool"
                  label="Draw this history in the waveform"
                  pressed={index === shown}
                  onClick={() => onShow(index)}
                >
                  Draw
                </Button>
              </div>
            )}
            {obligations.length === 0 && <p class="muted">Nothing is left to do.</p>}
            {obligations.map(({ text, range }, at) => (
              <p key={at} class="obligation" title={text}>
                <SourceLink range={range}>{text}</SourceLink>
              </p>
            ))}
            {more > 0 && <p class="muted">and {more} more</p>}
          </li>
        ))}
      </ul>
      {count > worlds.length && (
        <p class="muted">
          and {capped && "at least "}
          {counted(count - worlds.length, "more world")}
        </p>
      )}
    </Section>
  );
}
