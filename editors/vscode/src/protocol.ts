// The server's own requests, as docs/server.md describes them.

import { type Range, RequestType, type TextDocumentIdentifier } from "vscode-languageclient";

export interface Procedure {
  /** As `name/arity`. */
  predicate: string;
  /** Counted from 1. */
  mode: number;
}

export interface DocumentParams {
  textDocument: TextDocumentIdentifier;
}

export interface ScheduleParams extends DocumentParams {
  procedure?: Procedure | undefined;
}

export interface ProcedureSummary extends Procedure {
  range: Range;
  declared: string | null;
  inferred: string | null;
}

export const scheduleRequest = new RequestType<ScheduleParams, { text: string }, void>("hal/schedule");

export const proceduresRequest = new RequestType<DocumentParams, ProcedureSummary[], void>("hal/procedures");
