//! Runs programs that the checker accepts, and holds each run against what it claimed.

mod examples;
mod library;
mod modules;
mod random;
mod repairs;
mod runs;
mod solvers;

use hal_db::{File, ModuleScope};
use hal_soundness::machine::{Code, Limits, Outcome, run_query};
use hal_soundness::on_large_stack;
use hal_soundness::tally::Tally;
use hal_soundness::workspace::{Workspace, objection};

const LIMITS: Limits = Limits { steps: 1_000_000, depth: 100_000, solutions: 20 };

/// Runs the queries of `file`, in which any of `files` may take part.
fn run_queries(workspace: &Workspace, file: File, files: &[File]) -> Vec<Outcome> {
    let db = &workspace.db;
    let scope = ModuleScope::new(db, file);
    let code = Code::new(db, &scope, files);
    let outcomes = code.queries(file).into_iter().map(|query| {
        run_query(&code, query, LIMITS, &mut Tally::default())
            .unwrap_or_else(|found| panic!("{:?}: {found}", file.origin(db)))
    });
    outcomes.collect()
}

/// Its answers, then why it stopped, if it did.
fn summary(outcome: &Outcome) -> String {
    let answers =
        outcome.answers.iter().map(|it| if it.is_empty() { "yes".into() } else { it.clone() });
    let parts: Vec<String> =
        answers.chain(outcome.stop.iter().map(|it| format!("{it:?}"))).collect();
    let text = if parts.is_empty() { "no".into() } else { parts.join(" ; ") };
    // The numbers of unbound variables mean nothing.
    let mut pieces = text.split('_');
    let first: String = pieces.next().unwrap_or_default().into();
    pieces.fold(first, |all, it| all + "_" + it.trim_start_matches(|c: char| c.is_ascii_digit()))
}

/// A line `%% name` starts a module, and the first is `main`. `expected` has the summary of each of
/// its queries, or else the checker's objection. Alias tracking must make no difference.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    for alias_tracking in [false, true] {
        let found: Vec<String> = on_large_stack(|| {
            let mut workspace = Workspace::default();
            workspace.db.set_alias_tracking(alias_tracking);
            let text = format!("main\n{text}");
            let modules = text.split("%% ").filter_map(|module| module.split_once('\n'));
            let files: Vec<File> =
                modules.map(|(name, text)| workspace.write(name, text)).collect();
            match files.iter().find_map(|file| objection(&workspace.db, *file)) {
                Some(objection) => vec![format!("refused: {objection:?}")],
                None => run_queries(&workspace, files[0], &files).iter().map(summary).collect(),
            }
        });
        assert_eq!(found, expected, "alias tracking: {alias_tracking}");
    }
}
