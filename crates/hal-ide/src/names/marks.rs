//! Expected ranges written into a test's own text, as `«text»` or `«tag|text»`.

use std::cmp::Reverse;

use crate::fixture::Fixture;
use crate::{FileId, FileRange};

/// The fixture without its marks.
pub(crate) fn unmarked(marked: &str) -> Fixture {
    let mut parts = marked.split('«');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let tagged =
            part.split_once('|').filter(|it| it.0.chars().all(|c| c.is_alphabetic() || c == '.'));
        text += tagged.map_or(part, |(_, rest)| rest);
    }
    Fixture::new(&text.replace('»', ""))
}

pub(crate) fn texts(fixture: &Fixture) -> String {
    let analysis = fixture.analysis();
    fixture.files.iter().map(|&file| &**analysis.text(file)).collect::<Vec<_>>().join("//-\n")
}

/// Asserts that the marks of `marked` are exactly the places that `find` gives, with their tags.
#[track_caller]
pub(crate) fn check_marks(marked: &str, find: impl FnOnce(&Fixture) -> Vec<(FileRange, String)>) {
    let fixture = unmarked(marked);
    let mut found = find(&fixture);
    found.sort_by_key(|(place, _)| (place.range.start(), Reverse(place.range.end())));
    assert!(found.iter().all(|(place, _)| fixture.files.contains(&place.file)), "{found:?}");
    let analysis = fixture.analysis();
    let mark = |&file: &FileId| {
        let mut text = String::new();
        for (at, c) in analysis.text(file).char_indices().chain([(analysis.text(file).len(), '\0')])
        {
            let here = || found.iter().filter(|(place, _)| place.file == file);
            text.extend(
                here()
                    .filter(|it| usize::from(it.0.range.end()) == at && !it.0.range.is_empty())
                    .map(|_| '»'),
            );
            for (place, tag) in here().filter(|(place, _)| usize::from(place.range.start()) == at) {
                text.extend(["«", tag, if tag.is_empty() { "" } else { "|" }]);
                text.extend(place.range.is_empty().then_some('»'));
            }
            text.extend(Some(c).filter(|c| *c != '\0'));
        }
        text
    };
    let actual = fixture.files.iter().map(mark).collect::<Vec<_>>().join("//-\n");
    let expected = texts(&Fixture::new(marked));
    assert!(actual == expected, "expected:\n{expected}\nfound:\n{actual}");
}

pub(crate) fn untagged(places: impl IntoIterator<Item = FileRange>) -> Vec<(FileRange, String)> {
    places.into_iter().map(|place| (place, String::new())).collect()
}

/// Runs `check` on every case, so that one failure does not hide the others.
pub(crate) fn each_case<T: Copy>(cases: &[T], check: impl Fn(T)) {
    let fails = |case: &&T| {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(**case))).is_err()
    };
    assert_eq!(cases.iter().filter(fails).count(), 0, "cases failed");
}
