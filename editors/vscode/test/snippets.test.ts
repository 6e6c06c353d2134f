// Each snippet, with its defaults, is text that the server can parse.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";

import snippets from "../snippets.json";
import { fromEnvironment } from "./codeServer";

function withDefaults(body: string): string {
  const defaults = new Map<string, string>();
  const remember = (_: string, stop: string, text: string): string => {
    defaults.set(stop, text);
    return text;
  };
  return body
    .replace("$TM_FILENAME_BASE", "main")
    .replace(/\$\{(\d)\|(\w+)[^}]*\}/g, remember)
    .replace(/\$\{(\d):([^}]*)\}/g, remember)
    .replace(/\$(\d)/g, (_, stop: string) => defaults.get(stop) ?? "");
}

function syntaxErrors(input: string): unknown[] {
  const { stdout } = spawnSync(fromEnvironment("HAL"), ["check", "--format", "json", "-"], {
    input,
    encoding: "utf8",
  });
  const { diagnostics } = JSON.parse(stdout) as { diagnostics: { code: string }[] };
  return diagnostics.filter(({ code }) => code === "syntax");
}

for (const [name, { body }] of Object.entries(snippets)) {
  test(`parses the snippet "${name}"`, () => {
    const text = withDefaults(body.join("\n"));
    assert.deepEqual(syntaxErrors(text.startsWith(":-") ? text : `?- ${text}.`), []);
  });
}
