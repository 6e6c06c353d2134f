//! Which branch leaves an output short of its declared instantiation.

use hal_hir::NodeId;
use hal_ti::Ti;
use hal_types::normal::VarId;

use crate::scheduler::Scheduler;
use crate::{Action, Block, Step};

/// The innermost branch in `block` after which `var` is not within `needed`, while it is after another.
pub(crate) fn weak_branch(
    scheduler: &mut Scheduler,
    block: &Block,
    var: VarId,
    needed: Ti,
) -> Option<NodeId> {
    let step = last_use(scheduler, block, var)?;
    let (blocks, before) = (step.action.blocks(), scheduler.before(step.goal, var));
    let condition = matches!(step.action, Action::IfThenElse { .. }).then(|| &blocks[0]);
    let nodes = scheduler.body.goal(step.goal).kind.conjunctions().map(|each| each.node);
    let (mut weak, mut has_sound_branch) = (None, false);
    for (index, (branch, node)) in
        blocks.iter().zip(nodes).enumerate().skip(usize::from(condition.is_some()))
    {
        let parts = [Some(branch), condition.filter(|_| index == 1)];
        let last = parts.into_iter().flatten().find_map(|part| last_use(scheduler, part, var));
        let end = match last {
            _ if !branch.can_succeed => continue,
            _ if branch.final_inits.contains(&var) => {
                scheduler.grammars.old(scheduler.type_of(var))
            }
            Some(last) => scheduler.after(last.goal, var),
            None => before,
        };
        if scheduler.grammars.is_within(end, needed) {
            has_sound_branch = true;
        } else {
            weak = weak.or(Some((branch, node)));
        }
    }
    let (branch, node) = weak?;
    weak_branch(scheduler, branch, var, needed).or(has_sound_branch.then_some(node))
}

fn last_use<'b>(scheduler: &Scheduler, block: &'b Block, var: VarId) -> Option<&'b Step> {
    block.steps.iter().rfind(|step| scheduler.sharing.find(step.goal, var).is_some())
}
