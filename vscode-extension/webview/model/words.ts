import type { Belief, Play, Signal, Step, Values } from "../../src/protocol";
import { counted } from "../../src/text";
import { hiddenSignals, holds, moveOf, signalsOf, turnOrder } from "./play";

/** A single signal, which is its own only member, or the bits of a bus. */
interface Group {
  name: string;
  members: { signal: Signal; bit?: string }[];
}

function grouped(signals: Signal[]): Group[] {
  const groups = new Map<string, Group>();
  for (const signal of signals) {
    const [, name = signal.label, bit] = /^(.+)\[(\d+)\]$/.exec(signal.label) ?? [];
    const key = bit === undefined ? name : `${name}[]`;
    const group = groups.get(key) ?? { name, members: [] };
    group.members.push({ signal, bit });
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** Names the members that are `wanted`, as `hit` or `flip[0,2]`, if there are any. */
function nameMembers({ name, members }: Group, wanted: (signal: Signal) => boolean): string | undefined {
  const bits = members.filter(({ signal }) => wanted(signal)).map(({ bit }) => bit);
  if (bits.length === 0) return undefined;
  return bits[0] === undefined ? name : `${name}[${bits.join(",")}]`;
}

function allFalse({ name, members }: Group): string {
  return members[0]?.bit === undefined ? `!${name}` : `no ${name}`;
}

/** Lists the values of `signals`. Of a bus it names only the bits that are set. */
export function describeValues(signals: Signal[], values: Values): string {
  return grouped(signals)
    .map((group) => nameMembers(group, (signal) => holds(values, signal)) ?? allFalse(group))
    .join(", ");
}

/** What the controller knows of the hidden signals, and what it does not. Bits not named are false. */
export function describeKnowledge(play: Play, { known, belief }: Step): string[] {
  if (belief.count === 0) return [];
  const sure: string[] = [];
  const unsure: string[] = [];
  for (const group of grouped(hiddenSignals(play))) {
    const set = nameMembers(group, ({ name }) => known[name] === true);
    const open = nameMembers(group, ({ name }) => typeof known[name] !== "boolean");
    if (open !== undefined) unsure.push(open);
    if (set !== undefined || open === undefined) sure.push(set ?? allFalse(group));
  }
  const line = (verb: string, parts: string[]): string[] => (parts.length > 0 ? [`${verb} ${parts.join(", ")}`] : []);
  return [...line("knows", sure), ...line("unsure of", unsure)];
}

/** What the controller sees and sets in a step, a line for each, in the order in which it happens. */
export function describeStep(play: Play, step: Step): string[] {
  return turnOrder(play).flatMap((player) => {
    const values = describeValues(signalsOf(play, player), moveOf(step, player));
    return values === "" ? [] : `${player === "controller" ? "sets" : "sees"} ${values}`;
  });
}

/** "3 worlds", or "3+ worlds" if there were too many to follow. */
export function countWorlds({ count, capped }: Belief, noun: string): string {
  return capped ? `${count.toLocaleString("en-US")}+ ${noun}s` : counted(count, noun);
}

export function shortened(text: string, width: number): string {
  const characters = Array.from(text);
  return characters.length <= width ? text : `${characters.slice(0, width - 1).join("")}…`;
}

/** Breaks `text` at spaces into at most `most` lines of at most `width` characters. */
export function wrapped(text: string, width: number, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    const joins = last !== undefined && (last.length + word.length < width || lines.length === most);
    if (joins) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => shortened(line, width));
}
