//! Carries messages between the client and a `tower-lsp-server` service.
//!
//! That crate's own loop ends at the first malformed message, and dies of a handler's panic. This
//! one survives both. It also starts each handler on the thread that read its message, so edits
//! keep their order and a request reaches a worker in one hop. That thread never writes, so a
//! client that is slow to read cannot block it.

mod encoded;
mod frame;
mod message;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::io::{self, BufRead, Write};
use std::panic::AssertUnwindSafe;
use std::thread;

use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::json;
use tokio::runtime::{Builder, Handle};
use tokio::sync::mpsc::{self, UnboundedSender, WeakUnboundedSender};
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::ls_types::notification::{Notification, ShowMessage};
use tower_lsp_server::ls_types::{MessageType, ShowMessageParams};
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

pub(crate) use self::encoded::Encoded;
use self::message::Incoming;

/// One thread checks open files and one loads the workspace, which leaves two for requests.
const MAX_WORKERS: usize = 4;

/// Sends notifications from any thread, in the order of the calls.
#[derive(Clone)]
pub(crate) struct Outbox(WeakUnboundedSender<Vec<u8>>);

impl Outbox {
    #[cfg(test)]
    pub(crate) fn unread() -> Self {
        Self(mpsc::unbounded_channel().0.downgrade())
    }

    pub(crate) fn notify<N: Notification>(&self, params: N::Params) {
        self.send(&json!({ "jsonrpc": "2.0", "method": N::METHOD, "params": params }));
    }

    pub(crate) fn show(&self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }

    fn send(&self, message: &impl Serialize) {
        if let (Some(frames), Ok(frame)) = (self.0.upgrade(), frame::encode(message)) {
            // The writer is gone only when the session is over.
            let _ = frames.send(frame);
        }
    }
}

/// Serves until `exit` or the end of the input, and says whether `shutdown` came first.
pub(crate) fn serve<S: LanguageServer>(
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
    build: impl FnOnce(Outbox) -> (LspService<S>, ClientSocket),
) -> io::Result<bool> {
    let runtime = Builder::new_current_thread()
        .thread_name("analysis")
        .thread_stack_size(hal_hir::ANALYSIS_STACK_BYTES)
        .max_blocking_threads(MAX_WORKERS)
        .build()?;
    // The reader and each unanswered request hold a sender; the session ends when none is left.
    let (frames, mut to_write) = mpsc::unbounded_channel::<Vec<u8>>();
    let outbox = Outbox(frames.downgrade());
    let (service, socket) = build(outbox.clone());
    let reader = Reader { service, frames, outbox, runtime: runtime.handle().clone() };
    // Edits are parsed on this thread.
    let reader = thread::Builder::new()
        .name("protocol".into())
        .stack_size(hal_hir::ANALYSIS_STACK_BYTES)
        .spawn(move || reader.run(input, socket))?;
    let written: io::Result<()> = runtime.block_on(async {
        while let Some(frame) = to_write.recv().await {
            output.write_all(&frame)?;
            output.flush()?;
        }
        Ok(())
    });
    runtime.shutdown_background();
    written?;
    reader.join().map_err(|payload| io::Error::other(panic_text(&*payload).to_owned()))?
}

#[derive(Serialize)]
struct Answer<'a> {
    jsonrpc: &'a str,
    id: &'a Id,
    result: Encoded,
}

struct Reader<S> {
    service: LspService<S>,
    frames: UnboundedSender<Vec<u8>>,
    outbox: Outbox,
    runtime: Handle,
}

impl<S: LanguageServer> Reader<S> {
    fn run(mut self, mut input: impl BufRead, socket: ClientSocket) -> io::Result<bool> {
        let runtime = self.runtime.clone();
        let _context = runtime.enter();
        let (mut requests, mut replies) = socket.split();
        let outbox = self.outbox.clone();
        runtime.spawn(async move {
            while let Some(request) = requests.next().await {
                outbox.send(&request);
            }
        });
        let mut was_shut_down = false;
        while let Some(body) = frame::read(&mut input)? {
            match message::parse(body) {
                Incoming::Call(request) if request.method() == "exit" => {
                    self.dispatch(request);
                    break;
                }
                Incoming::Call(request) => {
                    let is_shutdown = request.method() == "shutdown";
                    was_shut_down |= self.dispatch(request) && is_shutdown;
                }
                // This sink is always ready.
                Incoming::Reply(reply) => drop(replies.send(reply).now_or_never()),
                Incoming::Malformed(answer) => self.outbox.send(&answer),
            }
        }
        Ok(was_shut_down)
    }

    /// Runs the handler up to its first wait. Says whether it answered at once, with success.
    fn dispatch(&mut self, request: Request) -> bool {
        let id = request.id().cloned();
        let handler = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let outbox = self.outbox.clone();
        let mut answer = Box::pin(encoded::watching(handler).map(move |(outcome, encoded)| {
            let response = match (outcome, id) {
                (Ok(Ok(Some(response))), _) if let Some(result) = encoded => {
                    outbox.send(&Answer { jsonrpc: "2.0", id: response.id(), result });
                    return true;
                }
                (Ok(Ok(Some(response))), _) => response,
                // The service leaves unknown `$/` requests unanswered.
                (Ok(_), Some(id)) => Response::from_error(id, Error::method_not_found()),
                (Ok(_), None) => return false,
                (Err(payload), Some(id)) => Response::from_error(id, internal_error(&*payload)),
                (Err(payload), None) => {
                    outbox.show(MessageType::ERROR, internal_error(&*payload).message.into());
                    return false;
                }
            };
            outbox.send(&response);
            response.is_ok()
        }));
        answer.as_mut().now_or_never().unwrap_or_else(|| {
            let keep_session = self.frames.clone();
            self.runtime.spawn(answer.map(move |_| drop(keep_session)));
            false
        })
    }
}

pub(crate) fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let message = format!("hal hit a bug of its own: {}", panic_text(panic)).into();
    Error { message, ..Error::internal_error() }
}

/// What a panic said.
pub fn panic_text(payload: &(dyn Any + Send)) -> &str {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
