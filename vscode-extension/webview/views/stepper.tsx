import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Play, Signal, Stop, Values } from "../../src/protocol";
import { act } from "../host";
import { hiddenSignals, holds, isOver, loser, moveOf, opening, selectedStep, signalsOf } from "../model/play";
import { describeValues, shortened } from "../model/words";
import { Button, History, Section, SourceLink } from "./parts";

interface StepperProps {
  play: Play;
  /** The user has asked what stopping after the selected step would mean. */
  stopping: boolean;
  onStop: () => void;
}

/** Lets the user play the loser, from the selected step on. */
export function Stepper({ play, stopping, onStop }: StepperProps): JSX.Element {
  const user = loser(play);
  const signals = signalsOf(play, user);
  const step = selectedStep(play);
  const next = play.steps[play.selected];
  const played = next && moveOf(next, user);
  const over = isOver(play);

  // The switches start from the move that the play already has at this point.
  const place = JSON.stringify([play.selected, played]);
  const [edited, setEdited] = useState<{ place: string; values: Values }>();
  const values = edited?.place === place ? edited.values : (played ?? {});
  const follows = played !== undefined && signals.every((signal) => holds(values, signal) === holds(played, signal));

  function advance(): void {
    const move = Object.fromEntries(signals.map((signal) => [signal.name, holds(values, signal)]));
    act(follows ? { type: "select", step: play.selected + 1 } : { type: "step", values: move });
    setEdited(undefined);
  }

  const tools = (
    <Button look="tool" onClick={() => act({ type: "start", telling: true })}>
      {play.winner === "controller" ? "Show the longest play" : "Show the best try"}
    </Button>
  );
  return (
    <Section name="stepper" title={`You play the ${user}`} tools={tools}>
      {over ? (
        <p class="move wins">The controller stops after step {play.selected}, and wins in every possible world.</p>
      ) : (
        <Move
          play={play}
          signals={signals}
          values={values}
          onChange={(changed) => setEdited({ place, values: changed })}
        />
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
        <Button disabled={!step} pressed={stopping} onClick={onStop}>
          Stop here
        </Button>
      </div>
      <div role="status">{stopping && step && <Outcome play={play} stop={step.stop} />}</div>
    </Section>
  );
}

interface MoveProps {
  play: Play;
  signals: Signal[];
  values: Values;
  onChange: (values: Values) => void;
}

function Move({ play, signals, values, onChange }: MoveProps): JSX.Element {
  const first = opening(play);
  const seen = first && describeValues(signalsOf(play, play.winner), first);
  return (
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
        {signals.length > 0 ? " set" : " have no visible signal to set."}
      </span>
      {signals.map((signal) => (
        <label key={signal.name} class="switch">
          <input
            type="checkbox"
            checked={holds(values, signal)}
            onChange={() => onChange({ ...values, [signal.name]: !holds(values, signal) })}
          />
          {signal.label}
        </label>
      ))}
    </div>
  );
}

function Outcome({ play, stop: { wins, broken, history } }: { play: Play; stop: Stop }): JSX.Element {
  if (wins) return <p class="outcome wins">Stopping after step {play.selected} wins, in every possible world.</p>;
  const hidden = hiddenSignals(play);
  const suppose = history && hidden.length > 0;
  return (
    <div class="outcome loses">
      <p>
        Stopping after step {play.selected} loses.{suppose && " The hidden signals may have been:"}
      </p>
      {suppose && <History signals={hidden} history={history} />}
      {broken && (
        <p>
          That breaks <SourceLink range={broken.range}>line {broken.range.start.line + 1}</SourceLink>:{" "}
          <code title={broken.text}>{shortened(broken.text, 200)}</code>
        </p>
      )}
    </div>
  );
}
