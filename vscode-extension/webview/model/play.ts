// Questions about a play. The user always plays the loser.

import type { Belief, Play, Player, Signal, Step, Values } from "../../src/protocol";

export function loser(play: Play): Player {
  return play.winner === "controller" ? "environment" : "controller";
}

/** The players in the order in which they move within a step. */
export function turnOrder(play: Play): [Player, Player] {
  return play.semantics === "mealy" ? ["environment", "controller"] : ["controller", "environment"];
}

/** The visible signals that a player sets. */
export function signalsOf(play: Play, player: Player): Signal[] {
  return play.signals.filter(({ role }) => role === (player === "controller" ? "output" : "input"));
}

export function hiddenSignals(play: Play): Signal[] {
  return play.signals.filter(({ role }) => role === "hidden");
}

export function moveOf(step: Step, player: Player): Values {
  return player === "controller" ? step.outputs : step.inputs;
}

/** A missing signal is false. One may be called `constructor`, so inherited properties do not count. */
export function holds(values: Values, signal: Signal): boolean {
  return values[signal.name] === true;
}

export function selectedStep(play: Play): Step | undefined {
  return play.steps[play.selected - 1];
}

export function selectedBelief(play: Play): Belief {
  return selectedStep(play)?.belief ?? play.start;
}

/** The controller has stopped after the selected step. */
export function isOver(play: Play): boolean {
  return play.over && play.selected === play.steps.length;
}

/** The winner's move in the step after the selected one, if the user gets to see it first. */
export function opening(play: Play): Values | undefined {
  if (turnOrder(play)[0] !== play.winner) return undefined;
  const next = play.steps[play.selected];
  return next ? moveOf(next, play.winner) : play.opening;
}
