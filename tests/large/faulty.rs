//! Large programs with a fault in every part, or with one where it is hardest to find.

use super::ordinary::{NAT, STEP, late_bindings, late_inits};
use super::{Shape, commas, goals, joined, lines, shape};

const TABLE: &str = ":- pred f(int::in, yesno::out) is semidet.\n";

fn facts(count: usize, fact: impl Fn(usize) -> String) -> String {
    TABLE.to_owned() + &lines(count, fact)
}

pub const SHAPES: &[Shape] = &[
    shape("facts_syntax", 20_000, "syntax", |n| facts(n, |i| format!("f({i} yes)."))),
    shape("facts_unclosed", 20_000, "syntax", |n| facts(n, |i| format!("f({i}, [yes."))),
    shape("facts_without_stops", 20_000, "syntax", |n| facts(n, |i| format!("f({i}, yes)"))),
    shape("facts_undefined", 20_000, "undefined", |n| facts(n, |i| format!("f({i}, yes{i})."))),
    shape("facts_mistyped", 20_000, "type-mismatch", |n| facts(n, |i| format!("f({i}, {i})."))),
    shape("facts_unbound", 20_000, "weak-output", |n| facts(n, |i| format!("f({i}, _)."))),
    shape("facts_stuck", 20_000, "unschedulable", |n| {
        facts(n, |i| format!("f({i}, no) :- f(_, _)."))
    }),
    shape("facts_overlapping", 20_000, "determinism", |n| {
        facts(n, |i| format!("f({}, no).", i / 2))
    }),
    shape("facts_faulty_on_one_line", 20_000, "weak-output", |n| {
        TABLE.to_owned() + &joined(n, " ", |i| format!("f({i}, _)."))
    }),
    shape("facts_inferred_disputed", 20_000, "type-mismatch", |n| {
        ":- mode f(out) is multi.\n".to_owned() + &lines(n / 2, |i| format!("f({i}).\nf(yes)."))
    }),
    shape("predicates_undefined", 5_000, "undefined", |n| {
        lines(n, |i| format!(":- pred part{i} is det.\npart{i} :- prat{i}."))
    }),
    shape("globals_undefined", 2_000, "undefined", |n| {
        lines(n, |i| format!(":- glob_var Part{i} has_type int init_value 0.\n?- $Prat{i} := 1."))
    }),
    shape("long_names_misspelled", 100_000, "singleton undefined", |n| {
        let a = "a".repeat(n);
        format!(":- typedef {a}s -> {a}b.\n:- pred p({a}t::in) is det.\np(X{a}) :- Y{a} = {a}c.\n")
    }),
    shape("predicates_without_modes", 5_000, "missing-mode", |n| lines(n, |i| format!("p{i}(1)."))),
    shape("predicates_stuck", 5_000, "unschedulable", |n| {
        STEP.to_owned()
            + &lines(n, |i| format!(":- pred p{i}(int::out) is det.\np{i}(X) :- step(_, X)."))
    }),
    shape("declarations_undefined", 5_000, "undefined", |n| {
        lines(n, |i| format!(":- typedef type{i} -> c{i}(tpye{i})."))
    }),
    shape("declarations_repeated", 5_000, "duplicate", |n| {
        lines(n, |_| ":- typedef t -> c.".into())
    }),
    shape("modes_repeated", 1_000, "duplicate-mode", |n| {
        lines(n, |_| ":- mode p(in) is semidet.".into()) + "p(1).\n?- p(2).\n"
    }),
    shape("modes_unfit", 1_000, "unschedulable", |n| {
        let mode = |i: usize| commas(12, |bit| ["in", "out"][i >> bit & 1].into());
        let (zeros, blanks) = (commas(13, |_| "0".into()), commas(13, |_| "_".into()));
        lines(n, |i| format!(":- mode p(in, {}) is semidet.", mode(i)))
            + &format!("p({zeros}).\n?- p({blanks}).\n")
    }),
    shape("constructors_uncovered", 5_000, "determinism", |n| {
        let all = joined(n, " ; ", |i| format!("c{i}"));
        format!(":- typedef t -> {all}.\n:- pred p(t::in) is det.\n")
            + &lines(n / 2, |i| format!("p(c{i})."))
    }),
    shape("singletons", 20_000, "singleton", |n| {
        format!(
            ":- pred p(list(int)::in) is semidet.\np([{}]).\n",
            commas(n, |i| format!("Item{i}"))
        )
    }),
    shape("outputs_unbound", 1_000, "weak-output", |n| {
        let (types, blanks) = (commas(n, |_| "int::out".into()), commas(n, |_| "_".into()));
        format!(":- pred p({types}) is det.\np({blanks}).\n")
    }),
    shape("goals_undefined", 2_000, "undefined", |n| {
        format!("?- {}.\n", goals(n, |i| format!("g{i}")))
    }),
    shape("goals_unreachable", 2_000, "", |n| {
        format!("{STEP}?- fail, {}.\n", goals(n, |i| format!("step({i}, _)")))
    }),
    shape("goals_stuck", 2_000, "unschedulable", |n| {
        format!("{STEP}?- {}.\n", goals(n, |_| "step(_, _)".into()))
    }),
    shape("goals_stuck_in_a_ring", 2_000, "unschedulable", |n| {
        format!("{STEP}?- {}.\n", goals(n, |i| format!("step(X{i}, X{})", (i + 1) % n)))
    }),
    shape("goals_stuck_in_a_chain", 2_000, "unschedulable", |n| {
        let body = goals(n, |i| format!("step(X{}, X{i})", i + 1));
        format!("{STEP}?- X0 > 0, {body}, X{n} > 0.\n")
    }),
    shape("goals_stuck_on_one_variable", 2_000, "unschedulable", |n| {
        format!("{STEP}?- {}.\n", goals(n, |_| "step(X, _)".into()))
    }),
    shape("branch_stuck_on_many_variables", 20_000, "unschedulable", |n| {
        let list = commas(n, |i| format!("X{i}"));
        format!("?- ( [{list}] = [1|_] ; true ), [{list}] = [_|_].\n")
    }),
    shape("goals_with_runtime_errors", 2_000, "runtime-mode-error", |n| {
        let body = goals(n, |i| format!("B{i} = box(_)"));
        let boxes = goals(n, |i| format!("init(B{i})"));
        format!("{NAT}:- typedef box -> box(int) deriving solver.\n?- {boxes}, {body}, true.\n")
            .replace("box(_)", "box(V)")
    }),
    shape("disjunction_mismatched", 20_000, "branch-mismatch", |n| {
        format!("?- ( {} ; true ), X > 0.\n", joined(n, "\n    ; ", |i| format!("X = {i}")))
    }),
    shape("list_too_weak", 20_000, "weak-output", |n| {
        let list = commas(n, |_| "z".into());
        format!("{NAT}:- pred l(nat::oo, list(nat)::out) is det.\nl(X, [{list}, X]).\n")
    }),
    shape("stuck_under_branches", 40, "unschedulable", |n| {
        late_bindings(n, ", step(_, _)", "( N > 0 -> @ ; true )")
    }),
    shape("stuck_under_disjuncts", 40, "unschedulable", |n| {
        late_bindings(n, ", step(_, _)", "( N > 0 ; @ )")
    }),
    shape("stuck_under_negations", 40, "unschedulable", |n| {
        late_bindings(n, ", step(_, _)", "\\+ ( @ )")
    }),
    shape("stuck_under_inits", 40, "unschedulable", |n| {
        late_inits(n, ", step(_, _)", "( N = z ; @ )")
    }),
    shape("brackets_unclosed", 20_000, "syntax", |n| format!("p :- {}.\n", "q([".repeat(n))),
    shape("quotes_unclosed", 20_000, "syntax", |n| lines(n, |_| "p(\"a).".into())),
    shape("comments_unclosed", 20_000, "syntax", |n| lines(n, |_| "/* p.".into())),
    shape("noise", 200_000, "syntax", |n| {
        let mut random = fastrand::Rng::with_seed(0);
        (0..n).map(|_| char::from(*random.choice(b"aX1 \n(),;|[]:-=>").unwrap())).collect()
    }),
];
