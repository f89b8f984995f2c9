// Questions about a play. The user always plays the loser.

import type { Belief, Knowledge, Play, Player, Quantity, Readings, Step, Values } from "../../src/protocol";

export function loser(play: Play): Player {
  return play.winner === "controller" ? "environment" : "controller";
}

/** The players in the order in which they move within a step. */
export function turnOrder(play: Play): [Player, Player] {
  return play.semantics === "mealy" ? ["environment", "controller"] : ["controller", "environment"];
}

/** The visible quantities that a player sets. */
export function quantitiesOf(play: Play, player: Player): Quantity[] {
  return play.quantities.filter(({ role }) => role === (player === "controller" ? "output" : "input"));
}

/** Under `\exists` no single hidden history decides the formula, so nothing can be said of them. */
export function hiddenQuantities(play: Play): Quantity[] {
  return play.quantities.filter(({ role }) => role === "hidden" && play.judged);
}

export function moveOf(step: Step, player: Player): Values {
  return player === "controller" ? step.outputs : step.inputs;
}

/** The entry for a name from the specification. That may be `constructor`, so inherited properties do not count. */
export function entry<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** A missing signal is false. */
export function holds(values: Values, signal: string): boolean {
  return values[signal] === true;
}

export function selectedStep(play: Play): Step | undefined {
  return play.steps[play.selected - 1];
}

export function selectedBelief(play: Play): Belief {
  return selectedStep(play)?.belief ?? play.start;
}

export function selectedKnowledge(play: Play): Knowledge {
  return selectedStep(play)?.knowledge ?? play.initial;
}

/** What `step` has done to the rules is that they cannot all be kept, though none is broken yet. */
export function isClash(play: Play, step: Step): boolean {
  return play.winner === "environment" && !step.belief.breached;
}

/** The controller has stopped after the selected step. */
export function isOver(play: Play): boolean {
  return play.over && play.selected === play.steps.length;
}

/** The winner's move in the step after the selected one, if the user gets to see it first. */
export function opening(play: Play): Readings | undefined {
  if (turnOrder(play)[0] !== play.winner) return undefined;
  return play.steps[play.selected]?.values ?? play.openingValues;
}
