//! Takes the spelling that a syntax error suggests.

use super::text;
use super::workshop::{Proposal, Workshop};
use crate::source::ItemSource;

/// An item reports one error at a time, so its others are respelled too, up to this many.
const MAX_REPLACEMENTS: usize = 32;

pub(super) fn respell(shop: &mut Workshop, source: ItemSource) -> Option<bool> {
    let first = source.parsed.errors().next()?.replacement?;
    let range = source.parsed.range.cover(first.range);
    let original = &shop.text()[range];
    let mut edited = original.to_owned();
    let (mut next, mut count) = (Some((first.range - range.start(), first.text.clone())), 0);
    while let Some((range, text)) = next.filter(|_| count < MAX_REPLACEMENTS) {
        edited.replace_range(std::ops::Range::<usize>::from(range), &text);
        count += 1;
        next = hal_syntax::parse(&edited)
            .errors()
            .next()
            .and_then(|it| it.replacement)
            .map(|it| (it.range, it.text));
    }
    let (old, new) = (shop.text()[first.range].trim(), first.text.trim());
    let is_short = |text: &str| text.len() <= 40 && !text.contains(['\n', '\r']);
    let title = match (old, new) {
        _ if count > 1 => format!("Respell {count} places in this item"),
        _ if !is_short(old) || !is_short(new) || old == new => {
            "Respell this as HAL does".to_owned()
        }
        ("", _) => format!("Insert `{new}`"),
        (_, "") => format!("Remove `{old}`"),
        _ => format!("Replace `{old}` with `{new}`"),
    };
    let edit = text::difference(original, &edited);
    Some(
        shop.offer(
            Proposal::new(title)
                .edit(source.file, [text::replace(edit.range + range.start(), edit.text)]),
        ),
    )
}
