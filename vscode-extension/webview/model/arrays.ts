// Finds the arrays in two dimensions, which the server lists element by element or row by row.

import type { Play, Quantity } from "../../src/protocol";

/** A Boolean signal, or a quantity with declared values, at its place in an array. */
export interface Element {
  label: string;
  row: number;
  column: number;
  quantity: Quantity;
  /** The signal, if the element is Boolean. */
  bit?: string;
}

/** What is shown as one: a single quantity, or if there are `elements`, an array. */
export interface Group {
  label: string;
  quantity: Quantity;
  elements?: Element[];
}

const BITS_TO_A_LINE = 8;

/** `quantities`, with each array in two dimensions as a grid, and each plain bus as lines of bits. */
export function grouped(play: Pick<Play, "signals">, quantities: Quantity[]): Group[] {
  const labels = new Map(play.signals.map(({ name, label }) => [name, label]));
  const groups: Group[] = [];
  const grids = new Map<string, Element[]>();
  for (const quantity of quantities) {
    const isDeclared = quantity.kind === "named" || quantity.kind === "integer";
    const members = isDeclared
      ? [{ label: quantity.label }]
      : quantity.bits.map((bit) => ({ label: labels.get(bit) ?? bit, bit }));
    const places = members.flatMap((member) => {
      const [, array, row, column] = /^(.+)\[(\d+)\]\[(\d+)\]$/.exec(member.label) ?? [];
      return array === undefined ? [] : { array, ...member, quantity, row: Number(row), column: Number(column) };
    });
    const array = places[0]?.array;
    if (array !== undefined && places.length === members.length) {
      const elements = grids.get(array) ?? [];
      if (elements.length === 0) groups.push({ label: array, quantity, elements });
      elements.push(...places);
      grids.set(array, elements);
    } else if (quantity.kind === "set") {
      const width = lineLength(members.length);
      const place = (at: number): Pick<Element, "row" | "column"> => ({
        row: Math.floor(at / width),
        column: at % width,
      });
      groups.push({
        label: quantity.label,
        quantity,
        elements: members.map((member, at) => ({ ...member, quantity, ...place(at) })),
      });
    } else {
      groups.push({ label: quantity.label, quantity });
    }
  }
  return groups;
}

/** A long bus is broken into even lines, and into a square if it makes one. */
function lineLength(bits: number): number {
  const side = Math.sqrt(bits);
  return bits > BITS_TO_A_LINE && Number.isInteger(side) ? side : Math.ceil(bits / Math.ceil(bits / BITS_TO_A_LINE));
}

/** What tells a bit from the others of its bus. In a grid its place does. */
export function indexOf({ label }: Element): string {
  return /\]\[\d+\]$/.test(label) ? "" : (/(\d+)\]?$/.exec(label)?.[1] ?? "");
}
