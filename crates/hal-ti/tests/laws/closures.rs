use fastrand::Rng;
use hal_hir::Determinism;
use hal_ti::{Grammars, Shape, Ti};
use hal_types::{ArgMode, Inst, Ty};

use crate::definitions::{MODULE, RandomDefinitions, Sort};
use crate::trees::Sets;

const SEEDS: u64 = 40;
const CLOSURES_PER_SEED: usize = 6;
/// The type of the closure's one argument.
const SORT: Sort = Sort::Solver;

/// Gives `law` some closures, whose argument is new in a few.
fn check(mut law: impl FnMut(u64, &mut Grammars, &[Ti])) {
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let defs = RandomDefinitions::new(rng);
        let grammars = &mut Grammars::new(&defs, MODULE);
        let ty = grammars.own_type(&Ty::Closure([SORT.ty()].into()));
        let closures = (0..CLOSURES_PER_SEED).map(|_| {
            let call = if rng.u8(..5) == 0 { Inst::New } else { SORT.random_inst(rng) };
            let mode = ArgMode { call, success: SORT.random_inst(rng) };
            grammars.rt(ty, &Inst::Closure([mode].into(), Determinism::ALL[rng.usize(..6)]))
        });
        let closures: Vec<Ti> = closures.collect();
        law(seed, grammars, &closures);
    }
}

fn pairs(closures: &[Ti]) -> impl Iterator<Item = (Ti, Ti)> {
    closures.iter().flat_map(move |left| closures.iter().map(move |right| (*left, *right)))
}

/// Its call and success grammars and its determinism, if it can be called.
fn parts(grammars: &mut Grammars, closure: Ti) -> Option<(Ti, Ti, Determinism)> {
    let Shape::Closure(mode) = grammars.shape(closure) else { return None };
    let arg = grammars.closure_args(mode)[0];
    Some((arg.call, arg.success, mode.determinism))
}

fn is_subset(grammars: &mut Grammars, small: Ti, large: Ti) -> bool {
    if small == Ti::NEW {
        return large == Ti::NEW;
    }
    let mut sets = Sets::default();
    let [small, large] = [small, large].map(|ti| sets.derived(grammars, SORT, ti));
    sets.enumerate().is_subset(small, large)
}

#[test]
fn a_closure_may_take_more_and_give_less() {
    let mut strict = 0;
    check(|seed, grammars, closures| {
        for (given, wanted) in pairs(closures) {
            let (takes, gives, determinism) = parts(grammars, given).unwrap();
            let (passed, expected, allowed) = parts(grammars, wanted).unwrap();
            let will_do = determinism.is_within(allowed)
                && is_subset(grammars, passed, takes)
                && is_subset(grammars, gives, expected);
            assert_eq!(grammars.is_within(given, wanted), will_do, "seed {seed}");
            strict += usize::from(will_do && !is_subset(grammars, takes, passed));
        }
    });
    assert!(strict >= 10, "only {strict} pairs tell contravariance from invariance");
}

#[test]
fn meet_and_join_are_the_nearest_bounds() {
    check(|seed, grammars, closures| {
        for (left, right) in pairs(closures) {
            let (meet, join) = (grammars.meet(left, right), grammars.join(left, right).unwrap());
            for &other in closures.iter().chain(&[meet, join]) {
                let is_above = grammars.is_within(left, other) && grammars.is_within(right, other);
                let is_below = grammars.is_within(other, left) && grammars.is_within(other, right);
                // Above closures that disagree on `new` lies only a mode that no call can use.
                let is_useless =
                    is_above && parts(grammars, other).is_some_and(|it| it.0 == Ti::BOTTOM);
                if parts(grammars, join).is_some() || !is_useless {
                    assert_eq!(grammars.is_within(join, other), is_above, "seed {seed}");
                }
                assert_eq!(grammars.is_within(other, meet), is_below, "seed {seed}");
            }
        }
    });
}

#[test]
fn closures_that_disagree_on_new_join_to_one_that_cannot_be_called() {
    let mut disagreements = 0;
    check(|seed, grammars, closures| {
        for (left, right) in pairs(closures) {
            let calls = [left, right].map(|closure| parts(grammars, closure).unwrap().0);
            if calls[0] == Ti::NEW && calls[1] != Ti::NEW && calls[1] != Ti::BOTTOM {
                disagreements += 1;
                let join = grammars.join(left, right).unwrap();
                assert_eq!(grammars.shape(join), Shape::Any { unbound: false }, "seed {seed}");
            }
        }
    });
    assert!(disagreements >= 10);
}
