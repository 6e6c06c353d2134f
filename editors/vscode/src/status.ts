// The item in the status bar: the server's health, and what the hints are narrowed to.

import * as vscode from "vscode";

import type { Server } from "./server";
import type { Settings } from "./settings";

const ACTIONS = [
  { command: "hal.showSchedule", label: "Show Schedule" },
  { command: "hal.pickMode", label: "Narrow Hints to a Mode" },
  { command: "hal.restartServer", label: "Restart Server" },
  { command: "hal.showLog", label: "Show Server Log" },
];

export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("server", vscode.StatusBarAlignment.Left);

  constructor(
    private readonly server: Server,
    private readonly settings: Settings,
  ) {
    this.item.name = "HAL";
    this.item.command = { title: "HAL", command: "workbench.action.quickOpen", arguments: [">HAL: "] };
  }

  update(): void {
    const { health } = this.server;
    const tooltip = new vscode.MarkdownString();
    tooltip.isTrusted = { enabledCommands: ACTIONS.map(({ command }) => command) };
    switch (health.state) {
      case "starting":
        this.item.text = "$(loading~spin) HAL";
        tooltip.appendText("The server is starting.");
        break;
      case "running":
        this.item.text = `$(check) HAL${this.narrowing()}`;
        tooltip.appendText(`hal ${health.version}, from ${health.binary}`);
        break;
      case "failed":
        this.item.text = "$(error) HAL: no server";
        tooltip.appendText(health.reason);
        break;
    }
    const links = ACTIONS.map(({ command, label }) => `[${label}](command:${command})`);
    this.item.tooltip = tooltip.appendMarkdown(`\n\n${links.join(" · ")}`);
    this.item.backgroundColor =
      health.state === "failed" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    if (vscode.window.activeTextEditor?.document.languageId.match(/^hal(-schedule)?$/)) this.item.show();
    else this.item.hide();
  }

  dispose(): void {
    this.item.dispose();
  }

  private narrowing(): string {
    const [first, ...rest] = this.settings.onlyModes();
    if (first === undefined) return "";
    const others = rest.length > 0 ? ` +${String(rest.length)}` : "";
    return `: ${first[0]} mode ${String(first[1])}${others}`;
  }
}
