//! Bytes, as people save them, to text whose lines end in a line feed.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::ReadError;

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, ReadError> {
    let mut text = to_unicode(bytes);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(nul) = text.find('\0') {
        return Err(ReadError::Binary(text[..nul].matches('\n').count() + 1));
    }
    // Joined files carry several marks, and DOS ends a file with Ctrl+Z.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}

fn to_unicode(bytes: Vec<u8>) -> String {
    match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, rest @ ..] => return from_utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return from_utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => {
            encoding.decode_without_bom_handling(&bytes).0.into_owned()
        }
        _ => String::from_utf8(bytes).unwrap_or_else(|error| with_latin1(error.as_bytes())),
    }
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks::<4>().0.iter().map(|&bytes| unit(bytes));
    units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Source is mostly ASCII, so in UTF-16 most units pair a printable byte with a zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, []) = bytes.as_chunks::<2>() else { return None };
    let sample = &units[..units.len().min(512)];
    let mostly_ascii = |low: usize| {
        let is_ascii = |unit: &&[u8; 2]| {
            unit[1 - low] == 0 && (unit[low].is_ascii_graphic() || unit[low].is_ascii_whitespace())
        };
        sample.iter().filter(is_ascii).count() * 2 > sample.len()
    };
    [(0, UTF_16LE), (1, UTF_16BE)].into_iter().find(|&(low, _)| mostly_ascii(low)).map(|it| it.1)
}

/// Keeps what is UTF-8, so that one pasted Latin-1 letter does not garble the rest.
fn with_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::decode;

    fn check(bytes: impl Into<Vec<u8>>, expected: Result<&str, &str>) {
        let found = decode(bytes.into()).map_err(|error| error.to_string());
        assert_eq!(found.as_deref().map_err(String::as_str), expected);
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "p('é€').\nq.\n";
        let marked = format!("\u{feff}{text}");
        check(text, Ok(text));
        check(marked.as_str(), Ok(text));
        check(*b"p('\xe9\x80').\nq.\n", Ok(text));
        check(*b"p('\xe9\xe2\x82\xac').\nq.\n", Ok(text));
        for source in [text, &marked] {
            for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
                check(source.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>(), Ok(text));
            }
        }
        for bytes_of in [u32::to_le_bytes, u32::to_be_bytes] {
            check(marked.chars().map(u32::from).flat_map(bytes_of).collect::<Vec<_>>(), Ok(text));
        }
    }

    #[test]
    fn lines_end_in_a_line_feed() {
        check("a.\r\nb.\rc.\nd.\r\n\u{1a}", Ok("a.\nb.\nc.\nd.\n"));
        check("", Ok(""));
    }

    #[test]
    fn a_nul_marks_a_binary_file() {
        check(*b"\x7fELF\n\x02\x01\0\0\0", Err("it is binary, with a NUL byte on line 2"));
    }
}
