//! Spells out the cause of a broken determinism, with values that show it.

use std::collections::BTreeMap;

use hal_ti::{Functor, Grammars, Sketch};

use super::places::{Assumptions, Path, Place, Places};
use super::verdict::{MAX_EXAMPLES, Why};
use crate::{Cause, Example, Subject};

/// An example deeper than this is cut short.
const MAX_DEPTH: usize = 12;

pub(super) fn explain(grammars: &Grammars, places: &Places, why: Why) -> Cause {
    match why {
        Why::Goal { clause, goal, reason } => Cause::Goal { clause, goal, reason },
        Why::Overlap { first, second, reason } => Cause::Overlap { first, second, reason },
        Why::Uncovered { site, is_switch, place, missing, given } => Cause::Uncovered {
            site,
            is_switch,
            subject: places.subject(place),
            has_more: missing.len() > MAX_EXAMPLES,
            examples: (missing.iter().take(MAX_EXAMPLES))
                .map(|functor| example(grammars, places, given, (place, *functor)))
                .collect(),
        },
    }
}

fn example(
    grammars: &Grammars,
    places: &Places,
    given: Assumptions,
    last: (Place, Functor),
) -> Example {
    let mut values: BTreeMap<Subject, Sketch> = BTreeMap::new();
    let given = places.list(given).map(|each| (each.place, each.functor)).take(4 * MAX_DEPTH);
    for (place, functor) in given.chain([last]) {
        let mut way_down = vec![(place, functor, None)];
        let mut at = place;
        while let Path::Argument { parent, functor, index } = places.path(at) {
            way_down.push((parent, functor, Some(index as usize)));
            at = parent;
        }
        way_down.reverse();
        let value = values.entry(places.subject(at)).or_insert(Sketch::Wildcard);
        fill(grammars, places, value, &way_down, MAX_DEPTH);
    }
    values.into_iter().collect()
}

fn fill(
    grammars: &Grammars,
    places: &Places,
    value: &mut Sketch,
    way_down: &[(Place, Functor, Option<usize>)],
    depth: usize,
) {
    let [(place, functor, index), rest @ ..] = way_down else { return };
    if *value == Sketch::Wildcard {
        *value = if depth == 0 {
            Sketch::Elided
        } else {
            grammars.sketch_functor(places.sample(*place), *functor)
        };
    }
    if let (Sketch::Term(_, args), Some(index)) = (value, index)
        && let Some(arg) = args.get_mut(*index)
    {
        fill(grammars, places, arg, rest, depth - 1);
    }
}
