// Ties the parts of the extension to VS Code's commands and events.

import * as vscode from "vscode";

import { pickMode } from "./modePicker";
import type { ScheduleParams } from "./protocol";
import { SCHEDULE_SCHEME, ScheduleViews } from "./schedule";
import { Server } from "./server";
import { Settings } from "./settings";
import { Status } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const settings = new Settings();
  const server = new Server(context.extensionPath, settings);
  const status = new Status(server, settings);
  const schedules = new ScheduleViews(server);
  const files = vscode.workspace.createFileSystemWatcher("**/*.hal");
  running = server;

  const refreshSchedules = (): void => {
    // In a later turn, so that the language client hears of the same event first.
    setTimeout(() => {
      schedules.refresh();
    });
  };
  const applySettings = async (): Promise<void> => {
    status.update();
    await server.sendSettings();
    refreshSchedules();
  };

  context.subscriptions.push(
    status,
    files,
    server.log,
    vscode.workspace.registerTextDocumentContentProvider(SCHEDULE_SCHEME, schedules),
    vscode.commands.registerCommand("hal.showSchedule", (target?: ScheduleParams | vscode.Uri) =>
      schedules.show(scheduleParams(target)),
    ),
    vscode.commands.registerCommand("hal.pickMode", () => pickMode(halEditor(), server, settings)),
    vscode.commands.registerCommand("hal.restartServer", () => server.restart()),
    vscode.commands.registerCommand("hal.showLog", () => {
      server.log.show();
    }),
    server.onDidChangeHealth(() => {
      status.update();
      if (server.health.state !== "starting") refreshSchedules();
    }),
    settings.onDidPickMode(applySettings),
    files.onDidChange(refreshSchedules),
    files.onDidCreate(refreshSchedules),
    files.onDidDelete(refreshSchedules),
    vscode.window.onDidChangeActiveTextEditor(() => {
      status.update();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.languageId === "hal") refreshSchedules();
    }),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("hal.inlayHints.onlyMode")) settings.forgetPicks();
      if (event.affectsConfiguration("hal.server.path")) await server.restart();
      else if (event.affectsConfiguration("hal")) await applySettings();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(async () => {
      if (settings.serverPath() !== "") await server.restart();
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** A code lens passes the request's parameters, a menu the document's URI, and the palette nothing. */
function scheduleParams(target: ScheduleParams | vscode.Uri | undefined): ScheduleParams {
  if (target && "textDocument" in target) return target;
  return { textDocument: { uri: (target ?? halEditor().document.uri).toString() } };
}

function halEditor(): vscode.TextEditor {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find(
    (each) => each?.document.languageId === "hal",
  );
  if (editor === undefined) throw new Error("Open a HAL file first.");
  return editor;
}
