//! A temporary folder in which to run `hal`.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder {
    /// Holds the folder itself, and beside it the cache.
    parent: TempDir,
    is_capped: bool,
    variables: Vec<(&'static str, &'static str)>,
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let folder =
            Self { parent: TempDir::new().unwrap(), is_capped: false, variables: Vec::new() };
        fs::create_dir(folder.path("")).unwrap();
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    /// Runs `hal` in 2 GB of address space, and stops it after a minute of CPU time.
    #[cfg(target_os = "linux")]
    pub fn capped(self) -> Self {
        Self { is_capped: true, ..self }
    }

    /// Runs `hal` with this in its environment.
    pub fn with_variable(mut self, name: &'static str, value: &'static str) -> Self {
        self.variables.push((name, value));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.parent.path().canonicalize().unwrap().join("work").join(name)
    }

    /// Escapes only what must be, as Neovim does.
    pub fn uri(&self, name: &str) -> String {
        let path = self.path(name).to_str().unwrap().to_owned();
        let escape = |byte: u8| match byte {
            b'%' | b'#' | b'?' | b' ' | b'[' | b']' | 0x80.. => format!("%{byte:02x}"),
            _ => char::from(byte).to_string(),
        };
        format!("file://{}", path.bytes().map(escape).collect::<String>())
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let hal = env!("CARGO_BIN_EXE_hal");
        let mut command = Command::new(if self.is_capped { "sh" } else { hal });
        if self.is_capped {
            command.args(["-c", r#"ulimit -v 2097152; ulimit -t 60; exec "$0" "$@""#, hal]);
        }
        command.args(arguments).envs(self.variables.iter().copied()).current_dir(self.path(""));
        command
            .env("XDG_CACHE_HOME", self.parent.path().join("cache"))
            .env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &[&str], input: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// The diagnostics of a run with `--format json`.
    pub fn diagnostics(&self) -> Vec<Value> {
        let report: Value = serde_json::from_str(&self.stdout).expect(&self.stderr);
        report["diagnostics"].as_array().unwrap().clone()
    }

    /// The same, each as `file:line:column code`.
    pub fn places(&self) -> Vec<String> {
        let place = |each: &Value| {
            let (file, code) = (each["file"].as_str().unwrap(), each["code"].as_str().unwrap());
            format!("{file}:{}:{} {code}", each["line"], each["column"])
        };
        self.diagnostics().iter().map(place).collect()
    }
}
