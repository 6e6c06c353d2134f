//! Meet and join, as products of grammars.

use smallvec::SmallVec;

use crate::batch::{Batch, RuleList};
use crate::store::{ArgGrammars, ClosureMode, Grammars, Rule, Run, Shape, Ti};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Meet,
    Join,
}

impl Operation {
    fn dual(self) -> Self {
        self.pick(Self::Join, Self::Meet)
    }

    fn pick<T>(self, lower: T, upper: T) -> T {
        match self {
            Self::Meet => lower,
            Self::Join => upper,
        }
    }
}

type Pending = Batch<(Operation, Ti, Ti)>;

impl Grammars<'_> {
    /// What a variable holds when both grammars describe it. `new` gives way to the other.
    /// The result is `left` itself whenever `right` adds nothing.
    #[inline]
    pub fn meet(&mut self, left: Ti, right: Ti) -> Ti {
        match (left, right) {
            (Ti::NEW, other) | (other, Ti::NEW) => other,
            _ if left == right => left,
            _ => self.combine(Operation::Meet, left, right),
        }
    }

    /// The least grammar above both, or `None` if just one is `new`.
    pub fn join(&mut self, left: Ti, right: Ti) -> Option<Ti> {
        agree_on_new(left, right).then(|| self.combine(Operation::Join, left, right))
    }

    /// Joins grammars of which none is `new`, in pairs, so that many literals take little time.
    pub fn join_all(&mut self, grammars: &mut [Ti]) -> Ti {
        let mut count = grammars.len();
        while count > 1 {
            for index in 0..count.div_ceil(2) {
                let right =
                    if 2 * index + 1 < count { grammars[2 * index + 1] } else { Ti::BOTTOM };
                grammars[index] = self.combine(Operation::Join, grammars[2 * index], right);
            }
            count = count.div_ceil(2);
        }
        grammars.first().copied().unwrap_or(Ti::BOTTOM)
    }

    fn combine(&mut self, operation: Operation, left: Ti, right: Ti) -> Ti {
        // An operand that will do keeps its declared name.
        if self.is_within(left, right) {
            return operation.pick(left, right);
        }
        if self.is_within(right, left) {
            return operation.pick(right, left);
        }
        let mut batch = Pending::new();
        let root = self.product(&mut batch, operation, left, right);
        batch.complete(self, root, |store, batch, (operation, left, right)| {
            store.product_shape(batch, operation, left, right)
        })
    }

    fn product(&mut self, batch: &mut Pending, operation: Operation, left: Ti, right: Ti) -> Ti {
        if self.evident_order(left, right) == Some(true) {
            return operation.pick(left, right);
        }
        if self.evident_order(right, left) == Some(true) {
            return operation.pick(right, left);
        }
        let key = (operation, left, right);
        self.combined.get(&key).copied().unwrap_or_else(|| {
            let ti = batch.add(self, self.type_of(left), None, key);
            self.combined.insert(key, ti);
            ti
        })
    }

    fn product_shape(
        &mut self,
        batch: &mut Pending,
        operation: Operation,
        left: Ti,
        right: Ti,
    ) -> Shape {
        let both = |left: bool, right: bool| operation.pick(left && right, left || right);
        match (self.shape(left), self.shape(right)) {
            (
                Shape::Terms { unbound: a, rules: left },
                Shape::Terms { unbound: b, rules: right },
            ) => {
                let rules = self.product_rules(batch, operation, left, right);
                self.terms(both(a, b), rules)
            }
            (Shape::Closure(left), Shape::Closure(right)) => {
                self.product_closure(batch, operation, left, right)
            }
            (Shape::Any { unbound: a }, Shape::Any { unbound: b }) => {
                Shape::Any { unbound: both(a, b) }
            }
            (any @ Shape::Any { .. }, other) | (other, any @ Shape::Any { .. }) => {
                operation.pick(other, any)
            }
            _ => Shape::Empty,
        }
    }

    fn product_rules(
        &mut self,
        batch: &mut Pending,
        operation: Operation,
        left: Run,
        right: Run,
    ) -> RuleList {
        let copy =
            |store: &Self, rule: Rule| (rule.functor, SmallVec::from_slice(store.args_of(rule)));
        let mut rules = RuleList::new();
        for index in left.range() {
            let rule = self.rules[index];
            if let Some(other) = self.find_rule(right, rule.functor) {
                let pairs = rule.args.range().zip(other.args.range());
                let args =
                    pairs.map(|(a, b)| self.product(batch, operation, self.args[a], self.args[b]));
                rules.push((rule.functor, args.collect()));
            } else if operation == Operation::Join {
                rules.push(copy(self, rule));
            }
        }
        if operation == Operation::Join {
            let only_right = self.rules[right.range()]
                .iter()
                .filter(|r| self.find_rule(left, r.functor).is_none());
            rules.extend(only_right.map(|rule| copy(self, *rule)));
        }
        rules
    }

    fn product_closure(
        &mut self,
        batch: &mut Pending,
        operation: Operation,
        left: ClosureMode,
        right: ClosureMode,
    ) -> Shape {
        let pairs: SmallVec<[(ArgGrammars, ArgGrammars); 4]> = self
            .closure_args(left)
            .iter()
            .copied()
            .zip(self.closure_args(right).iter().copied())
            .collect();
        if !pairs
            .iter()
            .all(|(a, b)| agree_on_new(a.call, b.call) && agree_on_new(a.success, b.success))
        {
            // No closure has both modes, and no call would suit both.
            return operation.pick(Shape::Empty, Shape::Any { unbound: false });
        }
        let mut args: SmallVec<[ArgGrammars; 4]> = SmallVec::new();
        for (a, b) in pairs {
            let call = self.product(batch, operation.dual(), a.call, b.call);
            args.push(ArgGrammars {
                call,
                success: self.product(batch, operation, a.success, b.success),
            });
        }
        let (a, b) = (left.determinism, right.determinism);
        let args = Run::append(&mut self.closure_args, args);
        Shape::Closure(ClosureMode { args, determinism: operation.pick(a.meet(b), a.join(b)) })
    }
}

fn agree_on_new(left: Ti, right: Ti) -> bool {
    (left == Ti::NEW) == (right == Ti::NEW) || left == Ti::BOTTOM || right == Ti::BOTTOM
}
