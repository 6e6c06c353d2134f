//! Framed messages to and from a running `hal lsp`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use serde_json::Value;

/// Only a guard against hangs: no test passes by waiting this out.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Connection {
    pub(super) server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    stderr: Option<JoinHandle<String>>,
}

impl Connection {
    pub fn start(mut command: Command) -> Self {
        let mut server = command.spawn().unwrap();
        let stderr = server.stderr.take().unwrap();
        let stderr = Some(thread::spawn(|| std::io::read_to_string(stderr).unwrap()));
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        Self { input: server.stdin.take(), server, messages, stderr }
    }

    pub fn send(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.input.as_mut().unwrap().write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    /// The next message, or `None` once the server has closed its output.
    pub fn receive(&self) -> Option<Value> {
        match self.messages.recv_timeout(PATIENCE) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => panic!("the server fell silent"),
        }
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end.
    pub fn take_stderr(&mut self) -> String {
        self.stderr.take().map(|reader| reader.join().unwrap()).unwrap_or_default()
    }

    pub fn status(&mut self) -> i32 {
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
        // Even a panic that no answer shows leaves its message there.
        let stderr = self.take_stderr();
        if thread::panicking() {
            eprint!("{stderr}");
        } else {
            assert_eq!(stderr, "", "the server wrote to standard error");
        }
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&length| length > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
