// The server's process: starting it, stopping it and asking it things.

import { homedir } from "node:os";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  type RequestType,
  State,
} from "vscode-languageclient/node";

import { locate, versionOf } from "./binary";
import type { Settings } from "./settings";

export type Health =
  | { state: "starting" }
  | { state: "running"; binary: string; version: string }
  | { state: "failed"; reason: string };

export class Server {
  readonly log = vscode.window.createOutputChannel("HAL", { log: true });
  private readonly healthChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeHealth = this.healthChanged.event;
  health: Health = { state: "starting" };
  private client: LanguageClient | undefined;
  /** Starts and stops wait their turn here, so that two servers never run at once. */
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly extensionFolder: string,
    private readonly settings: Settings,
  ) {}

  restart(): Promise<void> {
    this.turn = this.turn.then(async () => {
      await this.stopClient();
      await this.startClient().catch((error: unknown) => {
        void this.reportFailure(messageOf(error));
      });
    });
    return this.turn;
  }

  stop(): Promise<void> {
    this.turn = this.turn.then(() => this.stopClient());
    return this.turn;
  }

  async request<Params, Result>(type: RequestType<Params, Result, void>, params: Params): Promise<Result> {
    await this.turn;
    if (this.health.state === "failed") throw new Error(this.health.reason);
    if (this.client === undefined) throw new Error("The HAL server is not running.");
    return this.client.sendRequest<Result>(type.method, params);
  }

  async sendSettings(): Promise<void> {
    await this.turn;
    if (this.client?.isRunning()) {
      const settings = { hal: this.settings.forServer() };
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
    }
  }

  private async startClient(): Promise<void> {
    this.setHealth({ state: "starting" });
    const binary = locate({
      setting: this.settings.serverPath(),
      isTrusted: vscode.workspace.isTrusted,
      workspaceFolder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
      extensionFolder: this.extensionFolder,
      home: homedir(),
      searchPath: process.env.PATH ?? "",
    });
    const version = await versionOf(binary);
    this.log.info(`Starting hal ${version}: ${binary}`);
    const client = new LanguageClient(
      "hal",
      "HAL",
      { command: binary, args: ["lsp"] },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "hal" })),
        outputChannel: this.log,
        initializationOptions: () => this.settings.forServer(),
        middleware: {
          workspace: { configuration: ({ items }) => items.map(() => this.settings.forServer()) },
        },
      },
    );
    this.client = client;
    // The client restarts a server that crashes, so this can run many times.
    client.onDidChangeState(({ newState }) => {
      if (this.client !== client) return;
      if (newState === State.Running) this.setHealth({ state: "running", binary, version });
      else if (newState === State.Starting) this.setHealth({ state: "starting" });
      else this.setHealth({ state: "failed", reason: "The HAL server has stopped. Its log may say why." });
    });
    await client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(messageOf(error));
    });
  }

  private setHealth(health: Health): void {
    this.health = health;
    this.healthChanged.fire();
  }

  private async reportFailure(reason: string): Promise<void> {
    this.log.error(reason);
    this.setHealth({ state: "failed", reason });
    const choice = await vscode.window.showErrorMessage(reason, "Open Setting", "Try Again");
    if (choice === "Open Setting") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "hal.server.path");
    } else if (choice === "Try Again") {
      await this.restart();
    }
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
