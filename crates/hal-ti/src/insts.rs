//! Instantiations, interned so that a non-terminal can be named by a type and an instantiation.

use hal_hir::{Determinism, FunctorName};
use hal_types::{Inst, InstId};
use smallvec::SmallVec;

use crate::store::Grammars;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct InstKey(u32);

impl InstKey {
    pub const NEW: InstKey = InstKey(0);
    pub const OLD: InstKey = InstKey(1);
    pub const GROUND: InstKey = InstKey(2);
    const FIRST_INTERNED: u32 = 3;
}

pub(crate) type InstArgs = SmallVec<[InstKey; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum InstNode {
    Named(InstId, InstArgs),
    Bound(Vec<(FunctorName, InstArgs)>),
    Closure(Vec<(InstKey, InstKey)>, Determinism),
    /// Stands for a parameter while a grammar is matched against a definition.
    Hole(u32),
}

impl Grammars<'_> {
    pub(crate) fn intern_inst(&mut self, inst: &Inst, params: &[InstKey]) -> InstKey {
        let node = match inst {
            Inst::New => return InstKey::NEW,
            Inst::Old => return InstKey::OLD,
            Inst::Ground | Inst::Error => return InstKey::GROUND,
            Inst::Param(index) => {
                return params.get(*index as usize).copied().unwrap_or(InstKey::GROUND);
            }
            Inst::Named(id, args) => InstNode::Named(*id, self.intern_insts(args, params)),
            Inst::Bound(alternatives) => InstNode::Bound(
                alternatives
                    .iter()
                    .map(|each| (each.functor.clone(), self.intern_insts(&each.args, params)))
                    .collect(),
            ),
            Inst::Closure(modes, determinism) => InstNode::Closure(
                modes
                    .iter()
                    .map(|m| {
                        (self.intern_inst(&m.call, params), self.intern_inst(&m.success, params))
                    })
                    .collect(),
                *determinism,
            ),
        };
        self.intern_inst_node(node)
    }

    fn intern_insts(&mut self, insts: &[Inst], params: &[InstKey]) -> InstArgs {
        insts.iter().map(|inst| self.intern_inst(inst, params)).collect()
    }

    pub(crate) fn intern_inst_node(&mut self, node: InstNode) -> InstKey {
        InstKey(self.insts.insert_full(node).0 as u32 + InstKey::FIRST_INTERNED)
    }

    /// `None` for a base instantiation.
    pub(crate) fn inst_node(&self, key: InstKey) -> Option<&InstNode> {
        key.0.checked_sub(InstKey::FIRST_INTERNED).map(|index| &self.insts[index as usize])
    }

    /// Replaces a name by its definition.
    pub(crate) fn unfold(&mut self, key: InstKey) -> InstKey {
        let Some(InstNode::Named(id, args)) = self.inst_node(key) else { return key };
        let (body, args) = (&self.defs.inst_def(*id).body, args.clone());
        self.spend(args.len());
        self.intern_inst(body, &args)
    }
}
