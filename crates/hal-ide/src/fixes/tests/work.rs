//! When the costly work is done, and that it can be stopped.

use super::super::trial::Trial;
use super::*;
use crate::catch_cancelled;

const SOUND_AND_FAULTY: &str = "
    :- pred one(int::out) is det.
    one($01).
    ?- two(_).
";

#[test]
fn a_request_at_a_sound_item_does_not_look_at_the_workspace() {
    let fixture = Fixture::new(SOUND_AND_FAULTY);
    let (file, offset) = fixture.cursor();
    let workspace = &|| panic!("the workspace was listed");
    let range = TextRange::empty(offset);
    let analysis = fixture.analysis();
    assert_eq!(
        analysis.fixes(&FixRequest { file, range, diagnostics: &[], kinds: ALL_KINDS, workspace }),
        []
    );
    assert_eq!([0, 1, 2].map(|item| analysis.may_have_fault(file, item)), [false, false, true]);
}

#[test]
fn cancelling_a_snapshot_stops_its_trials() {
    let fixture = Fixture::new(SOUND_AND_FAULTY);
    let (analysis, file) = (fixture.analysis(), fixture.main());
    let mut trial = Trial::new(&analysis);
    let outcome = trial.inspect(file, |scratch, file| {
        assert_eq!(catch_cancelled(|| scratch.diagnostics(file).len()), Some(1));
        analysis.cancellation_token().cancel();
        catch_cancelled(|| scratch.diagnostics(file).len())
    });
    assert_eq!(outcome, None);
}

#[test]
fn an_edit_stops_a_trial_and_waits_for_it() {
    let mut fixture = Fixture::new(SOUND_AND_FAULTY);
    let (analysis, file) = (fixture.analysis(), fixture.main());
    let worker = std::thread::spawn(move || {
        catch_cancelled(|| {
            Trial::new(&analysis)
                .inspect(file, |scratch, file| while !scratch.diagnostics(file).is_empty() {})
        })
    });
    fixture.host.set_text(file, "".into());
    assert_eq!(worker.join().unwrap(), None);
}

#[test]
fn a_request_searches_further_than_the_diagnostics_do() {
    let (declarations, _) = include_str!("cases/order.txt").split_once("?-").unwrap();
    let goals = (0..30).map(|it| format!("follow(A{it}, B{it}), sense(A{it}), brake(B{it})"));
    let query = goals.collect::<Vec<_>>().join(", ").replacen("brake(", "brake($0", 1);
    let fixture =
        Fixture::new(&format!("{}?- {query}.\n", declarations.split_once('\n').unwrap().1));
    assert!(!fixture.render_diagnostics().contains("Another order"));
    let titles: Vec<String> = fixes_at_cursor(&fixture).into_iter().map(|fix| fix.title).collect();
    assert_eq!(titles, ["Reorder the goals"]);
}
