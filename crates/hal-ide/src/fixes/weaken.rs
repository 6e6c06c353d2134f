//! Weakens a declared output to what the clauses produce.

use hal_hir::{Declaration, Item};
use hal_modes::Fault;
use hal_types::normal::Entry;
use hal_types::{Definition, Definitions, PredId};
use text_size::TextRange;

use super::Faulty;
use super::text::replace;
use super::workshop::{Proposal, Workshop};
use crate::modes::written_mode;
use crate::{Analysis, TextEdit};

/// `range` is that of the error.
pub(super) fn output(shop: &mut Workshop, faulty: &Faulty, range: TextRange) -> Option<()> {
    let (analysis, pred, clause) = (shop.analysis, faulty.unit.pred?, faulty.clause);
    let Entry::Clause { head, .. } = &clause.body.entry else { return None };
    let arg = faulty.schedule(faulty.mode).faults.iter().find_map(|fault| match fault {
        Fault::WeakOutput { arg, .. } if clause.source.range(head[*arg as usize].node) == range => {
            Some(*arg as usize)
        }
        _ => None,
    })?;
    let by_mode: Vec<_> = faulty
        .modes
        .iter()
        .map(|mode| weaker(analysis, pred, *mode, arg))
        .collect::<Option<_>>()?;
    // Through recursion, the clauses may produce less once the declaration promises less.
    for choice in 0..by_mode.iter().map(Vec::len).max()? {
        let edits = by_mode.iter().map(|all| all.get(choice).or(all.last()).cloned());
        let edits: Vec<TextEdit> = edits.collect::<Option<_>>()?;
        let title = format!("Weaken the mode of argument {} to `{}`", arg + 1, edits[0].text);
        if shop.offer(
            Proposal::new(title)
                .edit(pred.module, edits)
                .changing(analysis, Definition::Pred(pred)),
        ) {
            break;
        }
    }
    Some(())
}

/// The edits that would weaken an argument's mode, the mildest first.
fn weaker(analysis: &Analysis, pred: PredId, mode: u32, arg: usize) -> Option<Vec<TextEdit>> {
    let site = hal_db::mode_site(analysis.db(), pred, mode)?;
    let (source, scope) =
        (analysis.declaration_source(pred.module, site.decl), analysis.scope(pred.module));
    let call = analysis.sketch(pred, &scope.signature(pred).modes[mode as usize].args[arg].call);
    let successes = analysis.with_inference(pred.module, Some(pred), true, |setting| {
        hal_modes::weaker_successes(setting, pred, mode, arg)
    });
    let is_bare_argument = matches!(source.item(), Item::Declaration(Declaration::Mode(it))
        if !it.is_function && hal_syntax::spelling::infix_operator(&it.name.name).is_none());
    let range = source.range(*site.args.get(arg)?);
    let modes = successes.iter().filter_map(|success| written_mode(&call, success));
    let bracketed = |mode: String| {
        if is_bare_argument || !mode.contains("->") { mode } else { format!("({mode})") }
    };
    Some(modes.map(|mode| replace(range, bracketed(mode))).collect())
}
