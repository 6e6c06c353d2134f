//! Declares inferred modes and types.

use hal_db::File;
use hal_hir::{Item, PredKind};
use hal_modes::{Fault, InferredModes, Trace};
use hal_types::normal::{GoalId, GoalKind};
use hal_types::{Definition, Definitions, Mode, PredId, Ty};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::workshop::{Proposal, Workshop};
use super::{Faulty, text};
use crate::source::ItemSource;
use crate::{Analysis, TextEdit};

/// The most modes that are offered one at a time.
const MAX_SINGLE_MODES: usize = 5;
const MAX_STUCK_GOALS: usize = 4;

/// Offers each inferred mode, with those that it needs, and then all of them.
pub(super) fn modes(shop: &mut Workshop, pred: PredId) {
    let analysis = shop.analysis;
    for is_precise in [false, true].into_iter().filter(|_| analysis.lacks_modes(pred)) {
        let found = analysis.inferred_modes(pred.module, &[pred], is_precise);
        let found: FxHashMap<PredId, &InferredModes> =
            found.iter().map(|it| (it.pred, it)).collect();
        let count = found.get(&pred).map_or(0, |it| it.modes.len());
        // A function is meant to be called in one direction.
        let is_function = analysis.scope(pred.module).signature(pred).kind == PredKind::Function;
        let count = if is_function { count.min(1) } else { count };
        let singles = (0..count.min(MAX_SINGLE_MODES)).map(|index| index..index + 1);
        let mut has_offered = false;
        for chosen in singles.chain((count > 1).then_some(0..count)) {
            let modes = with_needs(&found, chosen.clone().map(|index| (pred, index)).collect());
            let title = match analysis.written_modes(pred, &found[&pred].modes[chosen.start].mode) {
                Some(mode) if chosen.len() == 1 => format!("Declare the mode `{mode}`"),
                _ => format!(
                    "Declare all {count} inferred modes of `{}`",
                    analysis.pred_indicator(pred)
                ),
            };
            has_offered |= offer_modes(shop, title, chosen.len(), pred, &modes, false);
        }
        if has_offered {
            return;
        }
    }
}

/// Each predicate's modes stay in their order.
fn with_needs(
    found: &FxHashMap<PredId, &InferredModes>,
    mut pending: Vec<(PredId, usize)>,
) -> Vec<(PredId, Mode)> {
    let mut needed: FxHashSet<(PredId, usize)> = FxHashSet::default();
    let mode = |(pred, index): (PredId, usize)| found.get(&pred)?.modes.get(index);
    while let Some(next) = pending.pop() {
        if needed.insert(next) {
            pending.extend(mode(next).iter().flat_map(|it| &it.calls));
        }
    }
    let mut needed: Vec<(PredId, usize)> = needed.into_iter().collect();
    needed.sort_unstable();
    needed.into_iter().filter_map(|it| Some((it.0, mode(it)?.mode.clone()))).collect()
}

/// Offers a further mode for the stuck call, or for one that waits for the stuck goal.
pub(super) fn needed_mode(shop: &mut Workshop, faulty: &Faulty) {
    for fault in &faulty.schedule(faulty.mode).faults {
        let Fault::Unschedulable(blame) = fault else { continue };
        let others = blame.cycle.iter().map(|(goal, _)| goal).chain(&blame.waiting);
        let goals = [&blame.goal].into_iter().chain(others.filter(|goal| **goal != blame.goal));
        for goal in goals.take(MAX_STUCK_GOALS) {
            mode_for_call(shop, faulty, *goal);
        }
    }
}

/// Offers the mode that `goal` needs, if the callee's clauses pass in it.
fn mode_for_call(shop: &mut Workshop, faulty: &Faulty, goal: GoalId) -> Option<()> {
    let (analysis, body) = (shop.analysis, faulty.clause.body);
    let (GoalKind::Call(call) | GoalKind::Closure(_, call)) = &body.goal(goal).kind else {
        return None;
    };
    let (pred, scope) = (call.callee.pred, analysis.scope(shop.file));
    (call.mode.is_none() && shop.can_edit(pred.module)).then_some(())?;
    for is_precise in [false, true] {
        // The call may be stuck in several of the caller's modes, each with needs of its own.
        let by_mode = faulty.modes.iter().map(|mode| {
            let head = faulty.unit.pred.and_then(|caller| scope.head(caller, *mode));
            let mut trace = Trace::new(scope.context(), head, body);
            analysis.with_inference(pred.module, Some(pred), is_precise, |setting| {
                hal_modes::modes_for_call(setting, &mut trace, body, goal)
            })
        });
        let by_mode: Vec<_> = by_mode.collect();
        for choice in 0..by_mode.iter().map(Vec::len).max()? {
            let mut modes: Vec<(PredId, Mode)> = Vec::new();
            for each in by_mode.iter().filter_map(|ways| ways.get(choice).or(ways.last())).flatten()
            {
                modes.extend(Some(each.clone()).filter(|it| !modes.contains(it)));
            }
            let title =
                format!("Add the mode `{}`", analysis.written_modes(pred, &modes.first()?.1)?);
            if offer_modes(shop, title, 1, pred, &modes, true) {
                return Some(());
            }
        }
    }
    None
}

/// `title` speaks of `named` of the modes. Declaring a mode of a function ends its default ones,
/// so those of `pred` are written out if it `keeps_defaults`.
fn offer_modes(
    shop: &mut Workshop,
    title: String,
    named: usize,
    pred: PredId,
    modes: &[(PredId, Mode)],
    keeps_defaults: bool,
) -> bool {
    let analysis = shop.analysis;
    let mut by_pred: FxHashMap<PredId, Vec<Mode>> = FxHashMap::default();
    let scope = analysis.scope(pred.module);
    let defaults = scope.signature(pred).modes.iter().filter(|it| it.is_default && keeps_defaults);
    by_pred.insert(pred, defaults.cloned().collect());
    modes.iter().for_each(|(pred, mode)| by_pred.entry(*pred).or_default().push(mode.clone()));
    let edits = by_pred.iter().map(|(pred, modes)| mode_lines(analysis, *pred, modes));
    let Some(edits) = edits.collect::<Option<Vec<TextEdit>>>() else { return false };
    let title = match modes.len() - named {
        0 => title,
        more => format!("{title}, and {more} more that this needs"),
    };
    shop.offer(
        Proposal::new(title).edit(pred.module, edits).changing(analysis, Definition::Pred(pred)),
    )
}

/// Declares `modes` below the predicate's last declaration, or else above its first clause.
pub(super) fn mode_lines(analysis: &Analysis, pred: PredId, modes: &[Mode]) -> Option<TextEdit> {
    let (db, scope, text) =
        (analysis.db(), analysis.scope(pred.module), analysis.text(pred.module));
    let lines =
        modes.iter().map(|mode| Some(format!(":- mode {}.", analysis.written_modes(pred, mode)?)));
    let lines: Vec<String> = lines.collect::<Option<_>>()?;
    let last = scope.signature(pred).modes.len().checked_sub(1);
    let declaration = last.and_then(|mode| hal_db::mode_site(db, pred, mode as u32));
    let source = match declaration {
        Some(site) => analysis.declaration_source(pred.module, site.decl),
        None => analysis
            .item_source(pred.module, hal_db::definition_place(db, Definition::Pred(pred))?.item),
    };
    Some(match source.item() {
        Item::Declaration(_) => text::lines_after(text, source.parsed.range, &lines),
        _ => text::lines_before(text, source.parsed.range.start(), &lines),
    })
}

/// Offers to declare inferred types, at a mode of the predicate or the head of a clause.
pub(super) fn types(shop: &mut Workshop, source: ItemSource, range: TextRange) -> Option<bool> {
    if let Item::Clause(clause) = source.item() {
        source.range(clause.head.node).intersect(range)?;
    }
    let (analysis, pred) = (shop.analysis, shop.analysis.pred_of(source)?);
    let declaration = inferred_declaration(analysis, pred)?;
    let title = format!("Declare the inferred types: `{declaration}`");
    Some(
        shop.offer(
            Proposal::new(title).edit(pred.module, [type_line(analysis, pred, declaration)?]),
        ),
    )
}

/// Nothing if the predicate declares its types, or they could not be inferred.
pub(super) fn inferred_declaration(analysis: &Analysis, pred: PredId) -> Option<String> {
    let scope = analysis.scope(pred.module);
    let signature = scope.signature(pred);
    (hal_db::declarations(analysis.db(), File::of(pred.module)).is_inferred(pred.index)
        && signature.kind != PredKind::Constraint
        && signature.args.iter().all(Ty::is_sound))
    .then(|| analysis.type_declaration(pred))
}

/// Puts `declaration` above the predicate's first mode, or else its first clause.
pub(super) fn type_line(
    analysis: &Analysis,
    pred: PredId,
    declaration: String,
) -> Option<TextEdit> {
    let source = match hal_db::mode_site(analysis.db(), pred, 0) {
        Some(site) => analysis.declaration_source(pred.module, site.decl),
        None => analysis.item_source(pred.module, *analysis.items_of(pred).first()?),
    };
    Some(text::lines_before(
        analysis.text(pred.module),
        source.parsed.range.start(),
        &[declaration],
    ))
}
