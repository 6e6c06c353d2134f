//! Which variables a goal shares, straight from the definition.

use hal_types::normal::{Body, Conjunction, Entry, GoalId, GoalKind, VarId};

pub(super) struct Sharing {
    /// For each goal, those of its variables that occur outside it, other branches aside.
    shared: Vec<Vec<VarId>>,
    pub head: Vec<VarId>,
}

impl Sharing {
    pub fn of(body: &Body) -> Self {
        let (head, sequence) = match &body.entry {
            Entry::Clause { head, body } => (head.iter().map(|it| it.var).collect(), vec![body]),
            Entry::Query { body } => (Vec::new(), vec![body]),
            Entry::Rule { heads, matching, guard, body } => (
                heads.iter().flat_map(|it| it.args.to_vec()).collect(),
                vec![matching, guard, body],
            ),
        };
        let mut sharing = Self { shared: vec![Vec::new(); body.goals.len()], head: head.clone() };
        sharing.mark(body, &sequence, &head);
        sharing
    }

    pub fn shared_by(&self, goal: GoalId) -> &[VarId] {
        &self.shared[goal.0 as usize]
    }

    /// The variables of `part` that are among `outer` or occur in `later`.
    pub fn shared_by_part(
        body: &Body,
        part: &Conjunction,
        outer: &[VarId],
        later: &[GoalId],
    ) -> Vec<VarId> {
        let later = variables(body, later);
        let mut shared = variables(body, &part.goals);
        shared.retain(|var| outer.contains(var) || later.contains(var));
        shared
    }

    fn mark(&mut self, body: &Body, sequence: &[&Conjunction], outer: &[VarId]) {
        let goals: Vec<GoalId> = sequence.iter().flat_map(|it| it.goals.to_vec()).collect();
        let vars: Vec<Vec<VarId>> = goals.iter().map(|it| variables(body, &[*it])).collect();
        for (goal, own) in goals.iter().zip(&vars) {
            let is_shared = |var: &VarId| {
                outer.contains(var) || vars.iter().filter(|it| it.contains(var)).count() > 1
            };
            let mut shared: Vec<VarId> = own.iter().copied().filter(is_shared).collect();
            let kind = &body.goal(*goal).kind;
            if let GoalKind::Delay(arms) = kind {
                shared.extend(arms.iter().map(|arm| arm.condition.var()));
            }
            if let GoalKind::IfThenElse(parts) = kind {
                self.mark(body, &[&parts[0], &parts[1]], &shared);
                self.mark(body, &[&parts[2]], &shared);
            } else {
                kind.conjunctions().for_each(|inner| self.mark(body, &[inner], &shared));
            }
            self.shared[goal.0 as usize] = shared;
        }
    }
}

fn variables(body: &Body, goals: &[GoalId]) -> Vec<VarId> {
    let mut vars = Vec::new();
    for goal in goals {
        let kind = &body.goal(*goal).kind;
        kind.each_own_var(|var| vars.push(var));
        kind.conjunctions().for_each(|inner| vars.extend(variables(body, &inner.goals)));
    }
    vars.sort_unstable();
    vars.dedup();
    vars
}
