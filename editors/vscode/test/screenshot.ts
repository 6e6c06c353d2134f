// Takes the README's picture. Its argument is the file to write.

import { fromEnvironment, withVsCode } from "./codeServer";

const FILE = "booking.hal";

const userSettings = {
  "breadcrumbs.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.fontSize": 14,
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
  "editor.occurrencesHighlight": "off",
  "editor.renderLineHighlight": "none",
  "editor.scrollBeyondLastLine": false,
  "editor.scrollbar.horizontal": "hidden",
  "window.commandCenter": false,
  "window.title": "${activeEditorShort}",
  "workbench.activityBar.location": "hidden",
  "workbench.colorTheme": "Dark Modern",
};
const viewport = { width: 1280, height: 740 };

void withVsCode(
  {
    vsix: fromEnvironment("HAL_VSIX"),
    files: "test/picture",
    open: FILE,
    userSettings,
    viewport,
    scale: 1.5,
  },
  async ({ workbench }) => {
    const { page } = workbench;
    await workbench.expectText(FILE, /‹init\(/);
    await workbench.run("View: Close Primary Side Bar");
    await workbench.run("HAL: Show Schedule");
    await workbench.expectText("hal-schedule:", /init\(/);
    await workbench.expectText(FILE, /implied: /);
    await page.locator(".codelens-decoration a").first().waitFor();
    await page.locator(".squiggly-error").first().waitFor();
    await workbench.expectHover(FILE, 20, 6, /Before/);
    await page.mouse.move(viewport.width - 100, viewport.height - 100);
    await page.screenshot({ path: process.argv[2] ?? "vscode.png", animations: "disabled" });
  },
);
