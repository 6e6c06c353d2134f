//! Makes a procedure and its declared determinism agree.

use hal_db::File;
use hal_hir::{Declaration, Determinism, Item, Solutions};
use hal_modes::Cause;
use hal_types::{Definition, Definitions, Mode, PredId};
use text_size::{TextRange, TextSize};

use super::text::{insert, replace};
use super::workshop::{Proposal, Workshop};
use super::{declare, order, switch};
use crate::Analysis;
use crate::source::ItemSource;

/// `range` is that of the warning.
pub(super) fn cure(shop: &mut Workshop, source: ItemSource, range: TextRange) -> Option<()> {
    let (analysis, pred) = (shop.analysis, shop.analysis.pred_of(source)?);
    let unit = hal_db::units(analysis.db(), File::of(source.file)).of_pred(pred);
    let (unit, scope) = (analysis.unit_view(source.file, unit), analysis.scope(source.file));
    let (mode, declared, inferred) =
        (0..).zip(&scope.signature(pred).modes).find_map(|(mode, declared)| {
            let inferred = unit.schedules[mode as usize].procedure.inferred.as_ref()?;
            let place =
                word(analysis, pred, mode).or(analysis.mode_place(pred, mode).map(|it| it.range));
            let is_broken = !inferred.determinism.is_within(declared.determinism);
            (is_broken && place == Some(range)).then_some((mode, declared.determinism, inferred))
        })?;
    order::determinism(shop, &unit, mode);
    let is_switch = matches!(
        inferred.why_it_can_fail.as_deref(),
        Some(Cause::Uncovered { is_switch, .. }) if *is_switch || unit.items().len() > 1
    );
    if is_switch {
        switch::complete(shop, pred, mode);
    }
    // Through recursion, the clauses may promise less once the declaration does.
    let least = inferred.determinism.join(Determinism { can_fail: false, ..declared });
    let wider = [
        Determinism::FAILURE,
        Determinism::DET,
        Determinism::SEMIDET,
        Determinism::MULTI,
        Determinism::NONDET,
    ];
    wider.into_iter().filter(|it| least.is_within(*it)).any(|it| redeclare(shop, pred, mode, it));
    if !is_switch {
        switch::complete(shop, pred, mode);
    }
    declare::modes(shop, pred);
    Some(())
}

/// Offers the inferred determinism where the declared one promises less, or none is written.
pub(super) fn tighten(shop: &mut Workshop, source: ItemSource, range: TextRange) -> Option<()> {
    let (analysis, pred) = (shop.analysis, shop.analysis.declared_pred(source)?);
    let (db, scope) = (analysis.db(), analysis.scope(source.file));
    let unit = hal_db::units(db, File::of(source.file)).of_pred(pred);
    for (mode, declared) in (0..).zip(&scope.signature(pred).modes) {
        let written = word(analysis, pred, mode);
        let place = written.unwrap_or(analysis.mode_place(pred, mode)?.range);
        if declared.is_default || place.intersect(range).is_none() {
            continue;
        }
        let found = hal_db::schedule(db, unit, mode).procedure.inferred.as_ref()?.determinism;
        let is_news = found != declared.determinism || written.is_none();
        if is_news && found.is_within(declared.determinism) && found.solutions != Solutions::Zero {
            redeclare(shop, pred, mode, found);
        }
    }
    Some(())
}

/// Where a mode's determinism is written.
fn word(analysis: &Analysis, pred: PredId, mode: u32) -> Option<TextRange> {
    let site = hal_db::mode_site(analysis.db(), pred, mode)?;
    Some(analysis.declaration_source(pred.module, site.decl).range(site.determinism?))
}

fn redeclare(shop: &mut Workshop, pred: PredId, mode: u32, determinism: Determinism) -> bool {
    let analysis = shop.analysis;
    let edit = match (word(analysis, pred, mode), hal_db::mode_site(analysis.db(), pred, mode)) {
        (Some(word), _) => Some(replace(word, determinism.name())),
        (None, Some(site)) => end_of_mode(analysis.declaration_source(pred.module, site.decl))
            .map(|end| insert(end, format!(" is {determinism}"))),
        (None, None) => {
            let defaults = analysis.scope(pred.module).signature(pred).modes.clone();
            let modes: Vec<Mode> =
                defaults.into_iter().map(|it| Mode { determinism, ..it }).collect();
            declare::mode_lines(analysis, pred, &modes)
        }
    };
    let title = format!("Declare `{}` to be `{determinism}`", analysis.mode_text(pred, mode));
    shop.offer(
        Proposal::new(title).edit(pred.module, edit).changing(analysis, Definition::Pred(pred)),
    )
}

/// Just after the last token before the full stop, or before a class context.
fn end_of_mode(source: ItemSource) -> Option<TextSize> {
    matches!(source.item(), Item::Declaration(Declaration::Pred(_) | Declaration::Mode(_)))
        .then_some(())?;
    let text = source.text(hal_hir::NodeId::ITEM);
    let tokens = hal_syntax::tokens(text).filter(|it| !it.kind.is_comment());
    let last = tokens
        .take_while(|it| it.kind != hal_syntax::TokenKind::FullStop && &text[it.range] != "<=")
        .last()?;
    Some(source.range(hal_hir::NodeId::ITEM).start() + last.range.end())
}
