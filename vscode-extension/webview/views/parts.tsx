// Small pieces that the views share.

import type { ComponentChildren, JSX } from "preact";
import type { Obligation } from "../../src/protocol";
import { send } from "../host";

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

/** A formula, with a link to the line that it comes from. */
export function Requirement({ of: { text, range } }: { of: Obligation }): JSX.Element {
  return (
    <span class="requirement">
      {range && (
        <Button look="link" onClick={() => send({ type: "reveal", range })}>
          line {range.start.line + 1}
        </Button>
      )}
      <code title={text}>{text}</code>
    </span>
  );
}
