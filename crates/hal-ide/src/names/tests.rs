//! Every feature, at every offset of unfinished programs.

use text_size::{TextRange, TextSize};

use super::{Occurrence, broken};
use crate::fixture::Fixture;
use crate::{Analysis, FileId, FileRange};

const PROGRAM: &str = "\
:- module main. % é\r
:- import list.
:- export typedef t(T) -> 'é b' ; [T|t(T)] ; T - T deriving [solver].
:- instdef i(I) -> bound('é b' ; [I|i(I)]).
:- class c(T) <= eq(T) where [ pred m(T), mode m(oo) is semidet ].
:- instance c(int).
:- glob_var G has_type int init_value 0'a.
:- pred m(int::(old -> old)) is semidet.
m(N) :- ( N > 1 -> $G := -N ; not list:member(N, [$G]) ).
:- func t(T) x int --> int.
:- mode a @ in x in --> out is det.
_ x N --> N.
:- constraint k(t(int)::oo).
r @ k(X) \\ k(X) <=> true | ( bound(X) ==> kill ).
?- /* \"c\" */ H = m, call(H, 1), error(\"a\").
";

/// Gives every range that any feature answers with at `offset`.
fn ask_everything(analysis: &Analysis, file: FileId, offset: TextSize) -> Vec<FileRange> {
    let workspace = [file];
    let mut places = analysis.references(file, offset, true, &workspace);
    let mut own: Vec<TextRange> = analysis.selection_ranges(file, offset);
    let navigations = [
        analysis.definition(file, offset),
        analysis.declaration(file, offset),
        analysis.type_definition(file, offset),
        analysis.implementations(file, offset, &workspace),
    ];
    places.extend(navigations.iter().flatten().flat_map(|it| &it.targets).map(|it| it.place()));
    places.extend(analysis.call_items(file, offset).iter().map(|item| item.target.place()));
    let calls =
        [analysis.incoming_calls(file, offset, &workspace), analysis.outgoing_calls(file, offset)];
    places.extend(calls.iter().flatten().map(|calls| calls.item.target.place()));
    own.extend(analysis.highlights(file, offset).iter().map(|it| it.range));
    own.extend(analysis.hover(file, offset).map(|hover| hover.range));
    own.extend(analysis.completions(file, offset).map(|all| all.range));
    own.extend(analysis.prepare_rename(file, offset).map(|subject| subject.range));
    own.extend(
        analysis.semantic_tokens(file, Some(TextRange::empty(offset))).iter().map(|it| it.range),
    );
    for name in ["fresh", "Fresh", "<+>"] {
        for (_, edits) in analysis.rename(file, offset, name, &workspace).unwrap_or_default().edits
        {
            assert!(edits.windows(2).all(|pair| pair[0].range.end() <= pair[1].range.start()));
            own.extend(edits.iter().map(|edit| edit.range));
        }
    }
    if let Some(help) = analysis.signature_help(file, offset) {
        assert!(help.active_signature < help.signatures.len());
    }
    places.extend(own.into_iter().map(|range| FileRange { file, range }));
    places
}

#[test]
fn every_answer_lies_in_its_text() {
    let mut fixture = Fixture::new(PROGRAM);
    let file = fixture.main();
    assert_eq!(fixture.analysis().parsed(file).errors().count(), 0);
    let ends = (0..PROGRAM.len()).step_by(4).chain([PROGRAM.len()]);
    for end in ends.filter(|end| PROGRAM.is_char_boundary(*end)) {
        fixture.host.set_text(file, PROGRAM[..end].into());
        let analysis = fixture.analysis();
        let is_swept = end % 200 == 0 || end == PROGRAM.len();
        let offsets = if is_swept { 0..=end + 1 } else { end..=end };
        let mut places: Vec<FileRange> = Vec::new();
        for offset in offsets {
            places.extend(ask_everything(&analysis, file, TextSize::new(offset as u32)));
        }
        let tokens = analysis.semantic_tokens(file, None);
        assert!(tokens.windows(2).all(|pair| pair[0].range.end() <= pair[1].range.start()));
        let symbols = analysis.document_symbols(file).into_iter().map(|symbol| symbol.range);
        let folds = analysis.folds(file).into_iter().map(|fold| fold.range);
        places.extend(symbols.chain(folds).map(|range| FileRange { file, range }));
        places.extend(analysis.workspace_symbols("", &[file]).iter().map(|it| it.target.place()));
        for FileRange { file, range } in places {
            assert!(analysis.text(file).get(std::ops::Range::<usize>::from(range)).is_some());
        }
    }
}

/// The bundled library stands in for real code.
#[test]
fn tokens_alone_tell_what_each_defined_name_is() {
    let analysis = Fixture::new("").analysis();
    let semantics = analysis.semantics();
    let mut misread: Vec<&str> = Vec::new();
    for (_, file) in analysis.library_files() {
        let source = semantics.source(file);
        for (index, item) in source.parsed.items.iter().enumerate() {
            let by_tokens = broken::names_in(source.text, item.range);
            let is_read_alike = |name: &Occurrence| {
                let guess = by_tokens.iter().find(|it| it.range == name.written.range);
                guess.is_some_and(|it| semantics.guess(file, it).contains(&name.targets[0]))
            };
            let names = semantics.occurrences(file, index);
            let mut defined = names.iter().filter(|name| !name.targets.is_empty());
            // A solver's own are `export_only`, so no lookup in its module finds them.
            let text = source.slice(item.range);
            let is_hook = |name: &Occurrence| matches!(&*name.written.name, "=" | "init");
            if !defined.all(|name| is_hook(name) || is_read_alike(name)) {
                misread.push(text);
            }
        }
    }
    assert_eq!(misread, [""; 0]);
}

#[test]
fn long_lists_and_tables_need_no_deep_recursion() {
    let numbers = || (0..5_000).map(|number| number.to_string());
    let facts: String = numbers().map(|number| format!("fact({number}).\n")).collect();
    let list = numbers().collect::<Vec<_>>().join(", ");
    let fixture =
        Fixture::new(&format!(":- pred fact(int::in).\n{facts}?- _ = [{list}], $0fact(1)."));
    let (analysis, (file, offset)) = (fixture.analysis(), fixture.cursor());
    assert!(ask_everything(&analysis, file, offset).len() > 5_000);
    assert_eq!(analysis.references(file, offset, true, &[]).len(), 5_002);
}
