import type { JSX } from "preact";
import type { Play } from "../../src/protocol";
import { counted } from "../../src/text";
import { hiddenQuantities, isClash, selectedBelief, selectedKnowledge, selectedStep } from "../model/play";
import { countWorlds, describe } from "../model/words";
import { Button, classes, History, Prose, Quotation, SourceLink } from "./parts";

const MOST_COMBINATIONS = 6;

interface WorldsProps {
  play: Play;
  /** The index of the world whose history the waveform shows. */
  shown: number | undefined;
  onShow: (index: number) => void;
}

/** How things stand after the selected step, and on request each possible world. */
export function Worlds({ play, shown, onShow }: WorldsProps): JSX.Element {
  const belief = selectedBelief(play);
  const { count, capped, worlds } = belief;
  const hidden = hiddenQuantities(play);
  const { together = [], summary, count: cases = Infinity } = selectedKnowledge(play);
  const step = selectedStep(play);
  const [broken] = step?.broken ?? [];
  const isListed =
    together.length > 1 && together.length <= MOST_COMBINATIONS && Object.keys(together[0] ?? {}).length > 1;
  // The waveform shows each bit of a bus and each element of an array alone, and so misses how they hang together.
  const isSummed = !isListed && cases > 1 && (hidden.length > 1 || hidden.some(({ kind }) => kind === "set"));
  return (
    <section class="worlds">
      {step && broken && (
        <p class="legality illegal">
          ✗ Step {play.selected} {isClash(play, step) ? "makes the rules clash, at" : "breaks"}{" "}
          <Quotation quote={broken} />
        </p>
      )}
      {isSummed && summary && (
        <p class="knowledge">
          <span class="muted">May still be</span> <Prose text={summary} />
        </p>
      )}
      {isListed && (
        <p class="history">
          <span class="muted">May still be</span>
          {together.map((readings, at) => (
            <code key={at} class="combination">
              {describe(hidden, readings)}
            </code>
          ))}
        </p>
      )}
      <details open={play.recorded}>
        <summary>
          {play.selected === 0 ? "At the start" : `After step ${play.selected}`}: <Prose text={belief.summary} />
        </summary>
        <p class="muted">
          {count === 0
            ? "Every hidden history that fits this play breaks an assumption."
            : `${countWorlds(belief, "possible world")}. Hidden histories that leave the same to do count as one.`}
        </p>
        <ul>
          {worlds.map(({ values, obligations, more }, index) => (
            <li key={index} class={classes("world", { shown: index === shown })}>
              {hidden.length > 0 && values.length > 0 && (
                <div class="witness">
                  <History quantities={hidden} history={values} />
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
                  <SourceLink range={range}>
                    <Prose text={text} />
                  </SourceLink>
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
      </details>
    </section>
  );
}
