//! URIs. Editors escape one path in different ways, so a file is known by its decoded path.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use tower_lsp_server::ls_types::Uri;

use crate::files;

/// The file on disk that `uri` names. Other schemes, such as `untitled:` and `git:`, name none.
pub(crate) fn to_path(uri: &Uri) -> Option<PathBuf> {
    if !uri.scheme().as_str().eq_ignore_ascii_case("file") {
        return None;
    }
    Some(files::normalize(&decode(uri)?)).filter(|path| path.is_absolute())
}

pub(crate) fn from_path(path: &Path) -> Option<Uri> {
    if cfg!(windows) {
        return Uri::from_file_path(path);
    }
    let mut text = String::from("file://");
    for &byte in path.as_os_str().as_encoded_bytes() {
        push(&mut text, byte, b"-._~/");
    }
    text.parse().ok()
}

/// Escapes the characters that may not stand in a URI, if there are any.
pub(crate) fn repair(text: &mut String) {
    if text.parse::<Uri>().is_ok() {
        return;
    }
    let bytes = std::mem::take(text).into_bytes();
    for (at, &byte) in bytes.iter().enumerate() {
        let is_escape = |digits: &[u8]| digits.iter().all(u8::is_ascii_hexdigit);
        if byte == b'%' && bytes.get(at + 1..at + 3).is_some_and(is_escape) {
            text.push('%');
        } else {
            push(text, byte, b"-._~/:@!$&'()*+,;=?");
        }
    }
}

fn push(text: &mut String, byte: u8, allowed: &[u8]) {
    if byte.is_ascii_alphanumeric() || allowed.contains(&byte) {
        text.push(char::from(byte));
    } else {
        // Writing to a string cannot fail.
        let _ = write!(text, "%{byte:02X}");
    }
}

/// A name here is any bytes, which need not be UTF-8.
#[cfg(unix)]
fn decode(uri: &Uri) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStrExt;
    Some(std::ffi::OsStr::from_bytes(&uri.path().decode().to_bytes()).into())
}

/// Editors disagree on the case of a drive letter.
#[cfg(not(unix))]
fn decode(uri: &Uri) -> Option<PathBuf> {
    let mut path = uri.to_file_path()?.to_string_lossy().into_owned();
    if path.get(1..2) == Some(":") {
        path[..1].make_ascii_uppercase();
    }
    Some(path.into())
}
