//! Programs at the limits, and past them.

use super::ordinary::STEP;
use super::{Shape, commas, goals, joined, lines, nested, shape};

const TREE: &str = ":- typedef t -> e ; a(t) ; b(t).\n";
const PRIMES: [usize; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];

fn repeated(depth: usize, core: &str, level: &str) -> String {
    nested(depth, core, |_| level.into())
}

fn term(depth: usize) -> String {
    let term = repeated(depth, "e", "a(@)");
    format!("{TREE}:- pred p(t).\n:- mode p(out) is det.\n:- mode p(in) is semidet.\np({term}).\n")
}

fn sum(length: usize) -> String {
    let sum = joined(length, " + ", |_| "X".into());
    format!(":- pred p(int::in, int::out) is det.\np(X, {sum}).\n")
}

fn else_ifs(length: usize, values: usize) -> String {
    let chain = joined(length, "\n    ; ", |i| format!("X = {i} -> Y = {}", i % values));
    format!(":- pred p(int::in, int::out) is det.\np(X, Y) :- ( {chain} ; Y = 0 ).\n")
}

fn declared_type(depth: usize) -> String {
    let (ty, inst) = (repeated(depth, "int", "list(@)"), repeated(depth, "ground", "list(@)"));
    format!(":- pred p({ty}::in({inst}), {ty}::out) is det.\np(X, X).\n")
}

/// For each prime, the words whose length it divides. Their product has a state for each remainder.
fn counters(copies: usize, body: &str) -> String {
    let counter = |&prime: &usize| {
        let state = |i: usize| {
            let (end, next) = (if i == 0 { "e ; " } else { "" }, (i + 1) % prime);
            format!(":- instdef r{prime}_{i} -> {end}a(r{prime}_{next}).")
        };
        lines(prime, state)
            + &format!(":- pred p{prime}(t::out(r{prime}_0)) is det.\np{prime}(e).\n")
    };
    let calls = PRIMES.map(|prime| format!("p{prime}(X)")).join(body);
    TREE.to_owned()
        + &PRIMES.iter().map(counter).collect::<String>()
        + &lines(copies, |_| format!("?- ( {calls} ), X = e."))
}

/// Four times each size is just under the limit of nesting.
pub const NESTED: &[Shape] = &[
    shape("deep_term", 1_240, "", term),
    shape("deep_sum", 1_240, "", sum),
    shape("deep_else_if", 1_240, "", |n| else_ifs(n, 10)),
    shape("deep_type", 1_240, "", declared_type),
    shape("deep_list", 1_240, "", |n| format!("?- _ = {}.\n", repeated(n, "1", "[@]"))),
    shape("deep_negation", 1_240, "", |n| format!("?- {}.\n", repeated(n, "1 > 0", "\\+ @"))),
    shape("deep_stuck_goal", 620, "unschedulable", |n| {
        format!("{STEP}?- {}.\n", repeated(n, "step(_, _)", "( 1 > 0 ; @ )"))
    }),
];

pub const PAST_LIMITS: &[Shape] = &[
    shape("too_deep_term", 6_000, "limit", term),
    shape("too_deep_sum", 6_000, "limit", sum),
    shape("too_deep_else_if", 6_000, "limit", |n| else_ifs(n, 10)),
    shape("growing_literal_set", 4_000, "limit", |n| else_ifs(n, n)),
    shape("too_deep_type", 6_000, "limit", declared_type),
    shape("too_long_item", 3_000_000, "limit", |n| format!("p(\"{}\").\n", "a".repeat(n))),
    shape("doubling_type", 100, "limit", |n| {
        format!("?- X0 = yes, {}, X{n} = _.\n", goals(n, |i| format!("X{} = (X{i}, X{i})", i + 1)))
    }),
    shape("doubling_inferred_types", 100, "limit", |n| {
        ":- mode p0(in, out) is det.\np0(X, (X, X)).\n".to_owned()
            + &lines(n, |i| {
                format!(
                    ":- mode p{0}(in, out) is det.\np{0}(X, Z) :- p{i}(X, Y), p{i}(Y, Z).",
                    i + 1
                )
            })
    }),
    shape("doubling_equivalences", 100, "limit", |n| {
        lines(n, |i| format!(":- typedef t{} = pair(t{i}, t{i}).", i + 1))
            + ":- typedef t0 = int.\n"
    }),
    shape("deepening_equivalences", 6_000, "limit", |n| {
        lines(n, |i| format!(":- typedef t{} = list(t{i}).", i + 1))
            + &format!(":- typedef t0 = int.\n:- pred p(t{n}::in) is det.\np(_).\n")
    }),
    shape("deepening_type", 12_000, "limit", |n| {
        format!("?- X0 = 1, {}, X{n} = _.\n", goals(n, |i| format!("X{} = [X{i}]", i + 1)))
    }),
    shape("exploding_meet", 1, "limit", |n| counters(n, ", ")),
    shape("exploding_join", 1, "limit", |n| counters(n, " ; ").replace("-> a(", "-> b(r2_0) ; a(")),
    shape("exploding_instantiation", 12, "limit", |n| {
        let params = commas(n, |i| format!("I{i}"));
        let turned = commas(n, |i| format!("I{}", (i + 1) % n));
        let swapped = commas(n, |i| format!("I{}", if i < 2 { 1 - i } else { i }));
        let leaves = commas(n, |i| format!("k{i}"));
        format!(
            ":- typedef t -> e ; n(t, t, t).\n:- instdef i({params}) -> e ; n(I0, i({turned}), i({swapped})).\n"
        ) + &lines(n, |i| format!(":- instdef k{i} -> e."))
            + &format!(":- pred p(t::in(i({leaves}))) is det.\np(_).\n")
    }),
];
