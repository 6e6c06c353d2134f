//! What a clause leaves for hover and navigation, with or without faults.

use hal_db::File;
use hal_types::Definition;

use crate::fixture::Fixture;
use crate::printing::with_printer;

/// Describes the first item.
#[track_caller]
fn check_records(text: &str, expected: [&str; 4]) {
    let fixture = Fixture::new(text);
    let (analysis, file) = (fixture.analysis(), fixture.main());
    let (source, scope) = (analysis.item_source(file, 0), analysis.scope(file));
    let typed = hal_db::typed_clause(analysis.db(), File::of(file), 0).unwrap();
    let references = typed.references.iter().map(|reference| {
        let kind = match reference.target {
            Definition::Pred(_) => "pred",
            Definition::Constructor(_) => "constructor",
            Definition::NamedMode(..) => "mode",
            Definition::Module(_) => "module",
            Definition::Global(_) => "global",
            _ => "other",
        };
        format!(
            "{kind} {}",
            analysis.text(file)[source.name_range(reference.node)].trim_start_matches('$')
        )
    });
    let variables = (0..).zip(&typed.variables).map(|(index, variable)| {
        let ty = typed.type_of(variable.first).unwrap();
        let ty = with_printer(&scope, typed.type_params(), |printer| printer.ty(ty));
        format!("{} {ty} x{}", variable.name, typed.occurrences_of(index).count())
    });
    let mut references: Vec<String> = references.collect();
    references.sort();
    let found = [
        references,
        variables.collect(),
        typed.coercions.iter().map(|each| source.text(each.node).to_owned()).collect(),
        typed.singletons().map(|variable| variable.name.to_string()).collect(),
    ];
    assert_eq!(found.map(|list| list.join(", ")), expected);
}

#[test]
fn a_sound_clause() {
    check_records(
        "
step(X, Spare, _Unused) :- X = 1.0, quick @ step(X, [prelude:yes], $Turn).
:- import simplex.
:- pred step(cfloat, list(yesno), int).
:- mode quick @ step(oo, in, in) is semidet.
:- glob_var Turn has_type int init_value 0.
",
        [
            "constructor yes, global Turn, mode quick, module prelude, pred step, pred step",
            "X cfloat x3, Spare list(yesno) x1, _Unused int x1",
            "1.0",
            "Spare",
        ],
    );
}

#[test]
fn a_faulty_clause() {
    check_records(
        "
step(Items, N) :- missing(Items, Other), N = \"none\", Other = [no], N < Limit.
:- pred step(list(T)::in, int::in) is semidet.
",
        [
            "constructor no, pred <, pred step",
            "Items list(T) x2, N int x3, Other list(yesno) x2, Limit int x1",
            "",
            "Limit",
        ],
    );
}

#[test]
fn a_query_has_no_singletons() {
    check_records("?- Answer = 1.", ["", "Answer int x1", "", ""]);
}
