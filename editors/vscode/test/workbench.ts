// Working VS Code as a user does: by keys, by mouse and by what is on the screen.

import assert from "node:assert/strict";
import * as path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";

export const TIMEOUT_MS = 1000 * Number(process.env.HAL_TEST_TIMEOUT ?? 180);
const POLL_MS = 100;
/** How long an action may take to show before it is repeated. */
const ATTEMPT_MS = 5_000;

/** Tries `check` until it stops throwing. */
export async function eventually<T>(check: () => T | Promise<T>, timeout = TIMEOUT_MS): Promise<T> {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(POLL_MS);
    }
  }
}

export class Workbench {
  constructor(readonly page: Page) {}

  /** The editor whose URI holds `name`. */
  editor(name: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri*="${name}"]`).first();
  }

  /** The visible lines, with each run of inlay hints in ‹›. */
  async lines(name: string): Promise<string[]> {
    const lines = await this.editor(name)
      .locator(".view-lines > .view-line")
      .evaluateAll((elements) =>
        elements
          .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .map((line) =>
            [...line.querySelectorAll(":scope > span > span")]
              .map((span) =>
                span.className.includes("dyn-rule") ? `‹${span.textContent}›` : span.textContent,
              )
              .join(""),
          ),
      );
    return lines.map((line) => line.replaceAll("\u00a0", " ").replaceAll("›‹", ""));
  }

  async expectText(name: string, pattern: RegExp): Promise<void> {
    await eventually(async () => {
      assert.match((await this.lines(name)).join("\n"), pattern);
    });
  }

  async expect(selector: string, pattern: RegExp, timeout = TIMEOUT_MS): Promise<void> {
    await eventually(async () => {
      const texts = await this.page.locator(selector).filter({ visible: true }).allInnerTexts();
      assert.match(texts.join("\n").replaceAll("\u00a0", " "), pattern);
    }, timeout);
  }

  expectStatus(pattern: RegExp): Promise<void> {
    return this.expect('.statusbar-item[id="hal.hal.server"]', pattern);
  }

  /** Runs a command from the palette. */
  async run(title: string): Promise<void> {
    // A command is listed only once its extension has registered it, and an open list is not updated.
    await eventually(async () => {
      await this.openInput(`>${title}`);
      await this.row(title).waitFor({ timeout: ATTEMPT_MS });
    });
    await this.choose(title);
  }

  /** Clicks a row of the open quick pick. */
  async choose(label: string): Promise<void> {
    await this.row(label).click();
    await this.page.mouse.move(0, 0);
  }

  private row(label: string): Locator {
    const name = this.page.locator(".label-name").getByText(label, { exact: true });
    return this.page
      .locator(".quick-input-list .monaco-list-row")
      .filter({ has: name, visible: true })
      .first();
  }

  async goTo(name: string, line: number, column: number): Promise<void> {
    await eventually(async () => {
      await this.editor(name).locator(".native-edit-context, textarea.inputarea").first().focus();
      await this.openInput(`:${String(line)}:${String(column)}`);
      await this.expect(".quick-input-list", new RegExp(`line ${String(line)}\\b`), ATTEMPT_MS);
      await this.page.keyboard.press("Enter");
      const place = new RegExp(`^\\s*Ln ${String(line)}, Col ${String(column)}\\s*$`);
      await this.expect('[id="status.editor.selection"]', place, ATTEMPT_MS);
    });
  }

  /** Types over the rest of a line. */
  async typeOver(name: string, line: number, column: number, text: string): Promise<void> {
    await this.goTo(name, line, column);
    await this.page.keyboard.press("Shift+End");
    await this.page.keyboard.insertText(text);
  }

  async expectHover(name: string, line: number, column: number, pattern: RegExp): Promise<void> {
    // A hover closes when the hints under it are redrawn.
    await eventually(async () => {
      await this.goTo(name, line, column);
      await this.page.keyboard.press("Control+K");
      await this.page.keyboard.press("Control+I");
      await this.expect(".monaco-hover", pattern, 4 * ATTEMPT_MS);
    });
  }

  /** Runs `step`, and keeps a picture of the window if it fails. */
  async pictured(name: string, step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      const folder = process.env.HAL_FAILURES;
      if (folder) await this.page.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, "-")}.png`) });
      throw error;
    }
  }

  private async openInput(text: string): Promise<void> {
    await this.page.keyboard.press("Escape");
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-widget input[type=text]").fill(text, { timeout: ATTEMPT_MS });
  }
}
