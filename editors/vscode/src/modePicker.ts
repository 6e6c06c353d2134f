// Asks which mode of a predicate the hints should speak of.

import * as vscode from "vscode";

import { proceduresRequest, type ProcedureSummary } from "./protocol";
import type { Server } from "./server";
import type { Settings } from "./settings";

interface Choice extends vscode.QuickPickItem {
  predicate: string;
  mode?: number;
}

export async function pickMode(editor: vscode.TextEditor, server: Server, settings: Settings): Promise<void> {
  const { document } = editor;
  const procedures = await server.request(proceduresRequest, {
    textDocument: { uri: document.uri.toString() },
  });
  const narrowed = settings.onlyModes();
  const choices = predicatesFrom(editor.selection.active.line, procedures)
    .filter(([predicate, modes]) => modes.length > 1 || narrowed.has(predicate))
    .flatMap(([predicate, modes]): Choice[] => [
      ...modes.map(({ mode, range }) => ({
        predicate,
        mode,
        label: `${predicate} mode ${String(mode)}`,
        description: document.lineAt(Math.min(range.start.line, document.lineCount - 1)).text.trim(),
      })),
      { predicate, label: `${predicate} all modes` },
    ]);
  if (choices.length === 0) {
    void vscode.window.showInformationMessage("No predicate in this file has more than one mode.");
    return;
  }
  const marked = choices.map((choice) => ({
    ...choice,
    iconPath: new vscode.ThemeIcon(narrowed.get(choice.predicate) === choice.mode ? "check" : "blank"),
  }));
  const choice = await vscode.window.showQuickPick(marked, {
    placeHolder: "The mode to show hints for",
    matchOnDescription: true,
  });
  if (choice) settings.pickMode(choice.predicate, choice.mode);
}

/** Each predicate with its modes, starting from the last one that is declared at or above `line`. */
function predicatesFrom(line: number, procedures: ProcedureSummary[]): [string, ProcedureSummary[]][] {
  const byPredicate = new Map<string, ProcedureSummary[]>();
  for (const procedure of procedures.toSorted((a, b) => a.range.start.line - b.range.start.line)) {
    byPredicate.set(procedure.predicate, [...(byPredicate.get(procedure.predicate) ?? []), procedure]);
  }
  const predicates = [...byPredicate];
  const nearest = predicates.findLastIndex(([, modes]) =>
    modes.some(({ range }) => range.start.line <= line),
  );
  const start = Math.max(nearest, 0);
  return [...predicates.slice(start), ...predicates.slice(0, start)];
}
