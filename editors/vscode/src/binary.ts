// Which `hal` to run. Knows nothing of VS Code.

import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import * as path from "node:path";
import { promisify } from "node:util";

export interface Surroundings {
  /** The setting `hal.server.path`. */
  setting: string;
  isTrusted: boolean;
  workspaceFolder: string | undefined;
  extensionFolder: string;
  home: string;
  /** The variable `PATH`. */
  searchPath: string;
}

const HOW_TO_INSTALL =
  "Install it with `cargo install --locked --path crates/hal` in a checkout of hal, " +
  "or unpack a release archive. Then put it on PATH, or name it in the setting `hal.server.path`.";

const SUFFIX = process.platform === "win32" ? ".exe" : "";
const VERSION_TIMEOUT_MS = 60_000;

/** The setting wins, then the binary that the extension carries, then `PATH`. Throws what to do if there is none. */
export function locate(surroundings: Surroundings): string {
  const configured = configuredBinary(surroundings);
  if (configured !== undefined) {
    const found = firstExecutable(
      path.isAbsolute(configured) ? [configured] : onPath(configured, surroundings),
    );
    if (found === undefined) {
      throw new Error(
        `The HAL server was not found: \`hal.server.path\` is \`${configured}\`, which is not a program. ` +
          `Correct or clear the setting. No server yet? ${HOW_TO_INSTALL}`,
      );
    }
    return found;
  }
  const bundled = path.join(surroundings.extensionFolder, "server", "hal");
  const found = firstExecutable([bundled, ...onPath("hal", surroundings)]);
  if (found === undefined) {
    throw new Error(`The HAL server was not found. ${HOW_TO_INSTALL}`);
  }
  return found;
}

/** Asks the binary for its version, since other programs are called `hal` too. */
export async function versionOf(binary: string): Promise<string> {
  let output: string;
  try {
    output = (await promisify(execFile)(binary, ["--version"], { timeout: VERSION_TIMEOUT_MS })).stdout;
  } catch (cause) {
    throw new Error(`The HAL server could not be run: ${String(cause).trim()}. ${HOW_TO_INSTALL}`, { cause });
  }
  const version = /^hal (\S+)/.exec(output)?.[1];
  if (version === undefined) {
    throw new Error(`\`${binary}\` is not the HAL server. ${HOW_TO_INSTALL}`);
  }
  return version;
}

/** An absolute path or a bare name. Nothing, if the setting is empty or does not apply to this workspace. */
function configuredBinary({ setting, home, isTrusted, workspaceFolder }: Surroundings): string | undefined {
  const value = setting.trim();
  if (value === "") return undefined;
  if (/^~[/\\]/.test(value)) return path.join(home, value.slice(2));
  if (path.isAbsolute(value) || !/[/\\]/.test(value)) return value;
  // Even in the user's own settings, a relative path would let the workspace supply the program.
  if (!isTrusted || workspaceFolder === undefined) return undefined;
  return path.resolve(workspaceFolder, value.replace("${workspaceFolder}", "."));
}

/** A relative entry of `PATH` could point into the workspace, so it is left out. */
function onPath(name: string, { searchPath }: Surroundings): string[] {
  const folders = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function firstExecutable(files: string[]): string | undefined {
  return files.map((file) => (file.endsWith(SUFFIX) ? file : file + SUFFIX)).find(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
