//! Each test shows the whole text with every hint in its place.

use insta::assert_snapshot;
use text_size::{TextRange, TextSize};

use crate::fixture::Fixture;
use crate::{HintConfig, HintKind};

/// The lines that have hints.
fn shown(text: &str, config: &HintConfig) -> String {
    let fixture = Fixture::new(text);
    let (analysis, file) = (fixture.analysis(), fixture.main());
    let mut text = analysis.text(file).to_string();
    for hint in
        analysis.inlay_hints(file, TextRange::up_to(TextSize::of(&text)), config).iter().rev()
    {
        assert!(!hint.tooltip.is_empty());
        let pad = |is_padded| if is_padded { " " } else { "" };
        text.insert_str(
            hint.offset.into(),
            &format!("{}‹{}›{}", pad(hint.pad_left), hint.label(), pad(hint.pad_right)),
        );
    }
    text.lines().filter(|line| line.contains('‹')).collect::<Vec<_>>().join("\n")
}

fn hints(text: &str) -> String {
    shown(text, &HintConfig::default())
}

const TWO_MODES: &str = "
    :- typedef seat -> window ; aisle deriving solver.
    :- pred seats(int, list(seat)).
    :- mode seats(in, out(list(old))) is nondet.
    :- mode seats(out, in(list(old))) is nondet.
    seats(0, []).
    seats(N, [_Seat|Rest]) :-
        +(Fewer, 1, N),
        seats(Fewer, Rest).
";

#[test]
fn order_inits_and_modes() {
    assert_snapshot!(hints(
        "
        :- typedef level -> low ; high deriving solver.
        :- pred below(level::oo, level::oo) is semidet.
        :- pred find(int, level).
        :- mode find(out, in) is det.
        :- mode by_key @ find(in, no) is det.
        :- pred chain(int::in, level::oo, level::no) is semidet.
        chain(Key, Last, _Spare) :-
            below(_Mid, Last),
            find(Key, Last),
            ( Key > 0 -> below(Top, Last) ; true ),
            by_key @ find(0, Top).
        :- pred open(int::in, level::no) is det.
        open(N, Level) :- ( N > 0 -> Level = high ; true ).
        :- pred blank(level::no) is det.
        blank(_Level).
    "
    ));
}

#[test]
fn hints_name_the_modes_that_they_are_for() {
    assert_snapshot!(hints(TWO_MODES));
}

#[test]
fn values_that_differ_between_modes_share_a_hint() {
    assert_snapshot!(hints(
        "
        :- pred span(int, int).
        :- mode span(in, out) is semidet.
        :- mode span(out, in) is semidet.
        :- mode span(out, out) is semidet.
        span(Low, High) :-
            +(Low, 1, Middle),
            +(Middle, 1, High),
            Middle > 0.
    "
    ));
}

#[test]
fn hints_can_be_narrowed_to_one_mode() {
    let config = HintConfig { only_modes: vec![("seats/2".into(), 2)], ..HintConfig::default() };
    assert_snapshot!(shown(TWO_MODES, &config));
}

#[test]
fn kinds_can_be_switched_off() {
    let config = HintConfig {
        hidden: vec![HintKind::ChosenMode, HintKind::GoalOrder],
        ..HintConfig::default()
    };
    assert_snapshot!(shown(TWO_MODES, &config));
}

#[test]
fn errors_follow_their_line_and_what_was_scheduled_keeps_its_hints() {
    assert_snapshot!(hints(
        "
        :- pred scale(int, int).
        :- mode scale(in, out) is semidet.
        :- mode scale(out, in) is semidet.
        scale(A, B) :-
            +(1, 2, 3),
            B = A * 2.
        :- pred forget(int::out) is det.
        forget(_).
    "
    ));
}

#[test]
fn coercions_wrap_their_term() {
    assert_snapshot!(hints(
        "
        :- import simplex.
        :- pred margin(cfloat::oo, float::in) is semidet.
        margin(Price, Cost) :- Price + 1.0 >= Cost.
    "
    ));
}

#[test]
fn an_inferred_type_can_be_accepted() {
    let text = ":- mode swap(in, out) is det.\r\nswap([A, B], [B, A]).\r\nswap([], []).";
    let fixture = Fixture::new(text);
    let hints = fixture.analysis().inlay_hints(
        fixture.main(),
        TextRange::up_to(TextSize::of(text)),
        &HintConfig::default(),
    );
    let edits: Vec<_> =
        hints.iter().map(|hint| (hint.label(), hint.edit.clone().unwrap())).collect();
    let declaration = ":- pred swap(list(T), list(T)).";
    let edit = crate::TextEdit { range: TextRange::default(), text: format!("{declaration}\r\n") };
    assert_eq!(edits, [(declaration.to_owned(), edit)]);
}

#[test]
fn only_the_items_in_the_range_are_hinted() {
    let fixture = Fixture::new("?- +(1, 2, 3).\n?- +(_, 2, $03).\n?- +(1, _, 3).");
    let (file, offset) = fixture.cursor();
    let hints =
        fixture.analysis().inlay_hints(file, TextRange::empty(offset), &HintConfig::default());
    assert_eq!(hints.iter().map(|hint| hint.label()).collect::<Vec<_>>(), ["mode 2"]);
}
