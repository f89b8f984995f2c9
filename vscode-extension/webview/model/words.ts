// Values in words, in the notation of the server's hovers: `act=LOCK`, `at=0..2 or 5`, `!heavy`, `w={0,1}`.

import type { Belief, Knowledge, Quantity, Reading, Readings } from "../../src/protocol";
import { counted } from "../../src/text";
import { entry } from "./play";

/** The most characters that a list of possible values takes, before it is only counted. */
const LONGEST_LIST = 32;

function phrase({ label }: Quantity, reading: Reading): string {
  if (typeof reading === "boolean") return reading ? label : `!${label}`;
  return `${label}=${reading}`;
}

/** A phrase for each of `quantities` that has a reading, and one for an array of values, `pan=[LEFT,OFF]`. */
export function phrases(quantities: Quantity[], readings: Readings): string[] {
  const parts: { quantity: Quantity; array?: string; values: Reading[] }[] = [];
  for (const quantity of quantities) {
    const reading = entry(readings, quantity.name);
    if (reading === undefined) continue;
    const [, array, index] = quantity.kind === "flag" ? [] : (/^([^[]+)\[(\d+)\]$/.exec(quantity.label) ?? []);
    const last = parts.at(-1);
    if (array !== undefined && last?.array === array && last.values.length === Number(index)) last.values.push(reading);
    else parts.push({ quantity, array: index === "0" ? array : undefined, values: [reading] });
  }
  return parts.map(({ quantity, array, values }) =>
    values.length > 1 ? `${array}=[${values.join(",")}]` : phrase(quantity, values[0] ?? ""),
  );
}

/** Of more than a few values, those that say more than that no bit is set; or all, if none does. */
export function notable(quantities: Quantity[], readings: Readings): Quantity[] {
  const isBlank = ({ name, kind }: Quantity): boolean =>
    kind !== "named" && [false, "{}", "none"].some((blank) => blank === entry(readings, name));
  const set = quantities.filter((quantity) => !isBlank(quantity));
  return quantities.length > 2 && set.length > 0 ? set : quantities;
}

export function describe(quantities: Quantity[], readings: Readings): string {
  return phrases(quantities, readings).join(", ");
}

/** The readings, with each run of three or more numbers as a range. */
function runs(readings: Reading[]): string[] {
  const groups: Reading[][] = [];
  for (const reading of readings) {
    const group = groups.at(-1);
    if (group && typeof reading === "number" && group.at(-1) === reading - 1) group.push(reading);
    else groups.push([reading]);
  }
  return groups.flatMap((group) => (group.length > 2 ? `${group[0]}..${group.at(-1)}` : group.map(String)));
}

/** The values that a hidden quantity may have: "2", "0 or 3..5", "?" for any, or how many if they are many. */
export function alternatives(quantity: Quantity, readings: Reading[] | undefined, width = LONGEST_LIST): string {
  if (!readings) return "many";
  if (readings.length === 0) return "–";
  const parts = runs(readings);
  const isWhole = readings.length === quantity.size && readings.length > 1;
  if (isWhole && !readings.every((reading) => typeof reading === "number")) return "?";
  const list = parts.join(" or ");
  return list.length <= width || parts.length === 1 ? list : `${readings.length} values`;
}

/** What the controller can tell of one hidden quantity: "at=0 or 2", "!heavy", "heavy=?". */
export function fact(quantity: Quantity, { possible }: Knowledge): string {
  const readings = entry(possible, quantity.name);
  const [only, other] = readings ?? [];
  if (only !== undefined && other === undefined) return phrase(quantity, only);
  return `${quantity.label}=${alternatives(quantity, readings)}`;
}

/** "3 worlds", or "3+ worlds" if there were too many to follow. */
export function countWorlds({ count, capped }: Belief, noun: string): string {
  return capped ? `${count.toLocaleString("en-US")}+ ${noun}s` : counted(count, noun);
}

export function shortened(text: string, width: number): string {
  const characters = Array.from(text);
  return characters.length <= width ? text : `${characters.slice(0, width - 1).join("")}…`;
}

/** Joins `parts` into at most `most` lines of at most `width` characters, and breaks only between parts. */
export function wrapped(parts: string[], separator: string, width: number, most: number): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const last = lines.at(-1);
    const joins =
      last !== undefined && (last.length + separator.length + part.length <= width || lines.length === most);
    if (joins) lines[lines.length - 1] = `${last}${separator}${part}`;
    else lines.push(part);
  }
  return lines.map((line) => shortened(line, width));
}
