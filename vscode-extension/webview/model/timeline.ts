// The play as a table: a row for each value, and a cell for each step.

import type { Play, Quantity, Reading, Readings, Role, Step, Values } from "../../src/protocol";
import { grouped, indexOf, type Element, type Group } from "./arrays";
import { entry, hiddenQuantities, holds, quantitiesOf, turnOrder } from "./play";
import { alternatives } from "./words";

const LONGEST_IN_GRID = 10;
const MOST_ROWS = 12;
const FEWEST_OMITTED = 3;
/** The label of the row that counts the combinations of hidden values. */
export const CASES = "(cases)";

/** A hidden history that is laid over the play. */
export interface Supposition {
  history: Values[];
  values: Readings[];
}

export interface Sample {
  text: string;
  /** All of it, for a tooltip and a screen reader. */
  full: string;
  /** Of a Boolean signal; `null` where the controller cannot tell. */
  level?: boolean | null;
  /** The share of its values that a hidden quantity may still have, if it may have several. */
  open?: number;
  /** The value comes from the supposition, and the controller cannot tell it. */
  supposed?: boolean;
  /** Any other value would do as well. */
  idle?: boolean;
}

export interface Row {
  label: string;
  role: Role;
  shape: "wave" | "values" | "grid";
  /** For the start, and then for each step. A grid has a sample for each of its `elements`, and any other row one. */
  cells: Sample[][];
  elements: Element[];
}

/** A column: the start, which has only knowledge, or a step. */
interface Moment extends Pick<Step, "knowledge"> {
  step?: Step;
  history?: Values;
  values?: Readings;
}

/** The visible values in the order in which they are set, then the hidden ones. */
export function rows(play: Play, supposition?: Supposition): Row[] {
  const moments: Moment[] = [
    { knowledge: play.initial },
    ...play.steps.map((step, at) => ({
      step,
      knowledge: step.knowledge,
      history: supposition?.history[at],
      values: supposition?.values[at],
    })),
  ];
  const byRole = [...turnOrder(play).map((player) => quantitiesOf(play, player)), hiddenQuantities(play)];
  const omitted = neverSet(play);
  const groups = byRole
    .flatMap((quantities) => grouped(play, quantities))
    .map(asValueIfShort)
    .filter(({ quantity }) => !omitted.includes(quantity));
  const table = groups.map((group): Row => ({
    label: group.label,
    role: group.quantity.role,
    shape: group.elements ? "grid" : group.quantity.kind === "flag" ? "wave" : "values",
    cells: moments.map((moment) => samples(group, moment)),
    elements: group.elements ?? [],
  }));
  // Rows that depend on each other may narrow together while none of them does alone.
  const hidden = table.filter(({ role }) => role === "hidden");
  const isOneValue = hidden.length === 1 && hidden[0]?.shape !== "grid";
  return hidden.length === 0 || isOneValue ? table : [...table, combinations(moments)];
}

/** Among many rows, the visible Booleans that are false throughout. They would push the hidden ones out of sight. */
export function neverSet(play: Play): Quantity[] {
  const isQuiet = ({ kind, role, label, name }: Quantity): boolean =>
    kind === "flag" &&
    role !== "hidden" &&
    !label.includes("[") &&
    play.steps.every(({ values }) => entry(values, name) === false);
  const isCrowded = play.quantities.length > MOST_ROWS && play.steps.length > 0 && hiddenQuantities(play).length > 0;
  const quiet = play.quantities.filter(isQuiet);
  return isCrowded && quiet.length >= FEWEST_OMITTED ? quiet : [];
}

/** A short visible bus reads best as hovers write it, `{0,2}`. In a hidden one each bit may be unknown. */
function asValueIfShort(group: Group): Group {
  const { label, quantity, elements = [] } = group;
  const isStrip = label === quantity.label && elements.every(({ row }) => row === 0);
  return quantity.role !== "hidden" && quantity.kind === "set" && isStrip ? { label, quantity } : group;
}

function combinations(moments: Moment[]): Row {
  const counts = moments.map(({ knowledge }) => knowledge.count);
  const most = Math.max(1, ...counts.map((count) => count ?? 0));
  const cells = counts.map((count) => {
    const text = count === undefined || count > Number.MAX_SAFE_INTEGER ? "many" : count.toLocaleString("en-US");
    return [{ text, full: text, open: (count ?? most) / most }];
  });
  return { label: CASES, role: "hidden", shape: "values", cells, elements: [] };
}

function samples({ quantity, elements }: Group, moment: Moment): Sample[] {
  const impossible = moment.knowledge.count === 0;
  if (quantity.role === "hidden" ? impossible : !moment.step) return [];
  if (!elements) {
    const [bit = ""] = quantity.bits;
    const sample = quantity.kind === "flag" ? level(quantity, bit, moment) : value(quantity, moment);
    const isIdle = moment.step?.idle?.includes(quantity.name);
    return [isIdle ? { ...sample, idle: true, full: `${sample.full}, which makes no difference` } : sample];
  }
  return elements.map((element) => {
    if (element.bit === undefined) {
      const sample = value(element.quantity, moment, LONGEST_IN_GRID);
      return { ...sample, text: sample.open === 1 ? "?" : sample.text, full: `${element.label} ${sample.full}` };
    }
    const sample = level(element.quantity, element.bit, moment);
    const index = indexOf(element);
    const text = sample.level === null && !sample.supposed ? "?" : sample.level ? index : "";
    return { ...sample, text, full: `${element.label} ${sample.full}` };
  });
}

function level(quantity: Quantity, bit: string, { step, knowledge, history }: Moment): Sample {
  const visible = step && (quantity.role === "input" ? step.inputs : step.outputs);
  const known = quantity.role !== "hidden" ? holds(visible ?? {}, bit) : (entry(knowledge.known, bit) ?? null);
  if (known !== null) return { text: "", full: String(known), level: known };
  if (!history) return { text: "?", full: "unknown", level: null };
  const supposed = holds(history, bit);
  return { text: String(Number(supposed)), full: `supposed ${supposed}`, level: supposed, supposed: true };
}

function value(quantity: Quantity, { step, knowledge, values }: Moment, width?: number): Sample {
  const plain = (reading: Reading | undefined): Sample => ({
    text: String(reading ?? ""),
    full: String(reading ?? ""),
  });
  if (quantity.role !== "hidden") return plain(entry(step?.values, quantity.name));
  const possible = entry(knowledge.possible, quantity.name);
  if (possible?.length === 1) return plain(possible[0]);
  const open = Math.min(1, (possible?.length ?? quantity.size) / quantity.size);
  const supposed = entry(values, quantity.name);
  if (supposed !== undefined) return { ...plain(supposed), open, supposed: true };
  return { text: alternatives(quantity, possible, width), full: alternatives(quantity, possible, Infinity), open };
}

/** The selected column, for a screen reader. */
export function spoken(table: Row[], step: number): string {
  const parts = table.flatMap(({ label, shape, cells }) =>
    (cells[step] ?? []).map(({ full }) => (shape === "grid" ? full : `${label} ${full}`)),
  );
  return `${step === 0 ? "Start" : `Step ${step}`}: ${parts.join(", ")}`;
}
