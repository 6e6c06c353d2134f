// Which `hal` is run, for each setting and surrounding.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";

import { locate, type Surroundings, versionOf } from "../src/binary";

const root = mkdtempSync(path.join(tmpdir(), "binary-"));
const at = (file: string): string => path.join(root, file);
for (const file of ["extension/server/hal", "bin/hal", "bin/hal-next", "home/hal", "project/build/hal"]) {
  mkdirSync(path.dirname(at(file)), { recursive: true });
  writeFileSync(at(file), "#!/bin/sh\necho 'Hardware Abstraction Layer 2'\n", { mode: 0o755 });
}
writeFileSync(at("notes"), "");
after(() => {
  rmSync(root, { recursive: true });
});

const USUAL: Surroundings = {
  setting: "",
  isTrusted: true,
  workspaceFolder: at("project"),
  extensionFolder: at("extension"),
  home: at("home"),
  searchPath: [at("none"), at("bin")].join(path.delimiter),
};
const BARE = { extensionFolder: at("none") };

const CASES: [string, Partial<Surroundings>, string | RegExp][] = [
  ["the carried one before PATH", {}, "extension/server/hal"],
  ["PATH when none is carried", BARE, "bin/hal"],
  ["an absolute setting", { setting: at("home/hal") }, "home/hal"],
  ["a setting under ~", { setting: "~/hal" }, "home/hal"],
  ["a name, from PATH", { setting: "hal-next" }, "bin/hal-next"],
  ["a relative setting", { setting: "build/hal" }, "project/build/hal"],
  ["a setting under the workspace", { setting: "${workspaceFolder}/build/hal" }, "project/build/hal"],
  ["no relative setting without trust", { setting: "build/hal", isTrusted: false }, "extension/server/hal"],
  ["no relative entry of PATH", { ...BARE, searchPath: path.relative(".", at("bin")) }, /cargo install/],
  ["no other when the setting is wrong", { setting: at("gone") }, /gone`, which is not a program/],
  ["no folder", { setting: at("bin") }, /not a program/],
  ["no plain file", { setting: at("notes") }, /not a program/],
];

for (const [name, changes, expected] of CASES) {
  test(`takes ${name}`, () => {
    const find = (): string => locate({ ...USUAL, ...changes });
    if (typeof expected === "string") assert.equal(find(), at(expected));
    else assert.throws(find, expected);
  });
}

test("refuses another program that is called hal", () =>
  assert.rejects(versionOf(at("bin/hal")), /is not the HAL server/));
