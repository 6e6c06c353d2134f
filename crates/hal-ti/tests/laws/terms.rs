use fastrand::Rng;
use hal_ti::{Grammars, Ti};

use crate::definitions::{MODULE, RandomDefinitions, Sort};
use crate::trees::{Set, Sets, Trees};

const SEEDS: u64 = 120;
/// These share one store, so later ones meet the results and the tables of earlier ones.
const PAIRS_PER_SEED: usize = 6;

/// A grammar with the trees that it derives.
#[derive(Clone, Copy)]
struct Operand {
    ti: Ti,
    set: Set,
}

struct Case {
    seed: u64,
    trees: Trees,
    left: Operand,
    right: Operand,
    meet: Operand,
    join: Operand,
    /// A grammar made from a declaration, with what the declaration means.
    declared: (Operand, Set),
    is_within: bool,
    is_open: bool,
    /// All the ground trees of the type.
    ground: Set,
}

/// `law` says whether the case was a telling one, and enough must be.
fn check(law: impl Fn(&Case) -> bool) {
    let mut telling = 0;
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let (defs, sort) =
            (RandomDefinitions::new(rng), Sort::ALL[[0, 0, 0, 1, 1, 2][rng.usize(..6)]]);
        let grammars = &mut Grammars::new(&defs, MODULE);
        let (ty, mut earlier) = (grammars.own_type(&sort.ty()), Vec::new());
        for _ in 0..PAIRS_PER_SEED {
            let inst = sort.random_inst(rng);
            let (fresh, other) = (grammars.rt(ty, &inst), grammars.rt(ty, &sort.random_inst(rng)));
            let mut pair =
                [fresh, rng.choice(earlier.clone()).filter(|_| rng.bool()).unwrap_or(other)];
            rng.shuffle(&mut pair);
            let [left, right] = pair;
            let meet = grammars.meet(left, right);
            let join = grammars.join(left, right).expect("neither is new");
            earlier.extend([meet, join]);
            let mut sets = Sets::default();
            let [left, right, meet, join, fresh] = [left, right, meet, join, fresh]
                .map(|ti| Operand { ti, set: sets.derived(grammars, sort, ti) });
            telling += usize::from(law(&Case {
                seed,
                declared: (fresh, sets.declared(&defs, sort, &inst)),
                ground: sets.declared(&defs, sort, &hal_types::Inst::Ground),
                trees: sets.enumerate(),
                is_within: grammars.is_within(left.ti, right.ti),
                is_open: grammars.is_open(meet.ti),
                left,
                right,
                meet,
                join,
            }));
        }
    }
    assert!(telling >= 10, "only {telling} cases put the law to the test");
}

#[test]
fn a_grammar_derives_what_its_declaration_means() {
    check(|Case { seed, trees, declared: (grammar, meaning), .. }| {
        assert_eq!(trees.find([grammar.set, *meaning], |[a, b]| a != b), None, "seed {seed}");
        assert_eq!(grammar.ti == Ti::BOTTOM, trees.is_empty(*meaning), "seed {seed}");
        grammar.ti == Ti::BOTTOM
    });
}

#[test]
fn order_is_inclusion() {
    check(|Case { seed, trees, left, right, is_within, .. }| {
        assert_eq!(*is_within, trees.is_subset(left.set, right.set), "seed {seed}");
        *is_within && left.ti != right.ti && left.ti != Ti::BOTTOM
    });
}

#[test]
fn meet_is_intersection() {
    check(|Case { seed, trees, left, right, meet, is_open, ground, .. }| {
        let wrong = trees.find([left.set, right.set, meet.set], |[a, b, both]| both != (a && b));
        assert_eq!(wrong, None, "seed {seed}");
        assert_eq!(meet.ti == Ti::BOTTOM, trees.is_empty(meet.set), "seed {seed}");
        assert_eq!(*is_open, !trees.is_subset(meet.set, *ground), "seed {seed}");
        meet.ti == Ti::BOTTOM && left.ti != Ti::BOTTOM && right.ti != Ti::BOTTOM
    });
}

#[test]
fn join_is_the_least_deterministic_grammar_above_both() {
    check(|Case { seed, trees, left, right, join, .. }| {
        let sets = [left.set, right.set, join.set];
        assert_eq!(trees.find(sets, |[a, b, either]| (a || b) && !either), None, "seed {seed}");
        assert!(trees.has_only_paths_of(join.set, &sets[..2]), "seed {seed}");
        trees.find(sets, |[a, b, either]| either && !a && !b).is_some()
    });
}
