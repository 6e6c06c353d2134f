//! Builds non-terminals that may refer to each other, then drops the rules that derive no tree.

use smallvec::SmallVec;

use crate::insts::InstKey;
use crate::store::{Functor, Grammars, Node, Rule, Run, Shape, Ti};
use crate::types::TyId;

/// Non-terminals under construction, each with the task that will give it its rules.
pub(crate) struct Batch<Task> {
    members: SmallVec<[(Ti, Task); 8]>,
    filled: usize,
}

pub(crate) type RuleList = SmallVec<[(Functor, SmallVec<[Ti; 4]>); 4]>;

impl<Task: Copy> Batch<Task> {
    pub fn new() -> Self {
        Self { members: SmallVec::new(), filled: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn add(&mut self, store: &mut Grammars, ty: TyId, inst: Option<InstKey>, task: Task) -> Ti {
        let shape = Some(Shape::Empty);
        let ti = store.push(Node { ty, inst, shape, is_open: false, is_callable: false });
        self.members.push((ti, task));
        ti
    }

    /// Gives each member the shape that `fill` returns, which may add members, and settles `root`.
    pub fn complete<'a>(
        mut self,
        store: &mut Grammars<'a>,
        root: Ti,
        mut fill: impl FnMut(&mut Grammars<'a>, &mut Self, Task) -> Shape,
    ) -> Ti {
        let mut shapes: SmallVec<[Shape; 8]> = SmallVec::new();
        while let Some(&(_, task)) = self.members.get(self.filled) {
            if !store.spend(1) {
                return root;
            }
            self.filled += 1;
            shapes.push(fill(store, &mut self, task));
        }
        let members = || self.members.iter().map(|(ti, _)| *ti).zip(shapes.iter().copied());
        // A member stays empty until it is known to derive a tree. Children mostly follow their
        // parents, so going backwards settles nearly everything in one pass.
        store.until_stable(|| members().rev(), Grammars::admit_if_productive);
        members().for_each(|(ti, _)| store.prune(ti));
        store.until_stable(|| members().rev(), |store, ti, _| store.inherit_flags(ti));
        store.settled(root)
    }
}

impl Grammars<'_> {
    /// [`Ti::BOTTOM`] in place of a finished non-terminal that turned out empty.
    pub(crate) fn settled(&self, ti: Ti) -> Ti {
        if self.is_empty(ti) { Ti::BOTTOM } else { ti }
    }

    fn is_empty(&self, ti: Ti) -> bool {
        self.node(ti).shape == Some(Shape::Empty)
    }

    pub(crate) fn terms(&mut self, unbound: bool, mut rules: RuleList) -> Shape {
        self.spend(rules.len());
        if !rules.is_sorted_by(|a, b| a.0 < b.0) {
            rules.sort_by_key(|(functor, _)| *functor);
            rules.dedup_by_key(|(functor, _)| *functor);
        }
        let arena = &mut self.args;
        let rules = rules.iter().map(|(functor, args)| Rule {
            functor: *functor,
            args: Run::append(arena, args.iter().copied()),
        });
        Shape::Terms { unbound, rules: Run::append(&mut self.rules, rules) }
    }

    fn until_stable<Members: Iterator<Item = (Ti, Shape)>>(
        &mut self,
        members: impl Fn() -> Members,
        mut update: impl FnMut(&mut Self, Ti, Shape) -> bool,
    ) {
        let mut changed = true;
        while changed && !self.is_exhausted() {
            changed = false;
            for (ti, shape) in members() {
                self.spend(1);
                changed |= update(self, ti, shape);
            }
        }
    }

    fn derives_tree(&self, rule: Rule) -> bool {
        !self.args_of(rule).iter().any(|arg| self.is_empty(*arg))
    }

    fn admit_if_productive(&mut self, ti: Ti, shape: Shape) -> bool {
        let is_admitted = self.is_empty(ti)
            && match shape {
                Shape::Empty => false,
                Shape::Terms { unbound: false, rules } => {
                    self.rules[rules.range()].iter().any(|rule| self.derives_tree(*rule))
                }
                _ => true,
            };
        if is_admitted {
            self.node_mut(ti).shape = Some(shape);
        }
        is_admitted
    }

    fn prune(&mut self, ti: Ti) {
        match self.node(ti).shape {
            Some(Shape::Terms { unbound, rules }) => {
                let start = rules.range().start;
                let mut kept = 0;
                for index in rules.range() {
                    if self.derives_tree(self.rules[index]) {
                        self.rules[start + kept] = self.rules[index];
                        kept += 1;
                    }
                }
                self.node_mut(ti).shape =
                    Some(Shape::Terms { unbound, rules: rules.truncated(kept) });
            }
            Some(Shape::Closure(mode)) => {
                for index in mode.args.range() {
                    let arg = self.closure_args[index];
                    self.closure_args[index].call = self.settled(arg.call);
                    self.closure_args[index].success = self.settled(arg.success);
                }
            }
            _ => {}
        }
    }

    fn inherit_flags(&mut self, ti: Ti) -> bool {
        let (is_open, is_callable) = match self.node(ti).shape {
            Some(Shape::Any { unbound }) => (unbound, false),
            Some(Shape::Closure(_)) => (false, true),
            Some(Shape::Terms { unbound, rules }) => {
                let args = || self.rules[rules.range()].iter().flat_map(|rule| self.args_of(*rule));
                (
                    unbound || args().any(|arg| self.is_open(*arg)),
                    args().any(|arg| self.holds_closure(*arg)),
                )
            }
            _ => (false, false),
        };
        let node = self.node_mut(ti);
        let changed = (node.is_open, node.is_callable) != (is_open, is_callable);
        (node.is_open, node.is_callable) = (is_open, is_callable);
        changed
    }
}
