//! Strips the modes of each predicate of the examples in turn, and asks how many inference finds.
//!
//! The checker is the judge: no code of the inference decides what counts as found.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use hal_db::File;
use hal_hir::{Declaration, Item, PredKind};
use hal_types::{Definitions, Inst, Mode, PredId, Signature, Ty};

use super::super::order::without_modes;
use super::text;
use crate::fixture::Fixture;
use crate::printing::with_printer;
use crate::{Code, Document, FileId, Severity, TextEdit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    /// Declaring it as well is a `duplicate-mode`, and it is also served.
    Same,
    /// A predicate with the stripped mode that only calls the inferred ones draws no diagnostic.
    Served,
    Missed,
}

#[test]
fn modes_of_the_examples() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let mut program = String::new();
    let mut names = Vec::new();
    add_folder(&examples, "", &mut names, &mut program);
    let mut fixture = Fixture::new(&program);
    let mut counts: BTreeMap<(bool, Outcome), usize> = BTreeMap::new();
    let (mut listed, mut inferred, mut preds, mut firsts) = (String::new(), 0, 0, 0);
    for (file, name) in fixture.files.clone().into_iter().zip(names) {
        let count = hal_db::outline(fixture.analysis().db(), File::of(file)).preds().len() as u32;
        for pred in (0..count).map(|index| PredId { module: file, index }) {
            let Some(trial) = strip_and_infer(&mut fixture, pred) else { continue };
            (preds, inferred) = (preds + 1, inferred + trial.inferred.len());
            firsts += usize::from(trial.first_suffices);
            for (mode, is_higher_order, outcome) in trial.outcomes {
                *counts.entry((is_higher_order, outcome)).or_default() += 1;
                if outcome == Outcome::Missed {
                    writeln!(listed, "{name}: {mode}").unwrap();
                    trial.inferred.iter().for_each(|it| writeln!(listed, "    {it}").unwrap());
                }
            }
        }
    }
    let mut table = String::from(
        "| Modes | Stripped | Same | Served | Missed | Among those inferred |\n|---|---|---|---|---|---|\n",
    );
    for (kind, is_higher_order) in [("First-order", false), ("Higher-order", true)] {
        let count = |outcome| counts.get(&(is_higher_order, outcome)).copied().unwrap_or(0);
        let [same, served, missed] = [Outcome::Same, Outcome::Served, Outcome::Missed].map(count);
        let all = same + served + missed;
        let share = 100.0 * (same + served) as f64 / all as f64;
        writeln!(table, "| {kind} | {all} | {same} | {served} | {missed} | {share:.1}% |").unwrap();
    }
    insta::assert_snapshot!(format!(
        "{table}\n{preds} predicates, {inferred} inferred modes. \
         For {firsts}, the first inferred mode serves a stripped one.\n\nMissed:\n{listed}"
    ));
    let manual = std::fs::read_to_string(examples.join("../docs/repairs.md")).unwrap();
    assert!(manual.replace("\r\n", "\n").contains(&table), "docs/repairs.md lacks:\n{table}");
}

fn add_folder(folder: &Path, prefix: &str, names: &mut Vec<String>, program: &mut String) {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        let name = format!("{prefix}{}", path.file_name().unwrap().to_str().unwrap());
        if path.is_dir() {
            add_folder(&path, &format!("{name}/"), names, program);
        } else if name.ends_with(".hal") {
            writeln!(program, "//- {name}\n{}", std::fs::read_to_string(path).unwrap()).unwrap();
            names.push(name);
        }
    }
}

struct Stripped {
    inferred: Vec<String>,
    /// Each declared mode, and whether it is higher-order.
    outcomes: Vec<(String, bool, Outcome)>,
    first_suffices: bool,
}

/// Nothing for a predicate that has no clauses or declares no mode.
fn strip_and_infer(fixture: &mut Fixture, pred: PredId) -> Option<Stripped> {
    let (analysis, file) = (fixture.analysis(), pred.module);
    let (original, signature) =
        (analysis.text(file).clone(), analysis.scope(file).signature(pred).clone());
    (!analysis.items_of(pred).is_empty() && !signature.modes[0].is_default).then_some(())?;
    let mut edits: Vec<TextEdit> = Vec::new();
    for mode in 0..signature.modes.len() as u32 {
        let site = hal_db::mode_site(analysis.db(), pred, mode).unwrap();
        let source = analysis.declaration_source(file, site.decl);
        match source.item() {
            Item::Declaration(Declaration::Pred(it)) => {
                edits.extend(without_modes(&original, source, it).unwrap())
            }
            _ => edits.push(text::replace(source.parsed.range, "")),
        }
    }
    // The new modes go where the last of the old ones stood, which matters among overloads.
    let last = hal_db::mode_site(analysis.db(), pred, signature.modes.len() as u32 - 1).unwrap();
    let end = analysis.declaration_source(file, last.decl).parsed.range.end();
    let with = |lines: &[String]| {
        let more = text::insert(end, format!("\n{}\n", lines.join("\n")));
        text::applied(&original, &[&edits[..], &[more]].concat()).unwrap()
    };
    let declared: Vec<String> =
        signature.modes.iter().map(|it| analysis.written_modes(pred, it).unwrap()).collect();
    let probes: Vec<String> =
        signature.modes.iter().map(|it| probe(&analysis, pred, &signature, it)).collect();
    let is_higher_order: Vec<bool> = signature
        .modes
        .iter()
        .map(|it| mentions_closure(&analysis, file, &signature, it))
        .collect();
    drop(analysis);
    let (mut document, mut current) = (Document::new(&original), original.to_string());
    let mut set_text = |fixture: &mut Fixture, text: String| {
        let edit = text::difference(&current, &text);
        document.edit(edit.range.into(), &edit.text);
        fixture.host.set_document(file, text.as_str().into(), document.parsed());
        current = text;
    };
    set_text(fixture, with(&[]));
    let listing = fixture.analysis().infer_modes(file).text;
    let inferred: Vec<String> =
        listing.lines().filter(|it| it.starts_with(":-")).map(str::to_owned).collect();
    let mut codes_with = |lines: &[String], probe: &str| -> Vec<Code> {
        let text = with(lines);
        set_text(fixture, format!("{text}{probe}"));
        let found = fixture
            .analysis()
            .diagnostics(file)
            .into_iter()
            .filter(|it| it.severity != Severity::Hint);
        let is_relevant = |it: &crate::Diagnostic| {
            it.code == Code::DuplicateMode || usize::from(it.range.start()) >= text.len()
        };
        found.filter(is_relevant).map(|it| it.code).collect()
    };
    let (mut outcomes, mut first_suffices) = (Vec::new(), false);
    for ((mode, probe), is_higher_order) in declared.into_iter().zip(probes).zip(is_higher_order) {
        let both = [&inferred[..], &[format!(":- mode {mode}.")]].concat();
        let outcome = match codes_with(&inferred, &probe).is_empty() {
            true if codes_with(&both, "") == [Code::DuplicateMode] => Outcome::Same,
            true => Outcome::Served,
            false => Outcome::Missed,
        };
        first_suffices |= codes_with(&inferred[..inferred.len().min(1)], &probe).is_empty();
        outcomes.push((mode, is_higher_order, outcome));
    }
    set_text(fixture, with(&inferred));
    assert_holds(fixture, pred, &inferred);
    set_text(fixture, original.to_string());
    Some(Stripped { inferred, outcomes, first_suffices })
}

/// The predicate's own clauses must pass in whatever was inferred.
fn assert_holds(fixture: &Fixture, pred: PredId, inferred: &[String]) {
    let analysis = fixture.analysis();
    let unit = hal_db::units(analysis.db(), File::of(pred.module)).of_pred(pred);
    let scope = analysis.scope(pred.module);
    let modes = &scope.signature(pred).modes;
    for (index, mode) in (0..).zip(modes).filter(|_| !inferred.is_empty()) {
        assert_eq!(modes.len(), inferred.len(), "{inferred:?}");
        let found = hal_db::schedule(analysis.db(), unit, index).procedure.inferred.as_ref();
        assert!(found.is_some_and(|it| it.determinism.is_within(mode.determinism)), "{inferred:?}");
    }
}

/// A predicate with the same types and the one mode, which calls `pred`.
fn probe(analysis: &crate::Analysis, pred: PredId, signature: &Signature, mode: &Mode) -> String {
    let renamed =
        Signature { name: "probe".into(), kind: PredKind::Predicate, ..signature.clone() };
    let types = with_printer(&analysis.scope(pred.module), &[], |it| it.declaration(&renamed));
    let sketch = |inst| analysis.sketch(pred, inst);
    let modes = mode
        .args
        .iter()
        .map(|it| crate::modes::written_mode(&sketch(&it.call), &sketch(&it.success)).unwrap());
    let compound = |name: &str, args: Vec<String>| {
        hal_syntax::spelling::compound(
            name,
            args.into_iter().map(hal_syntax::spelling::Printed::primary).collect(),
        )
        .text
    };
    let mut vars: Vec<String> = (0..mode.args.len()).map(|it| format!("V{it}")).collect();
    let head = compound("probe", vars.clone());
    let result = vars.pop_if(|_| signature.kind == PredKind::Function).map(|it| format!("{it} = "));
    let call = result.unwrap_or_default() + &compound(&signature.name, vars);
    format!(
        "\n{types}\n:- mode {} is {}.\n{head} :- {call}.\n",
        compound("probe", modes.collect()),
        mode.determinism
    )
}

fn mentions_closure(
    analysis: &crate::Analysis,
    file: FileId,
    signature: &Signature,
    mode: &Mode,
) -> bool {
    let scope = analysis.scope(file);
    let mut grammars = hal_ti::Grammars::new(&scope, file);
    let mut holds = |ty: &Ty, inst: &Inst| {
        let ty = grammars.own_type(ty);
        let ti = grammars.rt(ty, inst);
        grammars.holds_closure(ti)
    };
    signature.args.iter().zip(&*mode.args).any(|(ty, arg)| holds(ty, &arg.success))
}
