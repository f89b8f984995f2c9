// Small pieces that the views share.

import type { ComponentChildren, JSX } from "preact";
import type { Quantity, Quote, Range, Readings } from "../../src/protocol";
import { send } from "../host";
import { describe, shortened } from "../model/words";

export function classes(base: string, flags: Record<string, boolean>): string {
  return [base, ...Object.keys(flags).filter((flag) => flags[flag])].join(" ");
}

/** Runs the handler for the key that was pressed. Chords are left to VS Code. */
export function handleKey(event: KeyboardEvent, handlers: Record<string, (() => void) | undefined>): void {
  const handler = handlers[event.key];
  if (!handler || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  handler();
}

interface SectionProps {
  name: string;
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ name, title, tools, children }: SectionProps): JSX.Element {
  return (
    <section class={name} aria-labelledby={name}>
      <div class="bar">
        <h2 id={name}>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

interface ButtonProps {
  look?: "primary" | "secondary" | "tool" | "link";
  /** What the button does, where its text does not say enough. */
  label?: string;
  disabled?: boolean;
  pressed?: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

/** It stays focusable while it is disabled, so that the keyboard keeps its place. */
export function Button({ look = "secondary", label, disabled, pressed, onClick, children }: ButtonProps): JSX.Element {
  return (
    <button
      class={look}
      title={label}
      aria-label={label}
      aria-disabled={disabled}
      aria-pressed={pressed}
      onClick={disabled ? undefined : onClick}
    >
      {children}
    </button>
  );
}

/** Text that leads to its place in the specification, if it has one. */
export function SourceLink({
  range,
  children,
}: {
  range: Range | undefined;
  children: ComponentChildren;
}): JSX.Element {
  if (!range) return <>{children}</>;
  return (
    <Button look="link" onClick={() => send({ type: "reveal", range })}>
      {children}
    </Button>
  );
}

/** The server's plain text, in which names stand between backticks. It is never read as markup. */
export function Prose({ text }: { text: string }): JSX.Element {
  // A name with backticks of its own has a longer run around it.
  const parts = text.split(/(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/);
  return <>{parts.map((part, at) => (at % 3 === 2 ? <code key={at}>{part.trim()}</code> : at % 3 === 0 && part))}</>;
}

/** "line 14: `G (a -> b)`", which leads to that line. */
export function Quotation({ quote: { text, range } }: { quote: Quote }): JSX.Element {
  return (
    <>
      <SourceLink range={range}>line {range.start.line + 1}</SourceLink>:{" "}
      <code title={text}>{shortened(text, 120)}</code>
    </>
  );
}

const RECENT_STEPS = 4;

/** The last steps of a hidden history, and once what does not change. The waveform can show all of it. */
export function History({ quantities, history }: { quantities: Quantity[]; history: Readings[] }): JSX.Element {
  const [first = {}] = history;
  const isSteady = ({ name }: Quantity): boolean => history.every((step) => step[name] === first[name]);
  const changing = quantities.filter((quantity) => !isSteady(quantity));
  const steady = describe(quantities.filter(isSteady), first);
  const skipped = Math.max(0, history.length - RECENT_STEPS);
  return (
    <p class="history">
      {steady !== "" && <code>{steady}</code>}
      {changing.length > 0 && skipped > 0 && <span class="muted">…</span>}
      {changing.length > 0 &&
        history.slice(skipped).map((values, index) => (
          <span key={index}>
            <span class="muted">{skipped + index + 1}: </span>
            <code>{describe(changing, values)}</code>
          </span>
        ))}
    </p>
  );
}
