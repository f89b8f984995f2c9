// Labels that say what tells the nodes and edges of a picture apart, and leave out what they share.

import type { Knowledge, Play, Player, Quantity, Step } from "../../src/protocol";
import { counted } from "../../src/text";
import type { Excerpt, Link } from "./excerpt";
import { trail, type BeliefNode } from "./graph";
import { entry, hiddenQuantities, isClash, quantitiesOf, turnOrder } from "./play";
import { describe, fact, notable, phrases, wrapped } from "./words";

const LINE_LENGTH = 36;
const MOST_LINES = 3;
const MOST_MOVES = 3;
const VERBS: Record<Player, string> = { controller: "sets", environment: "sees" };

export interface Label {
  lines: string[];
  /** With nothing left out, for a tooltip. */
  full: string;
}

export interface NodeLabel extends Label {
  heading?: string;
  /** The move that all its edges share, and that they therefore leave out. */
  then: string[];
}

function varies<T>(items: T[], read: (item: T) => unknown): boolean {
  return new Set(items.map((item) => JSON.stringify(read(item)))).size > 1;
}

function stepsOf(links: Link[]): Step[] {
  return links.flatMap(({ by }) => (typeof by === "number" ? [] : by.step));
}

export class Labels {
  /** What the controller knows in each node. That depends on the way in, so there may be several. */
  private readonly knowledge = new Map<BeliefNode, Knowledge[]>();
  private readonly facts: Map<BeliefNode, string[]>;
  private readonly hidden: Quantity[];
  private readonly countVaries: boolean;
  private readonly visible: Set<Quantity>;

  constructor(
    private readonly play: Play,
    private readonly part: Excerpt,
  ) {
    for (const node of part.nodes) {
      const waysIn = stepsOf(part.links.filter(({ to }) => to === node)).map(({ knowledge }) => knowledge);
      this.knowledge.set(node, [node.arrival?.knowledge ?? play.initial, ...waysIn]);
    }
    const all = [...this.knowledge.values()].flat();
    this.hidden = hiddenQuantities(play).filter((quantity) => varies(all, (known) => fact(quantity, known)));
    this.countVaries = varies(all, ({ count }) => count);
    this.facts = new Map(part.nodes.map((node) => [node, this.agreedFacts(node)]));
    const steps = [...stepsOf(part.links), ...play.steps];
    const telling = play.quantities.filter(({ name }) =>
      varies(steps, ({ values, idle }) => (idle?.includes(name) ? null : entry(values, name))),
    );
    // The only sensor is the evidence for what the nodes say, even if it always reads the same.
    const inputs = quantitiesOf(play, "environment");
    const sensor = inputs.length === 1 && hiddenQuantities(play).length > 0 ? inputs : [];
    this.visible = new Set(telling.length > 0 ? [...telling, ...sensor] : play.quantities);
  }

  node(node: BeliefNode): NodeLabel {
    const isStart = node.arrival === undefined;
    const facts = this.facts.get(node) ?? [];
    const twins = this.part.nodes.filter((other) => !other.over && this.facts.get(other)?.join() === facts.join());
    const { breached } = node.belief;
    const needsMore = breached || facts.length === 0 || varies(twins, ({ belief }) => belief.summary);
    const summary = this.play.judged ? this.standing(node) : `state ${this.part.nodes.indexOf(node)}`;
    const lines =
      needsMore && summary !== "" && !isStart && !(node.over && facts.length > 0)
        ? [...facts, ...wrapped((breached ? `✗ ${summary}` : summary).split(" "), " ", LINE_LENGTH, 2)]
        : [...facts];
    if (!isStart && !node.over) lines.push(...this.whereabouts(node, twins));
    const [first] = this.outgoing(node);
    const shared = this.shared(node);
    const known = this.knowledge.get(node)?.[0] ?? this.play.initial;
    return {
      heading: isStart ? "Start" : node.over ? "✓ Stop" : undefined,
      lines,
      then: first ? this.moveLines(first, (quantity) => shared.has(quantity), "then ") : [],
      full: [...hiddenQuantities(this.play).map((quantity) => fact(quantity, known)), summary].join("\n"),
    };
  }

  link({ from, to, by }: Link): Label {
    if (typeof by === "number")
      return { lines: [`… ${counted(by, "step")} …`], full: "Select one of these steps to see it" };
    const shared = this.shared(from);
    const wanted = (quantity: Quantity): boolean => this.visible.has(quantity) && !shared.has(quantity);
    // A play may take one edge by several moves, as a lasso that serves two clients in turn does.
    const ids = trail(this.play);
    const played = this.play.steps.filter((_, at) => ids[at] === from.id && ids[at + 1] === to.id);
    const moves = (played.length > 0 ? played : [by.step]).map((step) => this.moveLines(step, wanted));
    const distinct = [...new Map(moves.map((move) => [move.join(), move])).values()];
    const lines = distinct.flatMap((move, at) => {
      if (at >= MOST_MOVES) return at === MOST_MOVES ? ["or …"] : [];
      return move.map((line, row) => (at > 0 && row === 0 ? `or ${line}` : line));
    });
    const fault = isClash(this.play, by.step) ? "the rules clash at" : "breaks";
    const broken = by.step.broken.slice(0, 1).map(({ range }) => `✗ ${fault} line ${range.start.line + 1}`);
    const full = turnOrder(this.play).flatMap((player) => {
      const values = describe(quantitiesOf(this.play, player), by.step.values);
      return values === "" ? [] : `${VERBS[player]} ${values}`;
    });
    return { lines: [...lines, ...broken], full: full.join("\n") };
  }

  /** Ways that leave the same to do may differ in which requirement it is owed to. Then none is named. */
  private standing(node: BeliefNode): string {
    const { summary, breached } = node.belief;
    const ways = stepsOf(this.part.links.filter(({ to }) => to === node));
    if (ways.every(({ belief }) => belief.summary === summary)) return summary.replaceAll("`", "");
    return breached ? "a requirement is broken" : "";
  }

  /** In a maze of nodes that read alike, the move that leads into this one says where it is. */
  private whereabouts(node: BeliefNode, sameFacts: BeliefNode[]): string[] {
    const waysInto = (target: BeliefNode): Step[] =>
      stepsOf(this.part.links.filter(({ from, to }) => to === target && from !== target));
    const alike = sameFacts.filter(({ belief }) => belief.summary === node.belief.summary);
    const isMaze = alike.length > 1 && alike.some((other) => waysInto(other).length > 1);
    if (!isMaze && this.standing(node) !== "") return [];
    const ways = waysInto(node);
    const isAgreed = (quantity: Quantity): boolean =>
      this.visible.has(quantity) && !varies(ways, ({ values }) => entry(values, quantity.name));
    const values = ways[0]?.values ?? {};
    const parts = turnOrder(this.play).flatMap((player) => this.parts(player, isAgreed).filter(isAgreed));
    const [first, ...rest] = ways.length === 0 ? [] : phrases(notable(parts, values), values);
    return first === undefined ? [] : wrapped([`after ${first}`, ...rest], ", ", LINE_LENGTH, 1);
  }

  /** What all ways into the node agree on. */
  private agreedFacts(node: BeliefNode): string[] {
    const ways = this.knowledge.get(node) ?? [];
    const [known] = ways;
    if (!known || known.count === 0) return [];
    const agreed = this.hidden.filter((quantity) => !varies(ways, (way) => fact(quantity, way)));
    const together = varies(ways, (way) => way.together) ? [] : (known.together ?? []);
    const isLinked = ({ name }: Quantity): boolean => entry(together[0], name) !== undefined;
    const linked = agreed.filter(isLinked);
    const isPair = together.length === 2 && linked.length > 1;
    const pair = isPair ? together.map((readings, at) => (at ? "or " : "") + describe(linked, readings)) : [];
    // Values that hang together may each look as open as before, although fewer cases are left.
    const hangTogether = Object.keys(together[0] ?? {}).length > 1;
    const grouped =
      known.summary?.split("` or `").map((part, at) => (at ? "or " : "") + part.replaceAll("`", "")) ?? [];
    const isShort =
      grouped.length > 1 &&
      grouped.length <= MOST_LINES &&
      grouped.every((line) => line.includes(" & ") && line.length <= LINE_LENGTH);
    if (!isPair && hangTogether && isShort && !varies(ways, ({ summary }) => summary)) return grouped;
    const fits = pair.length > 0 && pair.every((line) => line.length <= LINE_LENGTH);
    const rest = agreed.filter((quantity) => !(fits && isLinked(quantity)));
    // That a bus has "7 values", or that each of many values is unknown, says less than the number of cases.
    const isVague = ({ kind, name, size }: Quantity): boolean => {
      const left = entry(known.possible, name)?.length ?? Infinity;
      return kind === "set" ? left > 2 : left >= size && this.hidden.length > 2;
    };
    const single = rest.filter((quantity) => !isVague(quantity)).map((quantity) => fact(quantity, known));
    const needsCount = this.countVaries && !fits && (hangTogether || rest.some(isVague) || single.length === 0);
    const isSure = known.count !== undefined && !varies(ways, ({ count }) => count);
    const count = needsCount && isSure ? [counted(known.count ?? 0, "case")] : [];
    return [...(fits ? pair : []), ...wrapped([...single, ...count], ", ", LINE_LENGTH, MOST_LINES)];
  }

  private outgoing(node: BeliefNode): Step[] {
    return stepsOf(this.part.links.filter(({ from }) => from === node));
  }

  /** The winner's values that are the same on all of a node's several edges. */
  private shared(node: BeliefNode): Set<Quantity> {
    const steps = this.outgoing(node);
    if (steps.length < 2) return new Set();
    const same = ({ name }: Quantity): boolean => !varies(steps, ({ values }) => entry(values, name));
    const candidates = quantitiesOf(this.play, this.play.winner).filter((quantity) => this.visible.has(quantity));
    return new Set(candidates.filter(same));
  }

  /** A player's `wanted` quantities. An array of values stays in one piece. */
  private parts(player: Player, wanted: (quantity: Quantity) => boolean): Quantity[] {
    const stem = ({ kind, label }: Quantity): string => (kind === "flag" ? label : label.replace(/\[\d+\]$/, ""));
    const all = quantitiesOf(this.play, player);
    const stems = new Set(all.filter(wanted).map(stem));
    return all.filter((quantity) => stems.has(stem(quantity)));
  }

  private moveLines({ values, idle = [] }: Step, wanted: (quantity: Quantity) => boolean, prefix = ""): string[] {
    return turnOrder(this.play).flatMap((player) => {
      const parts = this.parts(player, (quantity) => wanted(quantity) && !idle.includes(quantity.name));
      const [first, ...rest] = phrases(notable(parts, values), values);
      return first === undefined
        ? []
        : wrapped([`${prefix}${VERBS[player]} ${first}`, ...rest], ", ", LINE_LENGTH, MOST_LINES);
    });
  }
}
