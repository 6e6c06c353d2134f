// The user's settings, together with the modes picked in this window.

import * as vscode from "vscode";

export class Settings {
  /** Kept out of settings.json, since a pick is a passing way to look at the code. `undefined` is all modes. */
  private readonly picked = new Map<string, number | undefined>();
  private readonly didPick = new vscode.EventEmitter<void>();
  readonly onDidPickMode = this.didPick.event;

  /** The manifest restricts this setting, so VS Code leaves out the value of a workspace that is not trusted. */
  serverPath(): string {
    const value = section().get("server.path");
    return typeof value === "string" ? value : "";
  }

  /** The one mode that hints are narrowed to, by `name/arity`. */
  onlyModes(): Map<string, number> {
    const modes = new Map(
      Object.entries(section().get<Record<string, number> | null>("inlayHints.onlyMode") ?? {}),
    );
    for (const [predicate, mode] of this.picked) {
      if (mode === undefined) modes.delete(predicate);
      else modes.set(predicate, mode);
    }
    return modes;
  }

  pickMode(predicate: string, mode: number | undefined): void {
    this.picked.set(predicate, mode);
    this.didPick.fire();
  }

  forgetPicks(): void {
    this.picked.clear();
  }

  forServer(): object {
    const all = vscode.workspace.getConfiguration().get<{ inlayHints?: object }>("hal");
    return { ...all, inlayHints: { ...all?.inlayHints, onlyMode: Object.fromEntries(this.onlyModes()) } };
  }
}

function section(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("hal");
}
