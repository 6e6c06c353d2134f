//! Every feature, at every offset of unfinished programs.

use text_size::{TextRange, TextSize};

use super::{Usage, broken};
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
    for end in (0..=PROGRAM.len()).filter(|end| PROGRAM.is_char_boundary(*end)) {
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

/// The names of a file that are unresolved, or that its tokens alone would give another usage.
fn misread_names(analysis: &Analysis, file: FileId) -> Vec<String> {
    let semantics = analysis.semantics();
    let source = semantics.source(file);
    let mut misread: Vec<String> = Vec::new();
    for (index, item) in source.parsed.items.iter().enumerate() {
        let by_tokens = broken::names_in(source.text, item.range);
        for each in semantics.occurrences(file, index) {
            let written = &each.written;
            let is_built_in = crate::hover::built_in(written.usage, &written.name).is_some();
            let is_resolved = each.targets.len() == 1 || each.is_local() || is_built_in;
            let guess = by_tokens.iter().find(|it| it.range == written.range);
            let agrees = guess.is_some_and(|it| {
                (it.usage, it.arity.or(written.arity))
                    == (written.usage, written.arity.or(it.arity))
            });
            // Tokens cannot tell these from their neighbours.
            let is_excused = is_built_in
                || each.is_local()
                || written.arity.is_some()
                    && written.usage != Usage::Term
                    && !written.name.contains(char::is_alphabetic);
            if !is_resolved || !(agrees || is_excused) {
                misread.push(format!(
                    "{} {:?} {:?} in {}",
                    written.name,
                    written.usage,
                    guess.map(|it| (it.usage, it.arity)),
                    source.slice(item.range).lines().next().unwrap()
                ));
            }
        }
    }
    misread
}

#[test]
fn tmp_corpus() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let mut text = String::new();
    for dir in ["", "interpreter", "offsets"] {
        for e in std::fs::read_dir(root.join(dir)).unwrap() {
            let p = e.unwrap().path();
            if p.extension().is_some_and(|e| e == "hal") {
                text += &format!(
                    "//- {dir}x/{}\n{}",
                    p.file_name().unwrap().display(),
                    std::fs::read_to_string(&p).unwrap()
                );
            }
        }
    }
    let mut fixture = Fixture::new(&text);
    {
        let analysis = fixture.analysis();
        for file in
            fixture.files.iter().copied().chain(analysis.library_files().into_iter().map(|it| it.1))
        {
            misread_names(&analysis, file).iter().for_each(|it| println!("{it}"));
        }
    }
    let (mut done, files) = (0, fixture.files.clone());
    for &file in &files {
        let names: Vec<_> = {
            let a = fixture.analysis();
            let s = a.semantics().source(file);
            (0..s.parsed.items.len())
                .flat_map(|i| s.names(i))
                .filter(|it| it.role == super::Role::Declaration && it.usage != Usage::Module)
                .collect()
        };
        for name in names {
            let new = if matches!(name.usage, Usage::Global | Usage::Parameter { .. }) {
                "Zq"
            } else {
                "z q"
            };
            let result = fixture.analysis().rename(file, name.range.start(), new, &files);
            let rename = match result {
                Ok(it) => it,
                Err(e) => {
                    println!("refused {} {e}", name.name);
                    continue;
                }
            };
            let count = |fixture: &Fixture| -> usize {
                rename.edits.iter().map(|it| fixture.analysis().diagnostics(it.0).len()).sum()
            };
            let before = count(&fixture);
            let mut olds = vec![];
            for (file, edits) in &rename.edits {
                let old = fixture.analysis().text(*file).clone();
                let mut text = old.to_string();
                for edit in edits.iter().rev() {
                    text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
                }
                fixture.host.set_text(*file, text.into());
                olds.push((*file, old));
            }
            if count(&fixture) != before {
                println!("BROKE {} {:?}", name.name, fixture.brief_diagnostics());
            }
            for (file, old) in olds {
                fixture.host.set_text(file, old);
            }
            done += 1;
        }
    }
    println!("renamed {done}");
}
