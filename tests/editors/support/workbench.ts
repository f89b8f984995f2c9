import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { chromium, type FrameLocator, type Locator, type Page } from "playwright-core";
import { startCodeServer, settingsFile } from "./code-server.ts";
import { onPath, PATIENCE_MS, retrying, scratchHome, write } from "./setup.ts";

const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** These keep VS Code from opening anything over the editor, or changing what is typed. */
const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.editor.enablePreview": false,
  "workbench.reduceMotion": "on",
  "chat.disableAIFeatures": true,
  "security.workspace.trust.startupPrompt": "never",
  "files.autoSave": "off",
  "git.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "[tlsf][ltlf][ltlf-part]": { "editor.quickSuggestions": { other: "off", comments: "off" } },
  "editor.suggestOnTriggerCharacters": false,
  "editor.autoClosingBrackets": "never",
  "editor.cursorBlinking": "solid",
};

type Settings = Record<string, unknown>;

export interface Options {
  files?: Record<string, string>;
  settings?: Settings;
  trusted?: boolean;
}

/** A real VS Code with the VSIX installed, driven as a user would: by typing and clicking. */
export class Workbench {
  readonly page: Page;
  readonly project: string;
  /** Changes the user's settings for this machine, in their file. */
  readonly configure: (settings: Settings) => void;
  readonly close: () => Promise<void>;

  private constructor(page: Page, project: string, configure: Workbench["configure"], close: () => Promise<void>) {
    this.page = page;
    this.project = project;
    this.configure = configure;
    this.close = close;
  }

  static async launch({ files, settings = {}, trusted = true }: Options): Promise<Workbench> {
    const { home, project } = scratchHome(files);
    write(settingsFile(home, "User"), JSON.stringify(QUIET_SETTINGS));
    const all: Settings = {};
    const configure = (more: Settings): void =>
      write(settingsFile(home, "Machine"), JSON.stringify(Object.assign(all, more)));
    configure(settings);
    const cleanUps: (() => unknown)[] = [() => rmSync(home, { recursive: true, force: true, maxRetries: 10 })];
    const close = async (): Promise<void> => {
      for (const cleanUp of cleanUps) await cleanUp();
    };
    try {
      const server = await startCodeServer(home, { trustEverything: trusted });
      cleanUps.unshift(server.stop);
      const browser = await chromium.launch({
        executablePath: onPath(process.env.CHROMIUM ?? "chromium"),
        args: CHROMIUM_FLAGS,
      });
      cleanUps.unshift(() => browser.close());
      const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(`${server.url}?folder=${encodeURIComponent(project)}`);
      // An open file activates the extension even if VS Code's search for such files has timed out.
      await page.getByRole("treeitem", { name: "alarm.ltlf" }).click();
      // The Testing view appears once the extension is active, by when the window has settled.
      await page
        .locator(".activitybar")
        .getByRole("tab", { name: "Testing" })
        .waitFor({ timeout: 2 * PATIENCE_MS });
      return new Workbench(page, project, configure, close);
    } catch (error) {
      await close();
      throw error;
    }
  }

  /** The visible editor whose file name ends with `file`. */
  editor(file: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="${file}"]`);
  }

  /** The gutter's marks on the conflicting requirements. */
  coreMarks(file: string): Locator {
    return this.editor(file).locator('.glyph-margin-widgets [class*="TextEditorDecorationType"]');
  }

  get explorer(): FrameLocator {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  get verdict(): Locator {
    return this.page.locator('[id="ltlf-analyzer.ltlf-analyzer.verdict"]');
  }

  async open(file: string): Promise<void> {
    await this.page.getByRole("treeitem", { name: file }).first().click();
    await this.focus(file);
  }

  /** Runs a command, and takes `answer` from its quick pick, which closes if anything takes the focus. */
  async command(title: string, answer?: string): Promise<void> {
    await retrying(async (timeout) => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, { timeout });
      await this.choice(title).click({ timeout });
      if (answer !== undefined) await this.choice(answer).click({ timeout });
    });
  }

  /** A row of the open quick pick. */
  choice(text: string): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first();
  }

  /** Moves by keyboard, since lenses and hints shift the lines about as they come and go. */
  async goToEndOfLine(file: string, line: number): Promise<void> {
    await this.focus(file);
    for (const key of ["Control+Home", ...Array<string>(line - 1).fill("ArrowDown"), "End"]) {
      await this.page.keyboard.press(key);
    }
  }

  async replaceLine(file: string, line: number, text: string): Promise<void> {
    await this.goToEndOfLine(file, line);
    for (const key of ["Shift+Home", "Backspace"]) await this.page.keyboard.press(key);
    await this.page.keyboard.type(text);
  }

  private async focus(file: string): Promise<void> {
    await retrying(async (timeout) => {
      await this.page.getByRole("tab", { name: new RegExp(`^${file}`) }).click({ timeout, position: { x: 30, y: 12 } });
      await this.editor(file).and(this.page.locator(".focused")).waitFor({ timeout });
    });
  }

  /** Rests the pointer on `word` until a hover shows `wanted`, and returns that hover. */
  async hover(file: string, line: string, word: string, wanted: RegExp): Promise<Locator> {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: wanted });
    await retrying(async (timeout) => {
      await this.page.mouse.move(0, 0);
      await this.editor(file)
        .locator(".view-line", { hasText: line })
        .first()
        .getByText(word)
        .last()
        .hover({ timeout });
      await hover.waitFor({ timeout });
    });
    return hover;
  }
}

/** Waits until `locator` is visible and has `text`. Case counts, or "Unrealizable" would pass for "Realizable". */
export async function shows(locator: Locator, text: string | RegExp): Promise<void> {
  const hasText = typeof text === "string" ? new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")) : text;
  try {
    await locator.filter({ hasText }).first().waitFor();
  } catch (cause) {
    throw new Error(`Expected ${String(text)}, but found ${JSON.stringify(await locator.allTextContents())}`, {
      cause,
    });
  }
}

/**
 * Runs `steps` in order in one VS Code, which is slow to start. They build on each other, so the
 * first failure ends the run, and leaves a screenshot.
 */
export function scenario(
  name: string,
  options: Options,
  steps: Record<string, (code: Workbench) => Promise<void>>,
): void {
  test(name, async (context) => {
    const code = await Workbench.launch(options);
    context.after(code.close);
    for (const [title, step] of Object.entries(steps)) {
      const outcome = { passed: false };
      await context.test(title, async () => {
        await step(code);
        outcome.passed = true;
      });
      if (outcome.passed) continue;
      const screenshot = path.join(tmpdir(), "ltlf-editor-failure.png");
      await code.page.screenshot({ path: screenshot });
      throw new Error(`Stopped at "${title}"; see ${screenshot}`);
    }
  });
}
