//! What is measured, how often, and against which target. Things that are compared take turns, so
//! that a change in the machine's speed touches them alike.

use anyhow::{Context, Result, ensure};

use crate::cold::{Checks, bare_parse, repeated_forms};
use crate::editor::{Delivery, Editor};
use crate::samples::Samples;
use crate::say;
use crate::table::{Figure, Table, Target, mb, ms};
use crate::tools::Tools;
use crate::workload::Language::{Hal, Python};
use crate::workspace::{Workspace, Workspaces, bundled_texts};

const COLD_RUNS: usize = 11;
const SEARCH_RUNS: usize = 3;
/// The solver's, in both languages. Most modules call it.
const COMMON_CALL: &str = "domain";
/// One process may be steadily a third slower than the next, so edits are spread over several.
const SERVERS: u64 = 10;
const TURNS_IN_A_SERVER: usize = 2;
/// Each is a fault and its repair.
const EDIT_PAIRS_IN_A_TURN: usize = 10;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Part {
    Cold,
    Edits,
    Start,
    Searches,
    Growth,
}

pub fn take(part: Part, tools: &Tools, workspaces: &Workspaces, table: &mut Table) -> Result<()> {
    match part {
        Part::Cold => add_cold_checks(tools, workspaces, table),
        Part::Edits => add_edits(tools, workspaces, table),
        Part::Start => add_first_diagnostics(tools, workspaces, table),
        Part::Searches => add_searches(tools, &workspaces.large, table),
        Part::Growth => add_growth(tools, &workspaces.small, table),
    }
}

fn at_most(factor: f64, of: &'static str, base: Figure) -> Target {
    Target { factor, base, of }
}

#[derive(Default)]
struct Cold {
    hal: Checks,
    ty: Checks,
    parse: Samples,
}

impl Cold {
    fn run(&mut self, tools: &Tools, workspace: &Workspace) -> Result<()> {
        self.hal.run(tools, Hal, workspace)?;
        self.ty.run(tools, Python, workspace)?;
        self.parse.push(bare_parse(workspace)?);
        Ok(())
    }
}

fn add_cold_checks(tools: &Tools, workspaces: &Workspaces, table: &mut Table) -> Result<()> {
    say("Cold checks");
    let mut cold: [Cold; 3] = Default::default();
    for _ in 0..COLD_RUNS {
        let all = [&workspaces.small, &workspaces.large, &workspaces.single];
        cold.iter_mut().zip(all).try_for_each(|(cold, workspace)| cold.run(tools, workspace))?;
    }
    let [small, large, single] = &cold;
    let wall = |checks: &Checks| ms(checks.wall.median());
    let mut add = |measure: &str, cold: &Cold, targets: &[Target]| {
        table.add(measure, wall(&cold.hal), Some(wall(&cold.ty)), targets);
        table.add("Its CPU time", ms(cold.hal.cpu.median()), Some(ms(cold.ty.cpu.median())), &[]);
    };
    let parse = ms(small.parse.median());
    let targets = [at_most(0.5, "ty", wall(&small.ty)), at_most(2.0, "bare parse", parse)];
    add("Cold check, 29,000 lines", small, &targets);
    add("Cold check, 290,000 lines", large, &[at_most(11.0, "29,000 lines", wall(&small.hal))]);
    add("Cold check, one file of 20,000 lines", single, &[]);
    table.add("Bare parse, 290,000 lines", ms(large.parse.median()), None, &[]);
    let generated = workspaces.small.sources(Hal).map(|it| it.text.as_str());
    let share = Figure(repeated_forms(generated), "%");
    table.add("Declarations of a repeated form, 29,000 lines", share, None, &[]);
    let share = Figure(repeated_forms(bundled_texts()?.iter().map(String::as_str)), "%");
    table.add("The same in the examples and the library", share, None, &[]);
    let peaks = [&large.hal, &large.ty].map(|checks| checks.peak_memory.percentile(100));
    add_peak_memory("Peak memory, cold check of 290,000 lines", peaks, table);
    Ok(())
}

/// The times of what was done in editors of one kind.
#[derive(Default)]
struct Sitting {
    edits: Samples,
    hovers: Samples,
    hints: Samples,
    completions: Samples,
    hint_count: usize,
}

impl Sitting {
    /// Each request is the first of its kind after an edit.
    fn turn(&mut self, editor: &mut Editor) -> Result<()> {
        for _ in 0..EDIT_PAIRS_IN_A_TURN {
            self.edits.push(editor.edit()?);
            self.edits.push(editor.edit()?);
            self.hovers.push(editor.hover()?);
            let (time, count) = editor.hints()?;
            self.hints.push(time);
            self.hint_count += count;
            self.completions.push(editor.completion()?);
        }
        Ok(())
    }
}

fn add_edits(tools: &Tools, workspaces: &Workspaces, table: &mut Table) -> Result<()> {
    say("Edits and requests");
    let kinds = [
        (&workspaces.small, Delivery::Pulled),
        (&workspaces.large, Delivery::Pulled),
        (&workspaces.single, Delivery::Pulled),
        (&workspaces.small, Delivery::Pushed),
    ];
    let (mut pairs, mut single_cold): ([[Sitting; 2]; 4], Checks) = Default::default();
    for server in 0..SERVERS {
        single_cold.run(tools, Hal, &workspaces.single)?;
        let mut editors = Vec::new();
        for (workspace, delivery) in kinds {
            for language in [Hal, Python] {
                editors.push(Editor::open(tools, language, workspace, delivery)?.seeded(server));
            }
        }
        for _ in 0..TURNS_IN_A_SERVER {
            let mut sittings = pairs.iter_mut().flatten().zip(&mut editors);
            sittings.try_for_each(|(sitting, editor)| sitting.turn(editor))?;
        }
    }
    ensure!(pairs.iter().flatten().all(|it| it.hint_count > 0), "a server gave no hints");
    let mut add = |measure: &str, [hal, ty]: [f64; 2], targets: &[Target]| {
        table.add(measure, ms(hal), Some(ms(ty)), targets);
    };
    let [small, large, single, pushed] = &pairs;
    let medians = |pair: &[Sitting; 2], of: fn(&Sitting) -> &Samples| {
        pair.each_ref().map(|sitting| of(sitting).median())
    };
    let [edit, ty_edit] = medians(small, |it| &it.edits);
    add("Edit to pulled diagnostics", [edit, ty_edit], &[at_most(0.1, "ty", ms(ty_edit))]);
    let targets = [at_most(1.2, "29,000 lines", ms(edit))];
    add("The same, 290,000 lines", medians(large, |it| &it.edits), &targets);
    let slow = single.each_ref().map(|sitting| sitting.edits.percentile(95));
    let targets = [at_most(0.1, "its cold check", ms(single_cold.wall.median()))];
    add("The same, one file of 20,000 lines, 95th percentile", slow, &targets);
    add("Edit to pushed diagnostics", medians(pushed, |it| &it.edits), &[]);
    let targets = [at_most(1.0, "an edit", ms(edit))];
    add("Hover", medians(small, |it| &it.hovers), &targets);
    add("A screen of hints", medians(small, |it| &it.hints), &targets);
    add("Completion", medians(small, |it| &it.completions), &targets);
    Ok(())
}

/// A server that waited for the workspace would take several times as long in the large one.
fn add_first_diagnostics(tools: &Tools, workspaces: &Workspaces, table: &mut Table) -> Result<()> {
    say("First diagnostics");
    let mut times: [[Samples; 2]; 2] = Default::default();
    for _ in 0..COLD_RUNS {
        for (workspace, times) in [&workspaces.small, &workspaces.large].iter().zip(&mut times) {
            for (language, times) in [Hal, Python].into_iter().zip(times) {
                let editor = Editor::open(tools, language, workspace, Delivery::Pulled)?;
                times.push(editor.first_diagnostics);
            }
        }
    }
    let [small, large] = times.map(|pair| pair.map(|times| ms(times.median())));
    table.add("Start to first diagnostics, 29,000 lines", small[0], Some(small[1]), &[]);
    let targets = [at_most(1.2, "29,000 lines", small[0])];
    table.add("The same, 290,000 lines", large[0], Some(large[1]), &targets);
    Ok(())
}

fn add_peak_memory(measure: &str, [hal, ty]: [f64; 2], table: &mut Table) {
    let targets = [at_most(1.0, "the limit", mb(300.0)), at_most(1.0, "ty", mb(ty))];
    table.add(measure, mb(hal), Some(mb(ty)), &targets);
}

/// The first search of its kind in a server, and the server's peak memory after it.
#[derive(Default)]
struct Search {
    time: Samples,
    peak_memory: Samples,
}

impl Search {
    fn push(&mut self, time: f64, editor: &Editor) -> Result<()> {
        self.time.push(time);
        self.peak_memory.push(editor.client.memory("VmHWM")?);
        Ok(())
    }
}

fn add_searches(tools: &Tools, large: &Workspace, table: &mut Table) -> Result<()> {
    say("Searches");
    let (mut symbols, mut uses): ([Search; 2], [Search; 2]) = Default::default();
    for _ in 0..SEARCH_RUNS {
        for (at, language) in [Hal, Python].into_iter().enumerate() {
            let last = &large.sources(language).last().context("no modules")?.file_name;
            let module = last.split('.').next().unwrap_or(last);
            let mut editor = Editor::open(tools, language, large, Delivery::Pulled)?;
            symbols[at].push(editor.search_workspace(&format!("{module}_tariff"))?, &editor)?;
            uses[at].push(editor.find_uses(large, COMMON_CALL)?, &editor)?;
        }
    }
    for (measure, pair) in
        [("First search for a symbol", symbols), ("Then for a name's uses", uses)]
    {
        let [hal, ty] = pair.each_ref().map(|it| ms(it.time.median()));
        table.add(&format!("{measure}, 290,000 lines"), hal, Some(ty), &[]);
        let peaks = pair.each_ref().map(|it| it.peak_memory.percentile(100));
        add_peak_memory("The server's peak memory by then", peaks, table);
    }
    Ok(())
}

fn add_growth(tools: &Tools, workspace: &Workspace, table: &mut Table) -> Result<()> {
    say("Many edits");
    let mut editor = Editor::open(tools, Hal, workspace, Delivery::Pulled)?;
    let mut after = |edits: usize| -> Result<Figure> {
        (0..edits).try_for_each(|_| editor.edit().map(drop))?;
        Ok(mb(editor.client.memory("VmRSS")?))
    };
    let (early, late) = (after(100)?, after(9900)?);
    table.add("Memory after 10,000 edits", late, None, &[at_most(1.1, "after 100", early)]);
    Ok(())
}
