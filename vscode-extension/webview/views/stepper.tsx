import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Options, Play, Quantity, Quote, Stop, Values } from "../../src/protocol";
import { counted } from "../../src/text";
import { act } from "../host";
import { grouped } from "../model/arrays";
import { agrees, asChosen, firstValues } from "../model/moves";
import {
  hiddenQuantities,
  isOver,
  loser,
  moveOf,
  opening,
  quantitiesOf,
  selectedBelief,
  selectedStep,
} from "../model/play";
import { describe, notable, shortened } from "../model/words";
import { Button, History, Prose, Quotation, Section } from "./parts";
import { Picker } from "./pickers";
import { useOptions } from "./use-options";

interface StepperProps {
  play: Play;
  epoch: number;
  /** The user has asked what stopping after the selected step would mean. */
  stopping: boolean;
  onStop: () => void;
}

/** Lets the user play the loser, from the selected step on. */
export function Stepper({ play, epoch, stopping, onStop }: StepperProps): JSX.Element {
  const user = loser(play);
  const quantities = quantitiesOf(play, user);
  const step = selectedStep(play);
  const next = play.steps[play.selected];
  const played = next && asChosen(quantities, moveOf(next, user), next.values);
  const over = isOver(play);

  // The controls start from the move that the play already has at this point, or else from a legal one.
  const path = play.steps.slice(0, play.selected).map((earlier) => moveOf(earlier, user));
  const place = JSON.stringify([epoch, path, played]);
  const [edited, setEdited] = useState<{ place: string; move: Values }>();
  const chosen = edited?.place === place ? edited.move : played;
  const move = chosen ?? firstValues(quantities);
  const change = (bits: Values): void => setEdited({ place, move: { ...move, ...bits } });
  const { options, move: appraised } = useOptions(place, path, over ? undefined : move);
  const broken = appraised && agrees(appraised, move) ? options?.broken : undefined;
  const [legal] = options?.legal ?? [];
  useEffect(() => {
    if (!chosen && legal) change(broken?.length ? asChosen(quantities, legal.when, legal.values) : {});
  }, [options]);
  const follows = played !== undefined && agrees(played, move);

  function advance(): void {
    act(follows ? { type: "select", step: play.selected + 1 } : { type: "step", values: move });
    setEdited(undefined);
  }

  const first = opening(play);
  const telling = quantitiesOf(play, play.winner).filter(({ name }) => !next?.idle?.includes(name));
  const seen = first && describe(notable(telling, first), first);
  const tools = (
    <Button look="tool" onClick={() => act({ type: "start", telling: true })}>
      {play.winner === "environment"
        ? "Show the best try"
        : play.traces === "finite"
          ? "Show the longest play"
          : "Show a whole play"}
    </Button>
  );
  return (
    <Section name="stepper" title={`You play the ${user}`} tools={tools}>
      {over ? (
        <Ending play={play} />
      ) : (
        <div class="move">
          <span>
            In step {play.selected + 1}
            {seen ? (
              <>
                {" "}
                the {play.winner} sets <code>{seen}</code>. You
              </>
            ) : (
              " you"
            )}
            {quantities.length > 0 ? " set" : " have no visible signal to set."}
          </span>
          {grouped(play, quantities).map((group) => (
            <Picker key={group.label} group={group} move={move} options={options} onChange={change} />
          ))}
        </div>
      )}
      <div class="buttons">
        <Button look="primary" disabled={over} onClick={advance}>
          {played && !follows ? "Branch" : "Step"}
        </Button>
        <Button disabled={play.steps.length === 0} onClick={() => act({ type: "back" })}>
          Back
        </Button>
        <Button disabled={play.steps.length === 0} onClick={() => act({ type: "start", telling: false })}>
          Reset
        </Button>
        {play.traces === "finite" && play.judged && (
          <Button disabled={!step} pressed={stopping} onClick={onStop}>
            Stop here
          </Button>
        )}
        {!over && options && quantities.length > 0 && (
          <LegalMoves quantities={quantities} options={options} move={move} onChange={change} />
        )}
      </div>
      <div role="status">
        {!over && quantities.length > 0 && <Legality play={play} broken={broken} />}
        {stopping && step && <Outcome play={play} stop={step.stop} />}
      </div>
    </Section>
  );
}

interface LegalMovesProps {
  quantities: Quantity[];
  options: Options;
  move: Values;
  onChange: (bits: Values) => void;
}

/** Values that are each legal may not be so together, so whole moves are offered too. */
function LegalMoves({ quantities, options: { legal, more }, move, onChange }: LegalMovesProps): JSX.Element {
  if (legal.length === 0) return <span class="muted">No move is legal here.</span>;
  const moves = legal.map(({ when, values }) => asChosen(quantities, when, values));
  return (
    <select
      class="legal"
      aria-label="Legal moves"
      value={-1}
      onChange={(event) => onChange(moves[Number(event.currentTarget.value)] ?? {})}
    >
      <option value={-1}>{more ? `${legal.length}+ legal moves` : counted(legal.length, "legal move")}</option>
      {legal.map(({ values }, at) => (
        <option key={at} value={at}>
          {agrees(move, moves[at] ?? {}) && "✓ "}
          {shortened(describe(notable(quantities, values), values), 100)}
        </option>
      ))}
    </select>
  );
}

function Legality({ play, broken }: { play: Play; broken: Quote[] | undefined }): JSX.Element {
  const promise = play.winner === "controller" ? "assumption" : "rule";
  const earlier = play.steps.slice(0, play.selected).findIndex((step) => step.broken.length > 0);
  const [first, ...others] = broken ?? [];
  if (earlier >= 0)
    return (
      <p class="legality illegal">
        Since step {earlier + 1} the {promise}s cannot all be kept.
      </p>
    );
  const { breached, summary } = selectedBelief(play);
  if (!first && breached && play.winner === "environment")
    return (
      <p class="legality illegal">
        ✗ No move can mend this: <Prose text={summary} />
      </p>
    );
  if (!first)
    return <p class="legality muted">{broken && `✓ This move for step ${play.selected + 1} breaks no ${promise}.`}</p>;
  return (
    <p class="legality illegal">
      ✗ This move breaks {promise === "rule" ? "the rules, now or later, at" : "the assumption on"}{" "}
      <Quotation quote={first} />
      {others.length > 0 && ` (with ${others.map(({ range }) => `line ${range.start.line + 1}`).join(", ")})`}
    </p>
  );
}

/** With no world left the controller has won by default, which must not read as an achievement. */
function win(play: Play): string {
  if (!play.judged) return "wins";
  const cheated = selectedBelief(play).count === 0 || selectedStep(play)?.knowledge.count === 0;
  return cheated ? "wins only because the environment has broken an assumption" : "wins in every possible world";
}

function Ending({ play }: { play: Play }): JSX.Element {
  return (
    <p class="move wins">
      The controller stops after step {play.selected}, and {win(play)}.
    </p>
  );
}

function Outcome({ play, stop: { wins, broken, values } }: { play: Play; stop: Stop }): JSX.Element {
  if (wins)
    return (
      <p class="outcome wins">
        Stopping after step {play.selected} {win(play)}.
      </p>
    );
  const hidden = hiddenQuantities(play);
  const suppose = values && hidden.length > 0;
  return (
    <div class="outcome loses">
      <p>
        Stopping after step {play.selected} loses.{suppose && " The hidden signals may have been:"}
      </p>
      {suppose && <History quantities={hidden} history={values} />}
      {broken && (
        <p>
          That breaks <Quotation quote={broken} />
        </p>
      )}
    </div>
  );
}
