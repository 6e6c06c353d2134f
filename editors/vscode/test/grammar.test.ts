// The TextMate grammars, run by the engine that VS Code uses.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const registry = new Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar: (scope) => {
    const file = `syntaxes/${scope === "source.hal" ? "hal" : "schedule"}.tmLanguage.json`;
    return Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file));
  },
});

interface Line {
  text: string;
  /** Each token's text and innermost scope. */
  tokens: [string, string][];
  endsInsideItem: boolean;
}

async function tokenize(source: string, scope = "source.hal"): Promise<Line[]> {
  const grammar = await registry.loadGrammar(scope);
  assert.ok(grammar);
  let state = INITIAL;
  return source.split("\n").map((text) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(text, state);
    state = ruleStack;
    return {
      text,
      tokens: tokens.map((token) => [
        text.slice(token.startIndex, token.endIndex),
        token.scopes.at(-1) ?? "",
      ]),
      endsInsideItem: state.depth > 1,
    };
  });
}

const KINDS = Object.entries({
  "entity.name.function": "function",
  "entity.name.type": "type",
  "entity.name.namespace": "module",
  "entity.name.label": "label",
  "storage.modifier.mode": "mode",
  "storage.modifier": "keyword",
  "keyword.control": "keyword",
  "keyword.operator.word": "keyword",
  "variable.other.enummember": "constructor",
  variable: "variable",
  "constant.numeric": "number",
  "constant.character.escape": "escape",
  "constant.character": "char",
  constant: "atom",
  string: "string",
  comment: "comment",
});

/** `marked` has each coloured token as «kind text». */
async function check(marked: string, scope?: string): Promise<void> {
  const lines = await tokenize(marked.replace(/«\w+ (.*?)»/g, "$1"), scope);
  const mark = ([text, name]: [string, string]): string => {
    const kind = KINDS.find(([prefix]) => name.startsWith(prefix))?.[1];
    return kind && !/^(->|;)$/.test(text) ? `«${kind} ${text}»` : text;
  };
  assert.equal(lines.map(({ tokens }) => tokens.map(mark).join("")).join("\n"), marked);
}

const CASES = {
  imports: ":- «keyword import» «module list», «module fd».",
  types:
    ":- «keyword export» «keyword typedef» «type t»(«variable T») -> «constructor a» ; «constructor b»(«type list»(«type int»), «type t») «keyword deriving» «keyword solver».",
  "types with modes":
    ":- «keyword pred» «function p»(«type int»::«mode in», «type t»::«mode out»(«mode list»(«mode old»)), «type u») «keyword is» «keyword det».",
  "named modes": ":- «keyword mode» «label up» @ «function p»(«mode in») «keyword is» «keyword semidet».",
  "operators as heads": ":- «keyword pred» «type t» =< «type t».",
  classes:
    ":- «keyword class» «type c»(«variable T») «keyword where» [ «keyword pred» «function m»(«variable T»), «keyword mode» «function m»(«mode oo») «keyword is» «keyword det» ].",
  globals:
    ":- «keyword glob_var» «variable N» «keyword has_type» «type int» «keyword init_value» «number 0».",
  "no reserved words": "«function pred»(«atom det», «atom x», «atom not») :- «keyword not» «atom mode».",
  numbers:
    "«function p»(«number 1.5e3», «number 0xff», «char 0'%», «char 0'''», «char 0'.»). «comment % done»",
  quotes:
    "«function p»(«string '»«string a. %»«escape ''»«string '», «string \"»«escape \\x41\\»«string \"»).",
  "word operators":
    "«function p»(«variable A» «keyword x» «variable $B») :- «module m»:«function q»(«variable _»).",
  "an item with no full stop": "«function p» :- «function q»(\n:- «keyword pred» «function r».",
  "a quote that is not closed": '«function p»(«string "»«string a).»\n:- «keyword pred» «function r».',
};

for (const [name, marked] of Object.entries(CASES)) test(`colours ${name}`, () => check(marked));

test("colours a schedule", () =>
  check(
    "«function p_mode2»(«variable X») :- «keyword init»(«variable X»), «function -_mode1»(«variable X»).",
    "source.hal-schedule",
  ));

for (const folder of ["../../examples", "../../crates/hal-db/library"]) {
  test(`colours every word in ${folder}, and ends each item at its full stop`, async () => {
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) =>
      file.endsWith(".hal"),
    );
    assert.notEqual(files.length, 0);
    for (const file of files) {
      for (const { text, tokens, endsInsideItem } of await tokenize(
        readFileSync(path.join(folder, file), "utf8"),
      )) {
        const plain = tokens.filter(([word, scope]) => /\w/.test(word) && /^(meta|source)\./.test(scope));
        assert.deepEqual(plain, [], `${file}: ${text}`);
        const code = tokens
          .flatMap(([word, scope]) => (scope.startsWith("comment") ? [] : [word]))
          .join("")
          .trim();
        if (code !== "") assert.equal(endsInsideItem, !code.endsWith("."), `${file}: ${text}`);
      }
    }
  });
}
