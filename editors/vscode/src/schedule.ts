// The read-only view of a file's schedule, or of one procedure's.

import { posix } from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient";

import { type ScheduleParams, scheduleRequest } from "./protocol";
import { messageOf, type Server } from "./server";

export const SCHEDULE_SCHEME = "hal-schedule";

export class ScheduleViews implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly server: Server) {}

  async show(params: ScheduleParams): Promise<void> {
    const open = vscode.window.visibleTextEditors.find(({ document }) => isView(document));
    await vscode.window.showTextDocument(viewUri(params), {
      viewColumn: open?.viewColumn ?? vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: true,
    });
  }

  /** All of them, since an edit to one module can change the schedules of its importers. */
  refresh(): void {
    for (const { uri } of vscode.workspace.textDocuments.filter(isView)) this.changed.fire(uri);
  }

  async provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    for (;;) {
      try {
        const params = JSON.parse(uri.query) as ScheduleParams;
        // The server answers for open documents, and the source may have been closed since.
        await vscode.workspace.openTextDocument(vscode.Uri.parse(params.textDocument.uri));
        const { text } = await this.server.request(scheduleRequest, params);
        return text.trim() === "" ? "% No clause could be scheduled.\n" : text;
      } catch (error) {
        if (!wasOvertakenByEdit(error) || token.isCancellationRequested) {
          return messageOf(error).replace(/^/gm, "% ");
        }
      }
    }
  }
}

function isView(document: vscode.TextDocument): boolean {
  return document.uri.scheme === SCHEDULE_SCHEME;
}

/** The path names the tab; the query says what to ask for, so a view survives a reload of the window. */
function viewUri({ textDocument, procedure }: ScheduleParams): vscode.Uri {
  const title = procedure
    ? `${procedure.predicate.replaceAll("/", "\u2215")} mode ${String(procedure.mode)}`
    : posix.basename(vscode.Uri.parse(textDocument.uri).path, ".hal");
  return vscode.Uri.from({
    scheme: SCHEDULE_SCHEME,
    path: `/${title}.hal-schedule`,
    query: JSON.stringify({ textDocument, procedure: procedure ?? undefined }),
  });
}

function wasOvertakenByEdit(error: unknown): boolean {
  const codes: number[] = [LSPErrorCodes.ContentModified, LSPErrorCodes.ServerCancelled];
  return error instanceof ResponseError && codes.includes(error.code);
}
