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
    let mut rest = name;
    let is_subsequence = typed.chars().all(|wanted| {
        let found = match wanted.is_ascii_alphabetic() {
            // The two cases of a letter differ in this bit.
            true => rest.bytes().position(|byte| byte | 0x20 == wanted as u8 | 0x20),
            false => rest.find(wanted),
        };
        found.inspect(|at| rest = &rest[at + wanted.len_utf8()..]).is_some()
    });
    if !is_subsequence {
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
