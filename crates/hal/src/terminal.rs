//! Writing to a terminal or a pipe.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::Fatal;

/// Replaces the characters that a terminal would obey, apart from tabs and line feeds.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_command) {
        return text.into();
    }
    let picture = |character: char| match character {
        _ if !is_command(character) => character,
        '\0'..' ' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('?'),
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.chars().map(picture).collect()
}

/// The same, kept to one line.
pub(crate) fn printable_line(text: &str) -> String {
    printable(text).replace('\n', "␊")
}

pub(crate) fn is_command(character: char) -> bool {
    match character {
        '\t' | '\n' => false,
        // These reverse the direction of the text around them.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        _ => character.is_control(),
    }
}

/// A reader that has closed the pipe has seen all it wants, so that is no failure.
pub(crate) fn write(mut stream: impl Write, text: &str) -> Result<(), Fatal> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Fatal(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
