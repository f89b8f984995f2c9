/** "1 state", "1,200 states". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * `text` for a notification. VS Code makes a link of `[label](target)` there, even one that runs a
 * command, and has no escape for it; so a name from a file gets an invisible joiner in between.
 */
export function unlinked(text: string): string {
  return text.replaceAll("](", "]\u2060(");
}

/** `text` for a label, in which VS Code would draw `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u2060(");
}
