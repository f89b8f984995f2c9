import type { Belief, Play, Signal, Step, Values } from "../../src/protocol";
import { counted } from "../../src/text";
import { holds, moveOf, signalsOf, turnOrder } from "./play";

/** Lists the values of `signals`. Of a bus it names only the bits that are set, as in `flip[0,2]`. */
export function describeValues(signals: Signal[], values: Values): string {
  const buses = new Map<string, string[]>();
  const parts: (() => string)[] = [];
  for (const signal of signals) {
    const [, bus, bit] = /^(.+)\[(\d+)\]$/.exec(signal.label) ?? [];
    if (bus === undefined || bit === undefined) {
      parts.push(() => (holds(values, signal) ? signal.label : `!${signal.label}`));
      continue;
    }
    const bits = buses.get(bus) ?? [];
    if (!buses.has(bus)) parts.push(() => (bits.length > 0 ? `${bus}[${bits.join(",")}]` : `no ${bus}`));
    buses.set(bus, bits);
    if (holds(values, signal)) bits.push(bit);
  }
  return parts.map((part) => part()).join(", ");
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
