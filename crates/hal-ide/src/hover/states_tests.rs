//! The ti-states that a hover shows.

use crate::fixture::Fixture;

macro_rules! hovers {
    ($($name:ident: $text:literal,)*) => {$(
        #[test]
        fn $name() {
            let fixture = Fixture::new($text);
            let (file, offset) = fixture.cursor();
            insta::assert_snapshot!(fixture.analysis().hover(file, offset).unwrap().plain);
        }
    )*};
}

hovers! {
    an_equation_in_each_mode: "
        :- pred cons(T, list(T), list(T)).
        :- mode cons(in, in(elist), out) is det.
        :- mode cons(out, in, in) is semidet.
        cons(First, Rest, All) :- All $0= [First|Rest].",
    a_call_with_an_init_and_an_implied_mode: "
        :- typedef seat -> window ; aisle deriving solver.
        :- pred assign(list(seat)::oo, int::out) is det.
        ?- N = 3, assign([Seat, aisle],$0 N + 1), Seat = Seat.",
    a_variable_with_its_grammar: "
        :- instdef even -> [] ; [ground|odd].
        :- instdef odd -> [ground|even].
        :- pred rest(list(int)::in(even), list(int)::out) is semidet.
        rest(All, Rest) :- All = [_|$0Rest].",
    a_grammar_that_has_no_name: "
        :- instdef twos -> [] ; [ground, ground|twos].
        :- instdef threes -> [] ; [ground, ground, ground|threes].
        :- pred same(list(int)::in(twos), list(int)::in(threes)) is semidet.
        same(A, B) :- $0A = B.",
    a_solver_variable: "
        :- typedef nest -> egg ; twig(nest) deriving solver.
        ?- init($0Nest), Nest = twig(_).",
    an_abstract_type_keeps_its_constructors: "
        :- import fd.
        ?- init(X), $0X >= 1.",
    a_head: "
        :- pred split(list(int)::in, pair(int, list(int))::out) is semidet.
        split([First|Rest],$0 (Double, Rest)) :- Double = First * 2.",
    a_disjunction: "
        :- typedef way -> north ; east ; south.
        ?- ( Way = north, Local = 1, Local > 0 $0; Way = east ), Way = Way.",
    a_stuck_goal: "
        :- pred half(int::out) is det.
        half(N) :- M = 4, N $0= M // Unknown.",
    a_goal_that_never_runs: "
        ?- fail, X $0= 1.",
    a_polymorphic_result: "
        :- import list.
        :- pred odd(int::in) is semidet.
        ?- reverse([odd], $0Tests).",
}
