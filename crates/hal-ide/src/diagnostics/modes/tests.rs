//! The wording of each mode fault.

use crate::fixture::Fixture;

const TYPES: &str = "
//- types.hal
:- export typedef way -> north ; east ; south.
:- export typedef flag -> up ; down deriving [herbrand, delay].
:- export typedef route -> stop ; go(way, route) ; split(route, route).
:- export instdef straight -> stop ; go(bound(north), straight).
";

macro_rules! messages {
    ($($name:ident: $text:literal,)*) => {$(
        #[test]
        fn $name() {
            let lines: Vec<&str> = $text.lines().skip(1).map(str::trim).collect();
            let text = format!(":- import types, list.\n{}{TYPES}", lines.join("\n"));
            insta::assert_snapshot!(Fixture::new(&text).render_diagnostics());
        }
    )*};
}

messages! {
    a_misspelled_variable: "
        :- pred bill(int::in, int::out) is det.
        bill(Price, Total) :- Taxed = Price * 2, Total = Taxd + 1, Taxed > 0.",
    the_goal_that_others_wait_for: "
        :- pred report(int::out) is det.
        report(Out) :- Out = Sum + 1, length(Items, Sum), reverse(Source, Items), Source = [_|_], Sum > 0.",
    a_fault_in_several_modes: "
        :- pred mix(int, int, int).
        :- mode mix(in, in, out) is det.
        :- mode mix(in, out, out) is det.
        :- mode mix(out, in, out) is det.
        :- mode mix(in, out, in) is det.
        mix(A, B, C) :- C = A * B.",
    no_mode_fits: "
        :- pred prefix(list(int)::in, list(int)::out) is det.
        prefix(Front, Whole) :- join(Front, Back, Whole), Back = Back.
        :- pred join(list(int), list(int), list(int)).
        :- mode join(in, in, out) is det.
        :- mode join(out, out, in) is multi.",
    a_callee_needs_a_solver_type: "
        :- pred blanks(list(T)::out(list(old))) is det.
        blanks(Xs) :- variables(3, Xs).",
    reinst_old_of_a_herbrand_type: "
        :- typedef lamp -> on ; off deriving solver.
        :- reinst_old lamp = ground.",
    modules_disagree_on_a_solver_type: "
        :- import trails.
        :- herbrand way.
        ?- start(Trail), init(Way), Trail = step(Way, _).
        //- trails.hal
        :- import types.
        :- export typedef trail -> halt ; step(way, trail) deriving solver.
        :- export pred start(trail::no) is det.
        start(_).",
    an_instance_disagrees_on_a_solver_type: "
        :- import guesses.
        ?- guess(Way), Way = north.
        //- guesses.hal
        :- import types.
        :- herbrand way.
        :- export class guessed(T) where [ pred guess(T), mode guess(no) is det ].
        :- instance guessed(way).
        :- pred guess(way::no) is det.
        guess(_).",
    a_cycle: "
        :- pred loop(int::out) is det.
        loop(A) :- A = B + 1, B = C * 2, C = A - 3.",
    a_goal_that_needs_its_own_result: "
        :- pred grow(int::out) is det.
        grow(N) :- N = N + 1.",
    a_term_with_a_new_part: "
        :- pred onward(route::out) is det.
        onward(Route) :- Route = go(Way, stop), not Way = north.",
    a_stuck_goal_inside_a_branch: "
        :- pred steer(way::in, int::out) is det.
        steer(Way, Turn) :- ( Way = north -> Turn = 0 ; Turn = Angle * 2, Angle > 0 ).",
    a_value_that_is_ruled_out_deep_inside: "
        :- pred follow(route::in(straight)) is det.
        ?- follow(go(north, go(east, stop))).
        ?- follow(split(stop, stop)).
        :- pred pick(way::in(bound(north ; east))) is det.
        ?- pick(south).",
    a_part_that_may_be_unbound: "
        :- pred show(list(flag)::in) is det.
        ?- init(Flag), show([up, Flag]).
        ?- show([Flag]), Flag = Flag.",
    a_closure_that_does_not_fit: "
        :- pred each(pred(int)::in(pred(in) is det)) is det.
        :- pred odd(int::in) is semidet.
        :- pred make(int::out) is det.
        ?- each(odd).
        ?- each(make).
        ?- Goals = [odd], last(Goals, Goal), each(Goal).
        :- pred blind(pred(int)::in) is det.
        blind(Goal) :- each(Goal).
        ?- call(Goal, 1), each(Goal).",
    a_number_that_was_meant_for_a_solver: "
        :- import simplex.
        ?- Cost >= 0.0, Cost =< 9.0.
        ?- init(Cost), Cost >= 0.0, Cost =< 9.0.",
    globals_keep_their_order: "
        :- glob_var Seen has_type int init_value 0.
        ?- $Seen := Count, Count = $Seen.",
    a_mismatch_in_a_disjunction: "
        :- pred cost(way::in, int::out) is det.
        cost(Way, Cost) :- ( Way = north, Cost = 1 ; Way = east ; Way = south, Cost = 3 ).",
    outputs_that_fall_short: "
        :- pred plan(way::in, route::out(straight), flag::out) is det.
        plan(Way, go(Way, stop), _).
        :- func fresh(int) --> flag.
        :- mode fresh(in) --> out is det.
        fresh(_) --> Flag :- init(Flag).",
    a_default_mode_that_does_not_hold: "
        :- func padded(list(T)) --> list(T) <= solver(T).
        padded(Items) --> [_|Items].",
    limits_of_the_checker: "
        :- pred raise(list(flag)::(list(old) -> ground)) is semidet.
        raise([Flag]) :- Flag = up.
        :- pred turn(way::in, way::out(bound(north ; east))) is det.
        turn(Way, Turned) :- ( Way = south -> Turned = north ; Turned = Way ).
        :- pred lift(flag::og) is semidet.
        :- pred later(flag::og) is semidet.
        later(Flag) :- Goal = lift(Flag), call(Goal).",
    uncovered_cases: "
        :- pred first_step(route::in, way::out) is det.
        first_step(go(north, _), north).
        first_step(stop, north).
        :- pred cost(way::in, int::out) is det.
        cost(Way, Cost) :- ( Way = north, Cost = 1 ; Way = east, Cost = 2 ).
        :- pred head(list(T)::in, T::out) is det.
        head(List, First) :- List = [First|_].
        :- func name(int) --> string.
        name(1) --> \"one\".
        name(2) --> \"two\".",
    goals_that_can_fail: "
        :- pred equal(int::in, int::in) is det.
        equal(N, N).
        :- pred check(int::in, int::in) is det.
        check(A, B) :- +(A, 1, B).
        :- pred positive(int::in, int::out) is det.
        positive(N, M) :- ( N > 0 -> M = N ).",
    many_solutions: "
        :- pred size(int::in, int::out) is det.
        size(N, N) :- N >= 0.
        size(N, 0 - N) :- N < 0.
        :- pred any(list(int)::in, int::out) is semidet.
        any(Ns, N) :- member(N, Ns).
        :- pred wait(flag::oo, flag::oo) is semidet.
        wait(A, B) :- ( bound(A) ==> ( B = up ; B = down ) ).",
    faulty_modes: "
        :- pred opaque(list(T)::in(list(elist))) is det.
        :- pred apply(pred(int)::in(pred(in, in) is det)) is det.
        :- constraint raised(flag).
        :- mode raised(og) is semidet.
        :- class shown(T) where [ pred show(T), mode show(oo) is det ].
        :- instance shown(flag).
        :- pred show(flag::in) is det.",
    a_solver_whose_operations_do_not_fit: "
        :- typedef cell -> cell(int).
        :- pred init(cell::no) is semidet.
        :- pred cell = cell.
        :- mode oo = oo is nondet.",
    an_abstract_equivalence_hides_nothing: "
        :- export_abstract typedef handle = int.",
    a_type_that_cannot_be_initialised: "
        :- pred blank(way::no) is det.
        blank(_).
        ?- X = Y, Y = X.",
    a_delay_on_a_parameter: "
        :- pred wait(T::oo) is semidet.
        wait(X) :- ( bound(X) ==> true ).",
    an_instantiation_that_looks_into_an_abstract_type: "
        :- import vault.
        :- instdef filled -> vault(ground).
        :- pred open(vault::in(filled)) is det.
        //- vault.hal
        :- export_abstract typedef vault -> vault(int) ; bare.",
    clauses_that_go_unchecked: "
        :- import absent.
        :- pred weigh(crate(int, int)::in) is det.
        :- typedef crate(T) -> crate(T).
        ?- weigh(_).
        ?- supplied(1).",
    rules_that_break_their_constraint: "
        :- constraint limit(int::in) is det.
        limit(N) ==> N > 0.
        limit(N) ==> member(M, [1, 2]), limit(N + M).
        :- constraint hoist(flag::oo) is semidet.
        hoist(Flag) <=> ( Flag = up ; Flag = down ).",
    a_parameter_that_is_initialised: "
        :- pred blank(list(T)::out(list(old))) is det.
        blank([_]).",
}
