//! A language server's process, spoken to over the protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

pub struct Client {
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    last_id: u64,
}

impl Client {
    pub fn spawn(mut command: Command) -> Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
        let input = child.stdin.take().context("no input")?;
        let output = BufReader::with_capacity(1 << 16, child.stdout.take().context("no output")?);
        Ok(Self { child, input, output, last_id: 0 })
    }

    pub fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }))
    }

    /// Gives the result.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }))?;
        let mut answer =
            self.wait_for(|message| message["method"].is_null() && message["id"] == id)?;
        ensure!(answer["error"].is_null(), "{method} failed: {}", answer["error"]);
        Ok(answer["result"].take())
    }

    /// Meanwhile the server's own requests get an empty answer.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let message = self.receive()?;
            if is_wanted(&message) {
                return Ok(message);
            }
            if message["method"].is_string() && !message["id"].is_null() {
                self.send(json!({ "jsonrpc": "2.0", "id": message["id"], "result": null }))?;
            }
        }
    }

    /// A size from Linux's account of the process, such as `VmRSS`, in megabytes.
    pub fn memory(&self, field: &str) -> Result<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id()))
            .context("measuring a server's memory needs Linux")?;
        let line = status.lines().find_map(|line| line.strip_prefix(field));
        let kibibytes = line.and_then(|line| line.split_whitespace().nth(1));
        Ok(kibibytes.with_context(|| format!("no {field}"))?.parse::<f64>()? * 1024.0 / 1e6)
    }

    fn send(&mut self, message: Value) -> Result<()> {
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        Ok(self.input.write_all(frame.as_bytes())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let (mut length, mut header) = (0, String::new());
        while header != "\r\n" {
            header.clear();
            ensure!(self.output.read_line(&mut header)? > 0, "the server has stopped");
            if let Some(number) = header.strip_prefix("Content-Length:") {
                length = number.trim().parse()?;
            }
        }
        let mut body = vec![0; length];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // It may have stopped already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
