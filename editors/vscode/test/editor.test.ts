// The packaged extension, in a real VS Code.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test, type TestContext } from "node:test";

import { fromEnvironment, withVsCode } from "./codeServer";
import { eventually, type Workbench } from "./workbench";

const FILE = "trip.hal";
const VIEW = "hal-schedule:";
const FIXTURE = { files: "../fixtures", open: FILE };
const RUNNING = /^\s*HAL\s*$/;

/** Each step builds on the last, so the first failure ends the test. */
function stepsOf(context: TestContext, workbench: Workbench) {
  return async (name: string, step: () => Promise<void>): Promise<void> => {
    let done: Promise<void> | undefined;
    await context.test(name, () => (done = workbench.pictured(name, step)));
    await done;
  };
}

test("with the server that it carries", (context) =>
  withVsCode({ ...FIXTURE, vsix: fromEnvironment("HAL_VSIX") }, async ({ workbench, data }) => {
    const step = stepsOf(context, workbench);
    const { page } = workbench;
    const squiggles = workbench.editor(FILE).locator(".squiggly-error");

    await step("shows an inserted init and an implied mode", async () => {
      await workbench.expectStatus(RUNNING);
      await workbench.expectText(FILE, /‹init\(Yours\)›together\(Mine, Yours\)/);
      await workbench.expectText(FILE, /price\(Fare, Paid\).*implied: Paid›/);
      assert.equal(await squiggles.count(), 0);
    });

    await step("shows instantiations on hover", () =>
      workbench.expectHover(FILE, 18, 6, /Mine\s+seat\s+old\s+old\s+Yours\s+seat\s+new\s+old/),
    );

    await step("shows the schedule, which is read-only", async () => {
      await workbench.run("HAL: Show Schedule");
      await workbench.expectText(VIEW, /init\(Yours\),\s+together_mode1\(Mine, Yours\)[^]*settled_mode1/);
      await workbench.goTo(VIEW, 1, 1);
      await page.keyboard.insertText("z");
      await workbench.expect(".monaco-editor-overlaymessage", /read-only/);
    });

    await step("follows an edit in the hints and the schedule", async () => {
      await workbench.typeOver(FILE, 18, 5, "together(Yours, Mine),");
      await workbench.expectText(FILE, /‹init\(Yours\)›together\(Yours, Mine\)/);
      await workbench.expectText(VIEW, /init\(Yours\),\s+together_mode1\(Yours, Mine\)/);
    });

    await step("reports a mode error, until it is repaired", async () => {
      await workbench.typeOver(FILE, 23, 5, "price(_Gross, _Net), Fare < Paid.");
      await squiggles.first().waitFor();
      await workbench.expectHover(FILE, 23, 6, /_Gross[^]*\(unschedulable\)/);
      await workbench.typeOver(FILE, 23, 5, "price(Paid, Fare).");
      await squiggles.first().waitFor({ state: "detached" });
      await workbench.expectText(FILE, /price\(Paid, Fare\).*implied: Fare›/);
    });

    await step("opens one procedure from its code lens", async () => {
      await eventually(async () => {
        await workbench
          .editor(FILE)
          .locator(".codelens-decoration a", { hasText: /mode\s2/ })
          .click();
        assert.ok(await page.locator(".tab", { hasText: "mode 2" }).isVisible());
      });
      await workbench.expectText(VIEW, /^price_mode2\((?![^]*^\w+_mode1)/m);
    });

    await step("narrows the hints to a mode, and widens them again", async () => {
      const pick = async (label: string): Promise<void> => {
        await workbench.goTo(FILE, 10, 5);
        await workbench.run("HAL: Narrow Hints to a Mode");
        await workbench.choose(label);
      };
      await pick("price/2 mode 2");
      await workbench.expectStatus(/HAL: price\/2 mode 2/);
      await workbench.expectText(FILE, /^ +‹2›taxed\(Fare, Taxed\)‹mode 2›,$/m);
      await pick("price/2 mode 1");
      await workbench.expectText(FILE, /^ +taxed\(Fare, Taxed\)‹mode 1›,$/m);
      await pick("price/2 all modes");
      await workbench.expectStatus(RUNNING);
      await workbench.expectText(FILE, /^ +‹1\|2›taxed\(Fare, Taxed\)/m);
    });

    await step("keeps unsaved edits across a restart", async () => {
      await workbench.run("HAL: Restart Server");
      await eventually(() => {
        const logs = readdirSync(data, { recursive: true, encoding: "utf8" }).filter((file) =>
          file.endsWith("/HAL.log"),
        );
        const log = logs.map((file) => readFileSync(path.join(data, file), "utf8")).join("");
        assert.equal(log.match(/Starting hal .*extensions.*server/g)?.length, 2);
      });
      await workbench.typeOver(FILE, 11, 5, "+(Taxed, 45, Total).");
      await workbench.expectText(VIEW, /\b45\b/);
      await workbench.expectText(FILE, /implied: Fare›/);
    });

    await step("applies a setting without a restart", async () => {
      const settings = path.join(data, "User/settings.json");
      await workbench.run("Preferences: Open User Settings (JSON)");
      await workbench.goTo("settings.json", 1, 2);
      await page.keyboard.insertText('"hal.inlayHints.inits": false, ');
      await page.keyboard.press("Control+S");
      await eventually(() => {
        assert.match(readFileSync(settings, "utf8"), /hal\.inlayHints\.inits/);
      });
      await page.locator(".tab", { hasText: FILE }).first().click();
      await workbench.expectText(FILE, /^ +together\(Yours, Mine\),$[^]*implied: Fare›/m);
    });

    await step("checks an untitled buffer", async () => {
      await workbench.run("File: New Untitled Text File");
      await workbench.typeOver("untitled:", 1, 1, "?- +(1, 2, 3).");
      await workbench.expectText("untitled:", /implied: 3›/);
      await workbench.run("HAL: Show Schedule");
      await workbench.expectText(VIEW, /^query_1/m);
    });
  }));

test("without a server", (context) =>
  withVsCode({ ...FIXTURE, vsix: fromEnvironment("HAL_BARE_VSIX") }, async ({ workbench, bin }) => {
    const step = stepsOf(context, workbench);

    await step("says how to install one", async () => {
      await workbench.expectStatus(/HAL: no server/);
      await workbench.run("Notifications: Show Notifications");
      await workbench.expect(
        ".notifications-center",
        /server was not found.*cargo install.*hal\.server\.path/,
      );
    });

    await step("finds one on PATH when asked to try again", async () => {
      symlinkSync(fromEnvironment("HAL"), path.join(bin, "hal"));
      await workbench.page
        .locator(".notifications-center")
        .getByRole("button", { name: "Try Again" })
        .click();
      await workbench.expectStatus(RUNNING);
      await workbench.expectText(FILE, /‹init\(Yours\)›/);
    });
  }));

test("in a workspace that names a binary", (context) => {
  const wrapper = path.join(mkdtempSync(path.join(tmpdir(), "wrapper-")), "hal");
  const mark = `${wrapper}.ran`;
  writeFileSync(wrapper, `#!/bin/sh\n: >"$0.ran"\nexec '${fromEnvironment("HAL")}' "$@"\n`, { mode: 0o755 });
  const setup = { vsix: fromEnvironment("HAL_VSIX"), workspaceSettings: { "hal.server.path": wrapper } };

  return withVsCode({ ...FIXTURE, ...setup, asksForTrust: true }, async ({ workbench }) => {
    const step = stepsOf(context, workbench);

    await step("runs its own while the workspace is not trusted", async () => {
      await workbench.expect(".statusbar", /Restricted Mode/);
      await workbench.expectText(FILE, /‹init\(Yours\)›/);
      assert.equal(existsSync(mark), false);
    });

    await step("runs the workspace's once it is trusted", async () => {
      await workbench.run("Workspaces: Manage Workspace Trust");
      await workbench.page
        .locator(".workspace-trust-editor")
        .getByRole("button", { name: /^Trust\b/ })
        .first()
        .click();
      await eventually(() => {
        assert.ok(existsSync(mark));
      });
    });
  });
});
