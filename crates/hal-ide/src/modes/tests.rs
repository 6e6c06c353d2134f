//! The checker's rules, as annotated programs.
//!
//! In `programs/`, `%! CODE ...` lists every diagnostic that starts on its line, singletons aside,
//! and `%$ alias-tracking` turns that on. Each program's schedule is a snapshot.

use std::path::Path;

use crate::fixture::Fixture;
use crate::{Code, FileId, ProcedureName};

fn check(name: &str, text: &str) {
    let mut fixture = Fixture::new(text);
    fixture.host.set_alias_tracking(text.contains("%$ alias-tracking"));
    let mut listing = String::new();
    for &file in &fixture.files {
        let context = fixture.render_diagnostics();
        assert_eq!(reported(&fixture, file), annotated(&fixture, file), "in {name}:\n{context}");
        listing += &fixture.analysis().schedule_listing(file, None);
    }
    insta::assert_snapshot!(name, listing);
}

fn reported(fixture: &Fixture, file: FileId) -> Vec<(usize, String)> {
    let analysis = fixture.analysis();
    let line = |offset: usize| analysis.text(file)[..offset].matches('\n').count() + 1;
    let all = analysis.diagnostics(file).into_iter().filter(|each| each.code != Code::Singleton);
    all.map(|each| (line(each.range.start().into()), each.code.name().to_owned())).collect()
}

fn annotated(fixture: &Fixture, file: FileId) -> Vec<(usize, String)> {
    let analysis = fixture.analysis();
    let lines = (1..).zip(analysis.text(file).lines());
    let notes = lines.filter_map(|(number, line)| Some((number, line.split_once("%!")?.1)));
    notes
        .flat_map(|(number, codes)| {
            codes.split_whitespace().map(move |code| (number, code.to_owned()))
        })
        .collect()
}

#[test]
fn annotated_programs() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/modes/programs");
    let paths: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        check(
            path.file_stem().unwrap().to_str().unwrap(),
            &std::fs::read_to_string(&path).unwrap(),
        );
    }
}

#[test]
fn one_procedure_can_be_listed_alone() {
    let fixture = Fixture::new(
        "
        :- pred shift(int, int).
        :- mode shift(in, out) is det.
        :- mode shift(out, in) is semidet.
        shift(A, B) :- +(A, 1, B).
        ?- shift(1, _).
        ",
    );
    let (analysis, file) = (fixture.analysis(), fixture.main());
    let second = ProcedureName { predicate: "shift/2".into(), mode: 2 };
    assert_eq!(
        analysis.schedule_listing(file, Some(&second)),
        "% shift(out, in) is semidet\nshift_mode2(A, B) :- +_mode2(A, 1, B).\n"
    );
    let summaries = analysis.procedures(file).into_iter();
    let summaries: Vec<_> = summaries
        .map(|it| (it.mode_text, it.declared.name(), it.inferred.unwrap().name()))
        .collect();
    assert_eq!(
        summaries,
        [("shift(in, out)".into(), "det", "det"), ("shift(out, in)".into(), "semidet", "det")]
    );
}
