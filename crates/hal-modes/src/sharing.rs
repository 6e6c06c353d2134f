//! The variables of each goal, and which of them it shares with the rest of its clause.

use std::ops::Range;

use hal_types::normal::{Body, Conjunction, Entry, GoalId, GoalKind, VarId};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub var: VarId,
    /// It also occurs outside the goal, other branches of the same choice aside.
    pub is_shared: bool,
    count: u32,
}

#[derive(Clone, Default)]
struct GoalFacts {
    mentions: Range<u32>,
    /// The number of goals in it, itself included.
    size: u32,
    uses_global: bool,
}

pub(crate) struct Sharing {
    /// For each goal a run sorted by variable. A nested goal's run omits what occurs nowhere else.
    mentions: Vec<Mention>,
    goals: Vec<GoalFacts>,
}

impl Sharing {
    pub fn of(body: &Body) -> Self {
        let mut head = head_vars(body);
        head.sort_unstable();
        let mut totals = vec![0; body.vars.len()];
        let mut count = |var: VarId| totals[var.0 as usize] += 1;
        head.iter().copied().for_each(&mut count);
        for goal in &body.goals {
            goal.kind.each_own_var(&mut count);
            if matches!(goal.kind, GoalKind::Delay(_)) {
                // A delay needs its conditions' variables even if nothing else mentions them.
                goal.kind.each_own_var(&mut count);
            }
        }
        let capacity = totals.iter().sum::<u32>() as usize;
        let goals = vec![GoalFacts::default(); body.goals.len()];
        let mut sharing = Self { mentions: Vec::with_capacity(capacity), goals };
        let top = body.entry.conjunctions();
        goals_of(&top).for_each(|goal| sharing.gather(body, goal, &totals));
        totals.fill(0);
        sharing.mark_sequence(body, &top, &|_, var| head.binary_search(&var).is_ok(), &mut totals);
        sharing
    }

    pub fn mention_count(&self) -> usize {
        self.mentions.len()
    }

    /// Where the goal's mentions lie among all mentions.
    pub fn span(&self, goal: GoalId) -> Range<usize> {
        let span = &self.goals[goal.0 as usize].mentions;
        span.start as usize..span.end as usize
    }

    pub fn mention(&self, index: usize) -> Mention {
        self.mentions[index]
    }

    pub fn mentions(&self, goal: GoalId) -> &[Mention] {
        &self.mentions[self.span(goal)]
    }

    pub fn find(&self, goal: GoalId, var: VarId) -> Option<usize> {
        let offset = self.mentions(goal).binary_search_by_key(&var, |mention| mention.var).ok()?;
        Some(self.span(goal).start + offset)
    }

    pub fn shares(&self, goal: GoalId, var: VarId) -> bool {
        self.find(goal, var).is_some_and(|index| self.mentions[index].is_shared)
    }

    pub fn size(&self, goal: GoalId) -> u32 {
        self.goals[goal.0 as usize].size
    }

    pub fn uses_global(&self, goal: GoalId) -> bool {
        self.goals[goal.0 as usize].uses_global
    }

    fn gather(&mut self, body: &Body, goal: GoalId, totals: &[u32]) {
        let kind = &body.goal(goal).kind;
        let inner = || kind.conjunctions().flat_map(|each| each.goals.iter().copied());
        let is_nested = kind.conjunctions().next().is_some();
        if is_nested {
            inner().for_each(|each| self.gather(body, each, totals));
        }
        let start = self.mentions.len();
        kind.each_own_var(|var| self.mentions.push(Mention { var, is_shared: false, count: 1 }));
        let mut size = 1;
        let mut uses_global = matches!(kind, GoalKind::ReadGlobal(..) | GoalKind::WriteGlobal(..));
        if is_nested {
            for each in inner() {
                self.mentions.extend_from_within(self.span(each));
                size += self.size(each);
                uses_global |= self.uses_global(each);
            }
        }
        self.mentions[start..].sort_unstable_by_key(|mention| mention.var);
        let (mut read, mut end) = (start, start);
        while let Some(&first) = self.mentions.get(read) {
            let same = self.mentions[read..].iter().take_while(|each| each.var == first.var);
            let (length, count) =
                same.fold((0, 0), |(length, count), each| (length + 1, count + each.count));
            read += length;
            if !is_nested || count < totals[first.var.0 as usize] {
                self.mentions[end] = Mention { count, ..first };
                end += 1;
            }
        }
        self.mentions.truncate(end);
        let mentions = start as u32..end as u32;
        self.goals[goal.0 as usize] = GoalFacts { mentions, size, uses_global };
    }

    /// Marks the goals of conjunctions that run one after another. `tally` is all zeros.
    fn mark_sequence(
        &mut self,
        body: &Body,
        sequence: &[&Conjunction],
        is_outer: &dyn Fn(&Self, VarId) -> bool,
        tally: &mut [u32],
    ) {
        for goal in goals_of(sequence) {
            self.mentions(goal).iter().for_each(|each| tally[each.var.0 as usize] += 1);
        }
        for goal in goals_of(sequence) {
            for index in self.span(goal) {
                let var = self.mentions[index].var;
                self.mentions[index].is_shared = tally[var.0 as usize] > 1 || is_outer(self, var);
            }
        }
        for goal in goals_of(sequence) {
            self.mentions(goal).iter().for_each(|each| tally[each.var.0 as usize] = 0);
        }
        for goal in goals_of(sequence) {
            if body.goal(goal).kind.conjunctions().next().is_some() {
                self.mark_inside(body, goal, tally);
            }
        }
    }

    fn mark_inside(&mut self, body: &Body, goal: GoalId, tally: &mut [u32]) {
        let kind = &body.goal(goal).kind;
        let is_outer = |sharing: &Self, var| sharing.shares(goal, var);
        if let GoalKind::Delay(arms) = kind {
            for arm in arms {
                if let Some(index) = self.find(goal, arm.condition.var()) {
                    self.mentions[index].is_shared = true;
                }
            }
        }
        if let GoalKind::IfThenElse(parts) = kind {
            self.mark_sequence(body, &[&parts[0], &parts[1]], &is_outer, tally);
            self.mark_sequence(body, &[&parts[2]], &is_outer, tally);
        } else {
            kind.conjunctions()
                .for_each(|each| self.mark_sequence(body, &[each], &is_outer, tally));
        }
    }
}

fn goals_of<'a>(sequence: &'a [&Conjunction]) -> impl Iterator<Item = GoalId> + 'a {
    sequence.iter().flat_map(|each| each.goals.iter().copied())
}

pub(crate) fn head_vars(body: &Body) -> smallvec::SmallVec<[VarId; 8]> {
    match &body.entry {
        Entry::Clause { head, .. } => head.iter().map(|arg| arg.var).collect(),
        Entry::Query { .. } => smallvec::SmallVec::new(),
        Entry::Rule { heads, .. } => {
            heads.iter().flat_map(|head| head.args.iter().copied()).collect()
        }
    }
}
