//! Sets of trees, compared by enumeration.
//!
//! Trees are built bottom up. Two that lie in exactly the same sets behave alike inside any larger
//! tree, so one of them is kept. The enumeration therefore ends, and misses no tree at any depth.

use std::collections::{HashMap, HashSet};

use hal_hir::Literal;
use hal_ti::{Functor, Grammars, Shape, Ti};
use hal_types::{Definitions, Inst};

use crate::definitions::Sort;

/// An index into [`Sets`].
pub type Set = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Source {
    Declared(Inst),
    Grammar(Ti),
}

struct Rules {
    sort: Sort,
    has_unbound: bool,
    /// By functor, the sets of its arguments.
    args: Vec<Option<Vec<Set>>>,
}

#[derive(Default)]
pub struct Sets {
    rules: Vec<Rules>,
    known: HashMap<(Sort, Source), Set>,
}

pub struct Tree {
    sort: Sort,
    text: String,
    /// By set.
    lies_in: Vec<bool>,
}

pub struct Trees {
    sets: Sets,
    trees: Vec<Tree>,
}

impl Sets {
    fn add(&mut self, sort: Sort, source: Source, fill: impl FnOnce(&mut Self) -> Rules) -> Set {
        if let Some(set) = self.known.get(&(sort, source.clone())) {
            return *set;
        }
        let set = self.rules.len();
        self.known.insert((sort, source), set);
        self.rules.push(Rules { sort, has_unbound: false, args: Vec::new() });
        self.rules[set] = fill(self);
        set
    }

    /// What the declaration means, with no use of the grammars.
    pub fn declared(&mut self, defs: &dyn Definitions, sort: Sort, inst: &Inst) -> Set {
        self.add(sort, Source::Declared(inst.clone()), |sets| {
            let args = sort.functors().iter().enumerate().map(|(index, (_, sorts))| {
                let insts: Vec<&Inst> = match inst {
                    Inst::Named(id, _) => {
                        let Inst::Bound(all) = &defs.inst_def(*id).body else { return None };
                        let name = sort.functor_name(index);
                        all.iter().find(|it| it.functor == name)?.args.iter().collect()
                    }
                    base => vec![base; sorts.len()],
                };
                Some(sorts.iter().zip(insts).map(|(a, b)| sets.declared(defs, *a, b)).collect())
            });
            let args = args.collect();
            Rules { sort, has_unbound: sort == Sort::Solver && *inst == Inst::Old, args }
        })
    }

    /// What the grammar's rules derive.
    pub fn derived(&mut self, grammars: &mut Grammars, sort: Sort, ti: Ti) -> Set {
        self.add(sort, Source::Grammar(ti), |sets| {
            let args = sort.functors().iter().enumerate().map(|(index, (_, sorts))| {
                let functor = match sort {
                    Sort::Int => grammars.literal(&Literal::Int(index as i64)),
                    _ => Functor(index as u32),
                };
                let args = grammars.select(ti, functor)?.to_vec();
                Some(sorts.iter().zip(args).map(|(a, b)| sets.derived(grammars, *a, b)).collect())
            });
            let args = args.collect();
            let has_unbound = matches!(grammars.shape(ti), Shape::Terms { unbound: true, .. });
            Rules { sort, has_unbound, args }
        })
    }

    fn tree(&self, sort: Sort, text: String, holds: impl Fn(&Rules) -> bool) -> Tree {
        let lies_in = self.rules.iter().map(|it| it.sort == sort && holds(it)).collect();
        Tree { sort, text, lies_in }
    }

    /// Every tree with `functor` over these, that uses the last of them if it has arguments.
    fn trees_over(&self, sort: Sort, functor: usize, known: &[Tree]) -> Vec<Tree> {
        let (name, sorts) = sort.functors()[functor];
        let choices: Vec<Vec<&Tree>> = match (sorts, known.last()) {
            ([], None) => vec![vec![]],
            ([_], Some(last)) => vec![vec![last]],
            ([_, _], Some(last)) => {
                known.iter().flat_map(|other| [vec![last, other], vec![other, last]]).collect()
            }
            _ => Vec::new(),
        };
        let typed = choices.iter().filter(|args| args.iter().map(|it| &it.sort).eq(sorts));
        let trees = typed.map(|args| {
            let texts: Vec<&str> = args.iter().map(|arg| arg.text.as_str()).collect();
            self.tree(sort, format!("{name}({})", texts.join(", ")), |rules| {
                let sets = rules.args[functor].as_ref();
                sets.is_some_and(|it| it.iter().zip(args).all(|(set, arg)| arg.lies_in[*set]))
            })
        });
        trees.collect()
    }

    pub fn enumerate(self) -> Trees {
        let mut trees = vec![self.tree(Sort::Solver, "_".into(), |rules| rules.has_unbound)];
        let mut seen = HashSet::from([(Sort::Solver, trees[0].lies_in.clone())]);
        let mut used = 0;
        while used <= trees.len() {
            for sort in Sort::ALL {
                for functor in 0..sort.functors().len() {
                    let mut built = self.trees_over(sort, functor, &trees[..used]);
                    built.retain(|tree| seen.insert((sort, tree.lies_in.clone())));
                    trees.extend(built);
                }
            }
            used += 1;
        }
        Trees { sets: self, trees }
    }
}

impl Trees {
    /// A tree whose membership of `sets` passes `test`.
    pub fn find<const N: usize>(
        &self,
        sets: [Set; N],
        test: impl Fn([bool; N]) -> bool,
    ) -> Option<&str> {
        let found = self.trees.iter().find(|tree| test(sets.map(|set| tree.lies_in[set])));
        found.map(|tree| tree.text.as_str())
    }

    pub fn is_empty(&self, set: Set) -> bool {
        self.find([set], |[holds]| holds).is_none()
    }

    pub fn is_subset(&self, small: Set, large: Set) -> bool {
        self.find([small, large], |[small, large]| small && !large).is_none()
    }

    /// The sets of the arguments, if some tree of `set` starts with `functor`.
    fn below(&self, set: Set, functor: usize) -> Option<&[Set]> {
        let args = self.sets.rules[set].args[functor].as_deref()?;
        args.iter().all(|arg| !self.is_empty(*arg)).then_some(args)
    }

    /// Whether each path from the root of a tree of `set` is one in a tree of `sources`. A
    /// deterministic grammar holds every tree whose paths it has, so then none lies in between.
    pub fn has_only_paths_of(&self, set: Set, sources: &[Set]) -> bool {
        let (mut pending, mut seen) = (vec![(set, sources.to_vec())], HashSet::new());
        while let Some((set, sources)) = pending.pop() {
            let has_unbound = |set: &Set| self.sets.rules[*set].has_unbound;
            if has_unbound(&set) && !sources.iter().any(has_unbound) {
                return false;
            }
            for functor in 0..self.sets.rules[set].args.len() {
                let Some(args) = self.below(set, functor) else { continue };
                let theirs: Vec<&[Set]> =
                    sources.iter().filter_map(|it| self.below(*it, functor)).collect();
                if theirs.is_empty() {
                    return false;
                }
                let pairs = args.iter().enumerate().map(|(index, arg)| {
                    (*arg, theirs.iter().map(|it| it[index]).collect::<Vec<Set>>())
                });
                pending.extend(pairs.filter(|pair| seen.insert(pair.clone())));
            }
        }
        true
    }
}
