//! What the tests share: a folder of files, the binary, and a protocol client.

mod client;
mod connection;
mod folder;
mod requests;

pub use client::{Client, Options, at, capabilities, position_of, range_of, text_at};
pub use folder::Folder;
pub use requests::requests_at;
