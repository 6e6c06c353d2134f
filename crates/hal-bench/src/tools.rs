//! The two binaries: building ours, and installing ty.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::say;
use crate::workload::Language;

pub const TY_VERSION: &str = "1.5.0";

pub struct Tools {
    hal: PathBuf,
    ty: PathBuf,
}

pub fn checkout() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(2).unwrap_or(package)
}

impl Tools {
    pub fn prepare(hal: Option<PathBuf>) -> Result<Self> {
        let hal = match hal {
            Some(hal) => hal.canonicalize().with_context(|| format!("no {}", hal.display()))?,
            None => build_hal()?,
        };
        Ok(Self { hal, ty: install_ty()? })
    }

    pub fn check(&self, language: Language, folder: &Path) -> Command {
        self.command(language, folder, &["check", "."])
    }

    pub fn server(&self, language: Language, folder: &Path) -> Command {
        self.command(language, folder, &[if language == Language::Hal { "lsp" } else { "server" }])
    }

    fn command(&self, language: Language, folder: &Path, arguments: &[&str]) -> Command {
        let mut command =
            Command::new(if language == Language::Hal { &self.hal } else { &self.ty });
        command.args(arguments).current_dir(folder);
        command
    }
}

fn build_hal() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "-p", "hal", "--message-format=json-render-diagnostics"]);
    let messages = run(cargo.current_dir(checkout()))?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut built =
        messages.filter_map(|message| message["executable"].as_str().map(PathBuf::from));
    built.next_back().context("cargo built no binary")
}

fn install_ty() -> Result<PathBuf> {
    let environment = checkout().join(".tools").join(format!("ty-{TY_VERSION}"));
    let scripts = environment.join("bin");
    let ty = scripts.join("ty");
    if !ty.exists() {
        say(&format!("Installing ty {TY_VERSION} into {}", environment.display()));
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        run(Command::new(scripts.join("pip")).args(["install", &format!("ty=={TY_VERSION}")]))?;
    }
    Ok(ty)
}

/// Gives the standard output.
fn run(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
