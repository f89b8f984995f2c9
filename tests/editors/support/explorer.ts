// Reading and driving the belief explorer.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Locator } from "playwright-core";
import { retrying } from "./setup.ts";
import type { Workbench } from "./workbench.ts";

export function button(code: Workbench, name: string): Locator {
  return code.explorer.getByRole("button", { name, exact: true });
}

export async function atStep(code: Workbench, step: number, of = step): Promise<void> {
  await code.explorer.locator(`.play:not(.stale) [aria-valuenow="${step}"][aria-valuemax="${of}"]`).waitFor();
}

/** Accepts the name that the save dialog suggests, and returns what is written to it. */
export async function saved(code: Workbench, name: string): Promise<string> {
  const input = code.page.locator(".quick-input-box input");
  await retrying(async () => assert.equal(await input.inputValue(), path.join(code.project, name)));
  await input.press("Enter");
  let text = "";
  await retrying(async () => assert.ok((text = await readFile(path.join(code.project, name), "utf8"))));
  return text;
}

/** The texts in the waveform's row for `label`, from left to right. */
export function row(code: Workbench, label: string): Promise<string[]> {
  return code.explorer.locator(`[data-row="${label}"] text`).allTextContents();
}
