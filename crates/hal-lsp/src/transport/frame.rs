//! The protocol's framing: headers, a blank line, and a JSON body.

use std::io::{self, BufRead, Read};

use serde::Serialize;

const LENGTH_HEADER: &str = "content-length:";

/// The next body, or `None` at the end of the input. Stray lines before a header are skipped.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length: Option<u64> = None;
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        line.make_ascii_lowercase();
        let header = String::from_utf8_lossy(&line);
        // After a length that was too short, the rest of that body stands before the header.
        if let Some((_, number)) = header.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse().ok();
        } else if let Some(length) = length
            && header.trim().is_empty()
        {
            let mut body = Vec::with_capacity(length.min(1 << 20) as usize);
            let whole = input.take(length).read_to_end(&mut body)? as u64 == length;
            return Ok(whole.then_some(body));
        }
    }
}

pub(super) fn encode(message: &impl Serialize) -> serde_json::Result<Vec<u8>> {
    let body = serde_json::to_vec(message)?;
    let mut frame = format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes();
    frame.extend_from_slice(&body);
    Ok(frame)
}
