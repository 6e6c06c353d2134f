//! Tests the checker's verdicts by running the programs. No part of the product.
//!
//! The [`machine`] runs scheduled procedures and holds every step against what the checker said of
//! it. The [`generator`] writes programs at the edge of what the checker accepts, and a
//! [`campaign`] puts the two together.

pub mod campaign;
pub mod generator;
pub mod machine;
pub mod tally;
pub mod workspace;

/// The machine keeps its continuations on the stack. Only the part that is used takes memory.
const STACK_BYTES: usize = 2 << 30;

/// Runs `work` on a thread whose stack suits the machine.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        let thread = builder.spawn_scoped(scope, work).expect("a thread can be started");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
