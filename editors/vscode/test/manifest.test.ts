// The manifest against the things that it repeats.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import manifest from "../package.json";

test("offers the settings that the server documents, with their defaults", () => {
  const rows = readFileSync("../../docs/server.md", "utf8").matchAll(/^\| `([\w.]+)` \| `([^`]+)` \|/gm);
  const documented = [...rows].map(([, name = "", value = ""]) => [
    `hal.${name}`,
    JSON.parse(value) as unknown,
  ]);
  const offered = Object.entries(manifest.contributes.configuration.properties)
    .filter(([name]) => !["hal.server.path", "hal.trace.server"].includes(name))
    .map(([name, setting]) => [name, setting.default]);
  assert.deepEqual(Object.fromEntries(offered), Object.fromEntries(documented));
});

test("has the server's version", () => {
  assert.equal(manifest.version, /^version = "(.*)"/m.exec(readFileSync("../../Cargo.toml", "utf8"))?.[1]);
});
