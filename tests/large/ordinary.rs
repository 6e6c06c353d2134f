//! Correct programs that are large in one way each.

use super::{Shape, commas, goals, joined, lines, nested, shape};

pub const STEP: &str = ":- pred step(int::in, int::out) is det.\nstep(X, X).\n";
pub const NAT: &str = ":- typedef nat -> z ; s(nat) deriving solver.
:- pred link(nat::oo, nat::oo) is semidet.\nlink(X, X).\n";

pub const WIDE: &[Shape] = &[
    shape("facts", 20_000, "", |n| {
        ":- pred f(int, string).\n:- mode f(in, out) is semidet.\n:- mode f(out, out) is multi.\n"
            .to_owned()
            + &lines(n, |i| format!("f({i}, \"v{i}\")."))
    }),
    shape("facts_inferred", 20_000, "", |n| {
        ":- mode f(in, out) is semidet.\n".to_owned() + &lines(n, |i| format!("f({i}, [yes, no])."))
    }),
    shape("facts_two_keys", 20_000, "", |n| {
        ":- pred f(int::in, int::in, int::out) is semidet.\n".to_owned()
            + &lines(n, |i| format!("f({}, {}, {i}).", i / 100, i % 100))
    }),
    shape("facts_on_one_line", 20_000, "", |n| {
        ":- pred f(int::in, int::out) is semidet. ".to_owned()
            + &joined(n, " ", |i| format!("f({i}, {i})."))
    }),
    shape("predicates", 5_000, "", |n| {
        STEP.to_owned()
            + &lines(n, |i| {
                format!(":- pred p{i}(int::in, int::out) is det.\np{i}(X, Y) :- step(X, Y).")
            })
    }),
    shape("queries", 5_000, "", |n| STEP.to_owned() + &lines(n, |i| format!("?- step({i}, _)."))),
    shape("list", 20_000, "", |n| {
        format!(":- pred l(list(int)::out) is det.\nl([{}]).\n", commas(n, |i| i.to_string()))
    }),
    shape("list_matched", 20_000, "", |n| {
        let list = commas(n, |i| i.to_string());
        format!(":- pred l(list(int)::in) is semidet.\nl([{list}]).\nl([]).\n")
    }),
    shape("list_of_inits", 20_000, "", |n| {
        let list = commas(n, |_| "_".into());
        format!("{NAT}:- pred l(list(nat)::no) is det.\nl(L) :- L = [{list}].\n")
    }),
    shape("list_of_calls", 5_000, "", |n| {
        let list = commas(n, |i| format!("X + {i}"));
        format!(":- pred l(int::in, list(int)::out) is det.\nl(X, L) :- L = [{list}].\n")
    }),
    shape("goals_backwards", 2_000, "", |n| {
        let body = goals(n, |i| format!("step(X{}, X{})", n - i - 1, n - i));
        format!("{STEP}:- pred p(int::in, int::out) is det.\np(X0, X{n}) :-\n    {body}.\n")
    }),
    shape("equations_backwards", 2_000, "", |n| {
        let body = goals(n, |i| format!("X{} = [{i}|X{}]", n - i, n - i - 1));
        format!(":- pred p(list(int)::out) is det.\np(X{n}) :-\n    {body}, X0 = [].\n")
    }),
    shape("goals_with_inits", 2_000, "", |n| {
        let body = goals(n, |i| format!("link(X{i}, X{})", i + 1));
        format!("{NAT}:- pred p(nat::no, nat::no) is semidet.\np(X0, X{n}) :-\n    {body}.\n")
    }),
    shape("constraints", 2_000, "", |n| {
        let body = goals(n, |i| format!("X{i} + 1.0 =< X{}", i + 1));
        format!(
            ":- import simplex.\n:- pred p(cfloat::no, cfloat::no) is semidet.\np(X0, X{n}) :-\n    {body}.\n"
        )
    }),
    shape("variables", 20_000, "", |n| {
        let (body, list) = (commas(n, |i| format!("X{i} = {i}")), commas(n, |i| format!("X{i}")));
        format!(":- pred p(list(int)::out) is det.\np(L) :-\n    L = [{list}],\n    {body}.\n")
    }),
    shape("one_variable", 20_000, "", |n| {
        let body = goals(n, |i| format!("X > {i}"));
        format!("{STEP}:- pred p is semidet.\np :-\n    {body}, step(0, X).\n")
    }),
    shape("disjunction", 20_000, "", |n| {
        let body = joined(n, "\n; ", |i| format!("X = {i}, Y = {i}"));
        format!(":- pred p(int::in, int::out) is semidet.\np(X, Y) :-\n    ( {body} ).\n")
    }),
    shape("disjunctions", 2_000, "", |n| {
        let body =
            goals(n, |i| format!("( X{i} = yes, X{0} = no ; X{i} = no, X{0} = yes )", i + 1));
        format!(":- pred p(yesno::in, yesno::out) is det.\np(X0, X{n}) :-\n    {body}.\n")
    }),
    shape("arguments", 1_000, "", |n| {
        let (types, vars) = (commas(n, |_| "int::in".into()), commas(n, |i| format!("X{i}")));
        format!(":- pred p({types}) is det.\np({vars}) :- p({vars}).\n")
    }),
    shape("arguments_inferred", 1_000, "", |n| {
        let (modes, vars) = (commas(n, |_| "in".into()), commas(n, |i| format!("X{i}")));
        format!(":- mode p({modes}) is det.\np({vars}) :- p({vars}).\n")
    }),
    shape("modes", 1_000, "", |n| {
        let mode = |i: usize| commas(12, |bit| ["in", "out"][i >> bit & 1].into());
        let (types, zeros) = (commas(12, |_| "int".into()), commas(12, |_| "0".into()));
        let modes = lines(n, |i| format!(":- mode p({}) is semidet.", mode(i)));
        format!(":- pred p({types}).\n{modes}p({zeros}).\n?- p({zeros}).\n")
    }),
    shape("rules", 2_000, "", |n| {
        ":- constraint c(int).\n:- mode c(in) is semidet.\n".to_owned()
            + &lines(n, |i| format!("c(X) <=> X > {i} | c({i})."))
    }),
    shape("comments", 100_000, "", |n| lines(n, |i| format!("% Line {i}.")) + STEP),
];

pub const DECLARATIONS: &[Shape] = &[
    shape("constructors", 5_000, "", |n| {
        let all = joined(n, " ; ", |i| format!("c{i}"));
        format!(":- typedef t -> {all}.\n:- pred next(t::in, t::out) is det.\n")
            + &lines(n, |i| format!("next(c{i}, c{}).", (i + 1) % n))
    }),
    shape("constructors_in_many_predicates", 2_000, "", |n| {
        format!(":- typedef t -> {}.\n", joined(2_000, " ; ", |i| format!("c{i}")))
            + &lines(n, |i| format!(":- pred p{i}(t::in) is semidet.\np{i}(c{}).", i % 2_000))
    }),
    shape("recursive_instantiations", 100, "", |n| {
        let next = |i: usize| (i + 1) % n;
        ":- typedef t -> leaf ; one(t) ; two(t, t).\n".to_owned()
            + &lines(n, |i| format!(":- instdef i{i} -> leaf ; one(i{}) ; two(i0, i{i}).", next(i)))
            + &lines(n, |i| {
                let j = next(i);
                format!(":- pred p{i}(t::in(i{i}), t::out(i{j})) is semidet.\np{i}(one(X), X).")
            })
    }),
    shape("recursive_types", 1_000, "", |n| {
        lines(n, |i| format!(":- typedef t{i} -> end{i} ; on{i}(t{}).", (i + 1) % n))
            + ":- pred p(t0::in, t1::out) is semidet.\np(on0(X), X).\n"
    }),
    shape("inferred_chain", 2_000, "", |n| {
        lines(n, |i| format!(":- mode p{i}(out) is det.\np{i}(X) :- p{}(X).", i + 1))
            + &format!(":- mode p{n}(out) is det.\np{n}(1).\n")
    }),
    shape("inferred_ring", 2_000, "", |n| {
        lines(n, |i| {
            format!(":- mode p{i}(in) is semidet.\np{i}(X) :- X > 0, p{}(X).", (i + 1) % n)
        })
    }),
    shape("equivalences", 5_000, "", |n| {
        let link = |i: usize| {
            let j = i + 1;
            format!(":- typedef t{i} = t{j}.\n:- instdef i{i} = i{j}.\n:- modedef m{i} = m{j}.")
        };
        lines(n, link)
            + &format!(
                ":- typedef t{n} = int.\n:- instdef i{n} = ground.\n:- modedef m{n} = in(i0).\n"
            )
            + ":- pred p(t0::m0) is det.\np(_).\n"
    }),
    shape("imports_in_a_chain", 1_000, "", |n| {
        let module = |i: usize| {
            let j = i + 1;
            format!("//- m{i}.hal\n:- import m{j}.\n:- export typedef t{i} = t{j}.")
        };
        ":- import m0.\n:- pred p(t0::out) is det.\np(1).\n".to_owned()
            + &lines(n, module)
            + &format!("//- m{n}.hal\n:- export typedef t{n} = int.\n")
    }),
    shape("imports", 1_000, "", |n| {
        lines(n, |i| format!(":- import m{i}."))
            + &lines(n, |i| format!("?- p{i}(_)."))
            + &lines(n, |i| {
                format!("//- m{i}.hal\n:- export pred p{i}(int::out) is det.\np{i}(1).")
            })
    }),
    shape("overloads", 200, "", |n| {
        lines(n, |i| {
            format!(
                ":- typedef t{i} -> c{i} ; none.\n:- pred p(t{i}::in) is semidet.\np(c{i}).\n?- X = none, p(X), X = c{i}."
            )
        })
    }),
    shape("instances", 200, "", |n| {
        ":- class c(T) where [pred m(T), mode m(in) is det].\n".to_owned()
            + &lines(n, |i| {
                format!(
                    ":- typedef t{i} -> c{i}.\n:- instance c(t{i}).\n:- pred m(t{i}::in) is det.\nm(c{i})."
                )
            })
    }),
];

/// Each level binds, after its inner goal, a variable that the innermost goal needs.
pub fn late_bindings(depth: usize, core: &str, branch: &str) -> String {
    let needs = commas(depth, |i| format!("X{i} > 0")) + core;
    let body = nested(depth, &needs, |i| format!("{branch},\n    step(N, X{i})"));
    format!("{STEP}:- pred p(int::in) is nondet.\np(N) :- {body}.\n")
}

/// Nothing binds the variables, so each level has one to initialise.
pub fn late_inits(depth: usize, core: &str, branch: &str) -> String {
    let needs = commas(depth, |i| format!("link(X{i}, N)")) + core;
    let body = nested(depth, &needs, |i| format!("{branch},\n    link(X{i}, N)"));
    format!("{NAT}{STEP}:- pred p(nat::oo) is nondet.\np(N) :- {body}.\n")
}

pub const BRANCHES: &[Shape] = &[
    shape("then_branches", 40, "", |n| late_bindings(n, "", "( N > 0 -> @ ; true )")),
    shape("else_branches", 40, "", |n| late_bindings(n, "", "( N > 0 -> true ; @ )")),
    shape("conditions", 40, "", |n| late_bindings(n, "", "( @ -> true ; true )")),
    shape("disjuncts", 40, "", |n| late_bindings(n, "", "( N > 0 ; @ )")),
    shape("negations", 40, "", |n| late_bindings(n, "", "\\+ ( @ )")),
    shape("then_branches_with_inits", 40, "", |n| late_inits(n, "", "( 1 > 0 -> @ ; true )")),
    shape("disjuncts_with_inits", 40, "", |n| late_inits(n, "", "( N = z ; @ )")),
    shape("negations_with_inits", 40, "", |n| late_inits(n, "", "\\+ ( @ )")),
    shape("delays_with_inits", 40, "", |n| {
        late_inits(n, "", "( bound(N) ==> @ )").replace("deriving solver", "deriving delay")
    }),
    shape("switches", 40, "", |n| {
        let body = nested(n, &format!("L{n} = _"), |i| {
            format!("( L{i} = [] ; L{i} = [_|L{}],\n    @ )", i + 1)
        });
        format!(":- pred p(list(int)::in) is det.\np(L0) :- {body}.\n")
    }),
];
