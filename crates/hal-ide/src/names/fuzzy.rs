//! Matching what was typed against a name.

/// Better matches come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closeness {
    Same,
    Prefix,
    Part,
    /// The letters occur in order.
    Scattered,
}

/// Case does not matter, in ASCII.
pub(crate) fn closeness(typed: &str, name: &str) -> Option<Closeness> {
    let (mut bytes, mut chars) = (name.bytes(), name.chars());
    let is_scattered = match typed.is_ascii() {
        true => typed.bytes().all(|wanted| bytes.any(|it| it.eq_ignore_ascii_case(&wanted))),
        false => typed.chars().all(|wanted| chars.any(|it| it.eq_ignore_ascii_case(&wanted))),
    };
    if !is_scattered {
        return None;
    }
    if typed.is_empty() {
        return Some(Closeness::Prefix);
    }
    let is_typed = |part: &[u8]| part.eq_ignore_ascii_case(typed.as_bytes());
    Some(match name.as_bytes().windows(typed.len()).position(is_typed) {
        Some(0) if name.len() == typed.len() => Closeness::Same,
        Some(0) => Closeness::Prefix,
        Some(_) => Closeness::Part,
        None => Closeness::Scattered,
    })
}
