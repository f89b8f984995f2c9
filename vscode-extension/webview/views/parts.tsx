// Small pieces that the views share.

import type { ComponentChildren, JSX } from "preact";
import type { Range, Signal, Values } from "../../src/protocol";
import { send } from "../host";
import { describeValues } from "../model/words";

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

const RECENT_STEPS = 4;

/** The last steps of a hidden history. The waveform can show all of it. */
export function History({ signals, history }: { signals: Signal[]; history: Values[] }): JSX.Element {
  const skipped = Math.max(0, history.length - RECENT_STEPS);
  return (
    <p class="history">
      {skipped > 0 && <span class="muted">…</span>}
      {history.slice(skipped).map((values, index) => (
        <span key={index}>
          <span class="muted">{skipped + index + 1}: </span>
          <code>{describeValues(signals, values)}</code>
        </span>
      ))}
    </p>
  );
}
