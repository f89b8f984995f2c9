// How a move is put together from values. A move itself is a set of bits.

import type { Options, Quantity, Readings, Values } from "../../src/protocol";
import { entry, holds } from "./play";

export interface Choice {
  text: string;
  bits: Values;
}

/** Each list offers the values of one part of a quantity; a row of indices has a list for each. */
export function choicesOf({ kind, bits, choices, width = 1 }: Quantity): Choice[][] {
  if (kind !== "row") return choices ? [choices.map(({ value, bits }) => ({ text: String(value), bits }))] : [];
  return Array.from({ length: bits.length / width }, (_, part) => {
    const own = bits.slice(part * width, (part + 1) * width);
    return own.map((chosen, at) => ({
      text: String(at),
      bits: Object.fromEntries(own.map((bit) => [bit, bit === chosen])),
    }));
  });
}

export function agrees(move: Values, bits: Values): boolean {
  return Object.entries(bits).every(([bit, value]) => holds(move, bit) === value);
}

/** Whether some legal move has these bits of `quantity`. What the server does not say counts as legal. */
export function isUsable(options: Options | undefined, quantity: Quantity, bits: Values): boolean {
  return entry(options?.usable, quantity.name)?.some((legal) => agrees(legal, bits)) ?? true;
}

/** The bits of a move that was played. A name with several patterns gets the one that its choice has. */
export function asChosen(quantities: Quantity[], bits: Values, readings: Readings): Values {
  const entries = quantities.flatMap((quantity) => {
    const choice = quantity.choices?.find(({ value }) => value === entry(readings, quantity.name));
    return quantity.bits.map((bit) => [bit, holds(choice?.bits ?? bits, bit)] as const);
  });
  return Object.fromEntries(entries);
}

/** The first value of each quantity: a move to start from while no legal one is known. */
export function firstValues(quantities: Quantity[]): Values {
  const firsts = quantities.flatMap(choicesOf).flatMap(([first]) => Object.entries(first?.bits ?? {}));
  return asChosen(quantities, Object.fromEntries(firsts), {});
}

export function integerIn(move: Values, { bits, low = 0 }: Quantity): number {
  return bits.reduce((sum, bit, at) => sum + (holds(move, bit) ? 2 ** at : 0), low);
}

/** The bits of the value of an integer quantity that is nearest to `wanted`. */
export function integerBits({ bits, low = 0, size }: Quantity, wanted: number): Values {
  const code = Math.max(0, Math.min(size - 1, Math.round(wanted) - low)) || 0;
  return Object.fromEntries(bits.map((bit, at) => [bit, Math.floor(code / 2 ** at) % 2 === 1]));
}
