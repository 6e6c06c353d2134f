//! Finding the names that a misspelled one may have meant.

use hal_hir::Name;

/// How many names are compared letter by letter.
const MAX_COMPARED: usize = 48;

/// Names, each with the set of its letters, which rules most of them out in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spellings {
    names: Vec<Name>,
    letters: Vec<u64>,
}

/// How many letters must be changed, added, dropped or swapped to turn one name into the other.
pub fn slips(left: &str, right: &str) -> usize {
    // The count takes the product of the lengths, and nobody types a name this long.
    const MAX_BYTES: usize = 100;
    if left.len().max(right.len()) > MAX_BYTES {
        usize::MAX
    } else {
        strsim::osa_distance(left, right)
    }
}

fn letters_of(name: &str) -> u64 {
    let bit = |letter: char| match letter.to_digit(36) {
        Some(digit) => digit,
        None => 36 + u32::from(letter) % 28,
    };
    name.chars().flat_map(char::to_lowercase).fold(0, |set, letter| set | 1 << bit(letter))
}

impl Spellings {
    pub fn new(names: Vec<Name>) -> Self {
        Self { letters: names.iter().map(|name| letters_of(name)).collect(), names }
    }

    /// The names within about one slip in three letters of `written`, the nearest first.
    pub fn near(&self, written: &str) -> impl Iterator<Item = &Name> {
        let most = (written.chars().count() + 1) / 3;
        let (folded, own) = (written.to_lowercase(), letters_of(written));
        let mut likely: Vec<(u32, &Name)> = Vec::new();
        // A slip takes at most one letter out of the set and puts one in.
        let mut bound = 2 * most as u32 + 1;
        for (letters, name) in self.letters.iter().zip(&self.names) {
            let unshared = (letters ^ own).count_ones();
            if unshared < bound && name.len().abs_diff(written.len()) <= most && name != written {
                likely.insert(likely.partition_point(|it| it.0 <= unshared), (unshared, name));
                if likely.len() > MAX_COMPARED {
                    bound = likely.pop().map_or(bound, |dropped| dropped.0);
                }
            }
        }
        let distance = |name: &Name| slips(&name.to_lowercase(), &folded);
        let mut near: Vec<_> = likely.into_iter().map(|(_, name)| (distance(name), name)).collect();
        near.retain(|(distance, _)| *distance <= most);
        near.sort_unstable();
        near.into_iter().map(|(_, name)| name)
    }
}

#[cfg(test)]
mod tests {
    use super::Spellings;

    #[test]
    fn the_nearest_name_is_found_among_thousands_alike() {
        let names = Spellings::new((0..5_000).map(|at| format!("part{at}").into()).collect());
        for written in ["prat4321", "part4321x", "Part4321", "prt4321", "pary4321"] {
            assert_eq!(names.near(written).next().unwrap(), "part4321", "{written}");
        }
        assert_eq!(names.near("whole").count(), 0);
    }
}
