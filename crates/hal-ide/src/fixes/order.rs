//! Writes what the search found: another order of goals, and modes called by name.

use hal_db::with_search;
use hal_hir::{Declaration, Item, NodeId, PredDecl};
use hal_modes::{Effort, Rearrangement};
use hal_syntax::spelling;
use hal_types::normal::{GoalId, GoalKind};
use hal_types::{Definition, Definitions, Inst, PredId};
use text_size::{TextRange, TextSize};

use super::text::{self, insert, replace};
use super::workshop::{Proposal, Workshop};
use super::{Faulty, goals};
use crate::modes::{ClauseView, UnitView};
use crate::printing::and_list;
use crate::source::ItemSource;
use crate::{Analysis, TextEdit};

pub(super) fn schedule(shop: &mut Workshop, faulty: &Faulty) -> Option<bool> {
    let (db, unit, clause) = (shop.analysis.db(), faulty.unit.unit, faulty.clause);
    let found =
        hal_db::quick_rearrangement(db, unit, faulty.mode, clause.index).clone().or_else(|| {
            with_search(db, unit, faulty.mode, Effort::Full, |search, head| {
                search.for_schedule(clause.body, head, faulty.schedule(faulty.mode))
            })
        })?;
    offer(shop, &[(clause, found)], "")
}

pub(super) fn determinism(shop: &mut Workshop, unit: &UnitView, mode: u32) -> Option<bool> {
    let (analysis, pred, items) = (shop.analysis, unit.pred?, unit.items());
    let bodies = analysis.bodies_of(pred)?;
    let found = with_search(analysis.db(), unit.unit, mode, Effort::Full, |search, head| {
        search.for_determinism(&bodies, head)
    })?;
    let found =
        found.into_iter().map(|(index, it)| Some((unit.clause_at(index, items[index])?, it)));
    let declared = analysis.scope(unit.file).signature(pred).modes[mode as usize].determinism;
    offer(shop, &found.collect::<Option<Vec<_>>>()?, &format!(", to be `{declared}`"))
}

pub(super) fn fewer_inits(
    shop: &mut Workshop,
    unit: &UnitView,
    clause: ClauseView,
) -> Option<bool> {
    let (mode, _) = unit.schedules_of(&clause).next()?;
    let found = with_search(shop.analysis.db(), unit.unit, mode, Effort::Full, |search, _| {
        search.for_fewer_inits(clause.body)
    })?;
    offer(shop, &[(clause, found)], ", to need fewer inits")
}

fn offer(
    shop: &mut Workshop,
    changes: &[(ClauseView, Rearrangement)],
    purpose: &str,
) -> Option<bool> {
    let analysis = shop.analysis;
    let mut names: Vec<(PredId, u32, String)> = Vec::new();
    let mut edits = Vec::new();
    for (clause, change) in changes {
        let mut calls = Vec::new();
        for &(goal, mode) in &change.modes {
            let (pred, at) = call_start(*clause, goal)?;
            let known = names.iter().position(|it| (it.0, it.1) == (pred, mode));
            let index = known.unwrap_or_else(|| {
                names.push((pred, mode, mode_name(analysis, pred, mode, &names)));
                names.len() - 1
            });
            calls.push(insert(at, format!("{} @ ", names[index].2)));
        }
        let ranges =
            |order: &Vec<NodeId>| order.iter().map(|node| clause.source.range(*node)).collect();
        let orders: Vec<Vec<TextRange>> = change.orders.iter().map(ranges).collect();
        edits.extend(goals::reordered(shop.text(), &orders, calls)?);
    }
    let modes = and_list(
        names.iter().map(|(pred, mode, _)| format!("`{}`", analysis.mode_text(*pred, *mode))),
    );
    let title = match (changes.iter().any(|(_, it)| !it.orders.is_empty()), names.is_empty()) {
        (_, true) => format!("Reorder the goals{purpose}"),
        (true, false) => format!("Reorder the goals and call {modes} by name{purpose}"),
        (false, false) => format!("Call {modes} by name{purpose}"),
    };
    let mut proposal = Proposal::new(title).edit(shop.file, edits);
    for (pred, mode, name) in &names {
        if analysis.scope(pred.module).signature(*pred).modes[*mode as usize].name.is_none() {
            proposal = proposal.edit(pred.module, label(analysis, *pred, *mode, name)?);
        }
    }
    Some(shop.offer(proposal))
}

/// The callee of a call or closure, and where its text starts, inside any brackets.
fn call_start(clause: ClauseView, goal: GoalId) -> Option<(PredId, TextSize)> {
    let (GoalKind::Call(call) | GoalKind::Closure(_, call)) = &clause.body.goal(goal).kind else {
        return None;
    };
    let (pred, range) = (call.callee.pred, clause.goal_range(goal));
    let uses = clause.typed.references.iter().filter(|it| it.target == Definition::Pred(pred));
    let nodes = uses.map(|it| it.node).filter(|it| range.contains_range(clause.source.range(*it)));
    let node = nodes.max_by_key(|node| clause.source.range(*node).len())?;
    let mut tokens = hal_syntax::tokens(clause.source.text(node));
    let first =
        tokens.find(|it| it.kind != hal_syntax::TokenKind::OpenParen && !it.kind.is_comment())?;
    Some((pred, clause.source.range(node).start() + first.range.start()))
}

/// Its own name, or else one such as `in_out` that no other mode has.
fn mode_name(
    analysis: &Analysis,
    pred: PredId,
    mode: u32,
    taken: &[(PredId, u32, String)],
) -> String {
    let scope = analysis.scope(pred.module);
    let modes = &scope.signature(pred).modes;
    if let Some(name) = &modes[mode as usize].name {
        return spelling::atom(name).into_owned();
    }
    let flow = |mode: &hal_types::Mode| {
        let words = mode.args.iter().map(|arg| if arg.call == Inst::New { "out" } else { "in" });
        words.collect::<Vec<_>>().join("_")
    };
    let own = flow(&modes[mode as usize]);
    let is_telling = modes.iter().filter(|each| flow(each) == own).count() == 1 && own.len() <= 16;
    let numbered = (mode + 1..).map(|number| format!("mode_{number}"));
    let is_free = |name: &String| {
        modes.iter().all(|each| each.name.as_deref() != Some(name))
            && taken.iter().all(|(owner, _, each)| *owner != pred || each != name)
    };
    is_telling.then_some(own).into_iter().chain(numbered).find(is_free).unwrap_or_default()
}

/// Gives a mode a name where it is declared. One that is written with `::` moves to a `:- mode`.
fn label(analysis: &Analysis, pred: PredId, mode: u32, name: &str) -> Option<Vec<TextEdit>> {
    let site = hal_db::mode_site(analysis.db(), pred, mode)?;
    let source = analysis.declaration_source(pred.module, site.decl);
    let Item::Declaration(Declaration::Pred(declaration)) = source.item() else {
        let start = source.name_range(site.name).start();
        return Some(vec![insert(start, format!("{name} @ "))]);
    };
    let (text, scope) = (analysis.text(pred.module), analysis.scope(pred.module));
    let declared = analysis.written_modes(pred, &scope.signature(pred).modes[mode as usize])?;
    let mut edits = without_modes(text, source, declaration)?;
    edits.push(text::lines_after(
        text,
        source.parsed.range,
        &[format!(":- mode {name} @ {declared}.")],
    ));
    Some(edits)
}

/// Removes each `::mode`, and the determinism.
pub(super) fn without_modes(
    text: &str,
    source: ItemSource,
    declaration: &PredDecl,
) -> Option<Vec<TextEdit>> {
    let mut edits = Vec::new();
    for arg in &declaration.args {
        let (ty, mode) = (source.range(arg.ty.node), source.range(arg.mode.as_ref()?.node));
        edits.push(replace(TextRange::new(ty.end(), mode.end()), ""));
    }
    if let Some(word) = declaration.determinism.map(|it| source.range(it.node)) {
        let before = text[..word.start().into()]
            .trim_end()
            .strip_suffix("is")?
            .trim_end_matches([' ', '\t']);
        edits.push(replace(TextRange::new(TextSize::of(before), word.end()), ""));
    }
    Some(edits)
}
