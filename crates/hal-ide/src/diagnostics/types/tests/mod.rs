//! From HAL text to normal forms, inferred types and messages.

mod classes;
mod coercions;
mod inference;
mod large;
mod listing;
mod messages;
mod normal_form;
mod overloading;
mod random;
mod records;

use hal_db::File;
use hal_hir::{Item, NodeId};

use crate::fixture::Fixture;

/// Checks the items of `cases` beside `declarations`. After each comes a line `%= ` with all that it
/// gives: its normal form, `code: text` for each fault, or `unchecked`.
#[track_caller]
fn check(declarations: &str, cases: &str) {
    let (own, others) =
        declarations.split_at(declarations.find("//- ").unwrap_or(declarations.len()));
    let fixture = Fixture::new(&format!(
        "{cases}\n:- typedef end_of_cases -> end_of_cases.\n{own}\n{others}"
    ));
    let (analysis, file) = (fixture.analysis(), fixture.main());
    let diagnostics = analysis.diagnostics(file);
    assert_eq!(analysis.parsed(file).errors().count(), 0, "{}", fixture.render_diagnostics());

    let sources =
        (0..analysis.parsed(file).items.len()).map(|index| analysis.item_source(file, index));
    let sources = sources.take_while(|source| !source.text(NodeId::ITEM).contains("end_of_cases"));
    let mut found = Vec::new();
    for source in sources {
        let Some(typed) = hal_db::typed_clause(analysis.db(), File::of(file), source.index) else {
            assert!(matches!(source.item(), Item::Declaration(_)));
            continue;
        };
        let faults = diagnostics.iter().filter(|each| {
            let is_ours = |fault: &hal_types::infer::Fault| {
                source.range(fault.node).contains_range(each.range)
            };
            matches!(each.code.name(), "undefined" | "type-mismatch" | "ambiguous-type" | "limit")
                && typed.faults.iter().any(is_ours)
        });
        let faults =
            faults.map(|it| format!("{}: {}", it.code.name(), &analysis.text(file)[it.range]));
        let faults: Vec<String> = faults.collect();
        found.push(match &typed.body {
            Some(body) => listing::body(&analysis.scope(file), body),
            None if faults.is_empty() => "unchecked".into(),
            None => faults.join("; "),
        });
    }
    let expected: Vec<&str> =
        cases.lines().filter_map(|line| line.trim().strip_prefix("%= ")).collect();
    let wrong = found.iter().zip(&expected).filter(|(found, expected)| found != *expected);
    let wrong: String =
        wrong.map(|(found, expected)| format!("expected {expected}\n   found {found}\n")).collect();
    assert!(wrong.is_empty(), "\n{wrong}");
    assert_eq!(found.len(), expected.len());
}
