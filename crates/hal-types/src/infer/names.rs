//! What a written name may stand for, and the types of each reading.

use hal_hir::{Application, NIL, Name, Path, PredKind};
use smallvec::SmallVec;

use super::checker::Checker;
use super::choices::Cost;
use super::plain::is_bare;
use super::store::{Head, Params, Slot, Slots};
use super::{Asker, Reading, Role};
use crate::scope::{Candidate, Meaning, Origin};
use crate::{Builtin, Class, Definition, PredId, Primitive, Reference, Solver, Ty};

#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub reading: Reading,
    pub cost: Cost,
    /// See [`Checker::plain_types`]. It is looked up only for a name that is overloaded.
    pub plain_types: Option<&'a [Ty]>,
}

impl Offer<'_> {
    pub fn new(reading: Reading, cost: Cost) -> Self {
        Self { reading, cost, plain_types: None }
    }
}

pub type Offers<'a> = SmallVec<[Offer<'a>; 10]>;

/// The types of one use of a reading.
pub struct Opened {
    pub params: Params,
    pub args: Slots,
    pub result: Option<Slot>,
}

impl Reading {
    pub fn pred(self) -> Option<PredId> {
        match self {
            Self::Whole(Meaning::Pred(pred, _)) | Self::Closure(pred) => Some(pred),
            _ => None,
        }
    }

    pub fn definition(self) -> Option<Definition> {
        match self {
            Self::Whole(Meaning::Constructor(id)) => Some(Definition::Constructor(id)),
            _ => self.pred().map(Definition::Pred),
        }
    }
}

/// The readings that a definition has where it is written with `arity` arguments.
pub fn readings(candidate: Candidate, role: Role, arity: usize) -> impl Iterator<Item = Reading> {
    let full = candidate.arity as usize;
    let (is_whole, closure) = match (candidate.meaning, role) {
        (Meaning::Constructor(_), _) => (role == Role::Term && full == arity, None),
        (Meaning::Pred(pred, PredKind::Function), Role::Term) => {
            (full == arity + 1, (full > arity).then_some(pred))
        }
        (Meaning::Pred(pred, _), Role::Term) => (false, (full >= arity).then_some(pred)),
        (Meaning::Pred(_, kind), Role::Goal) => (kind != PredKind::Function && full == arity, None),
        (Meaning::Pred(_, kind), Role::RuleHead) => {
            (kind == PredKind::Constraint && full == arity, None)
        }
    };
    let whole = is_whole.then_some(Reading::Whole(candidate.meaning));
    [whole, closure.map(Reading::Closure)].into_iter().flatten()
}

fn distance(origin: Origin) -> u32 {
    match origin {
        Origin::Own => 0,
        Origin::Imported => 1,
        Origin::Prelude => 2,
    }
}

impl<'a> Checker<'a> {
    pub fn offers(&mut self, call: &'a Application, role: Role) -> Offers<'a> {
        let (path, arity) = (&call.path, call.args.len());
        self.note_qualifier(path);
        if role == Role::Term && arity == 0 && path.name == NIL && path.module.is_none() {
            return self.list_offers(NIL, 0);
        }
        let mut offers = self.offers_of(path, role, arity);
        if path.name == "init" {
            self.use_builtin_init(&mut offers, role, arity);
        }
        offers
    }

    fn offers_of(&self, path: &Path, role: Role, arity: usize) -> Offers<'a> {
        let mut offers = Offers::new();
        let candidates = self.scope.lookup(path);
        for &candidate in &candidates {
            let mut plain_types = None;
            for reading in readings(candidate, role, arity) {
                // In `map(+(1), ...)` the predicate `+/3` is meant, though the function would do.
                let indirection = match (reading, candidate.meaning) {
                    (Reading::Closure(_), Meaning::Pred(_, PredKind::Function)) => 2,
                    (Reading::Closure(_), _) => 1,
                    _ => 0,
                };
                let cost = Cost::ORIGIN.times(distance(candidate.origin))
                    + Cost::INDIRECT.times(indirection);
                let look_up = || self.plain_types(reading.pred().filter(|_| candidates.len() > 1)?);
                plain_types = plain_types.or_else(look_up);
                offers.push(Offer { reading, cost, plain_types });
            }
        }
        offers
    }

    pub fn list_offers(&self, name: &'static str, arity: u32) -> Offers<'a> {
        let found = self.scope.lookup(&Path { module: None, name: Name::new_static(name) });
        let preferred = if found.len() > 1 { self.scope.list_type() } else { None };
        let offer = |candidate: Candidate| match candidate.meaning {
            Meaning::Constructor(id) if candidate.arity == arity => {
                let rank =
                    if Some(id.ty) == preferred { 0 } else { 1 + distance(candidate.origin) };
                Some(Offer::new(Reading::Whole(candidate.meaning), Cost::LIST.times(rank)))
            }
            _ => None,
        };
        let mut offers = Offers::new();
        found.iter().copied().filter_map(offer).for_each(|each| offers.push(each));
        offers
    }

    /// A solver's own `init/1` is reached through the built-in one.
    fn use_builtin_init(&self, offers: &mut Offers<'a>, role: Role, arity: usize) {
        let count = offers.len();
        offers.retain(|offer| {
            let signature = offer.reading.pred().map(|pred| self.signature(pred));
            !signature.is_some_and(|signature| {
                signature.kind == PredKind::Predicate
                    && matches!(&signature.args[..], [Ty::Named(id, _)]
                        if self.scope.type_def(*id).solver == Some(Solver::Written))
            })
        });
        let is_builtin =
            |offer: &Offer| offer.reading.pred().is_some_and(|pred| self.is_init(pred));
        if offers.len() < count && !offers.iter().any(is_builtin) {
            let bare = Path { module: None, name: Name::new_static("init") };
            offers.extend(self.offers_of(&bare, role, arity).into_iter().filter(is_builtin));
        }
    }

    pub fn is_init(&self, pred: PredId) -> bool {
        self.signature(pred).builtin == Some(Builtin::Init)
    }

    /// Keeps the offers that have the mode named, if any is. Reports a name that is left with none.
    pub fn keep_usable(&mut self, call: &'a Application, role: Role, offers: &mut Offers) -> bool {
        if offers.is_empty() {
            self.undefined_name(self.clause, call, role);
            return false;
        }
        let Some(label) = &call.mode else { return true };
        let preds: Vec<PredId> = offers.iter().filter_map(|offer| offer.reading.pred()).collect();
        offers.retain(|offer| self.named_mode(offer.reading, &label.name).is_some());
        if offers.is_empty() {
            self.undefined_mode(label, &preds);
        } else {
            self.mode_labels.push((call.node, label));
        }
        !offers.is_empty()
    }

    pub fn named_mode(&self, reading: Reading, name: &Name) -> Option<u32> {
        let modes = &self.signature(reading.pred()?).modes;
        modes.iter().position(|mode| mode.name.as_ref() == Some(name)).map(|index| index as u32)
    }

    pub fn note_qualifier(&mut self, path: &Path) {
        if let Some(qualifier) = &path.module
            && let Some(module) = self.scope.module_named(&qualifier.name)
        {
            self.references
                .push(Reference { node: qualifier.node, target: Definition::Module(module) });
        }
    }

    /// `bound(X)` or `touched(X)`, unless a definition of that name could be a delay's condition.
    pub fn is_builtin_wakeup(&mut self, call: &'a Application) -> bool {
        let is_plain = call.args.len() == 1 && call.mode.is_none() && call.path.module.is_none();
        if !is_plain || !matches!(call.path.name.as_str(), "bound" | "touched") {
            return false;
        }
        let scope = self.scope;
        let Some(class) = scope.delay_class().map(Class::Declared) else { return true };
        let mut known: Vec<&Ty> = Vec::new();
        known.extend(scope.instances(class).into_iter().filter_map(|each| each.head.args.first()));
        !self.offers_of(&call.path, Role::Term, 1).iter().any(|offer| {
            let mark = self.store.mark();
            let result = self.open(offer.reading, 1, true).result;
            let is_condition = matches!(offer.reading, Reading::Whole(_))
                && result
                    .is_some_and(|result| known.iter().any(|ty| self.store.could_be(result, ty)));
            self.store.undo(mark);
            is_condition
        })
    }

    /// The types of a reading that is written with `arity` arguments, as a term or as a goal.
    pub fn open(&mut self, reading: Reading, arity: usize, is_term: bool) -> Opened {
        let (params, mut args) = match reading {
            Reading::Whole(Meaning::Constructor(id)) => {
                let definition = self.scope.type_def(id.ty);
                let params = self.store.unknowns(definition.params.len());
                let mut args =
                    self.import_all(&definition.constructors[id.index as usize].args, params);
                args.push(self.store.applied(Head::Named(id.ty), params.iter()));
                (params, args)
            }
            Reading::Whole(Meaning::Pred(pred, _)) | Reading::Closure(pred) => {
                let signature = self.signature(pred);
                let shared = self.members.get(&pred).copied();
                let params =
                    shared.unwrap_or_else(|| self.store.unknowns(signature.type_params.len()));
                (params, self.import_all(&signature.args, params))
            }
            Reading::Char | Reading::CharCode => {
                let primitive =
                    if reading == Reading::Char { Primitive::Char } else { Primitive::Int };
                (Params::default(), Slots::from_slice(&[self.store.primitive(primitive)]))
            }
        };
        let rest = args.get(arity..).unwrap_or_default();
        let result = match reading {
            Reading::Closure(_) => Some(self.store.known(Head::Closure, rest)),
            _ => is_term.then(|| rest.first().copied().unwrap_or(Slot::ERROR)),
        };
        args.truncate(arity);
        while args.len() < arity {
            args.push(Slot::ERROR);
        }
        Opened { params, args, result }
    }

    pub fn import_all(&mut self, types: &[Ty], params: Params) -> Slots {
        let mut slots = Slots::new();
        types.iter().for_each(|ty| slots.push(self.store.import(ty, params)));
        slots
    }

    /// A quick test on the outermost name of the result.
    pub fn could_give(&self, reading: Reading, arity: usize, ty: Slot) -> bool {
        let Some(head) = self.store.head(ty).filter(|head| *head != Head::Error) else {
            return true;
        };
        match reading {
            Reading::Whole(Meaning::Constructor(id)) => head == Head::Named(id.ty),
            Reading::Whole(Meaning::Pred(pred, _)) => self
                .signature(pred)
                .args
                .get(arity)
                .is_none_or(|result| self.store.could_be(ty, result)),
            Reading::Closure(_) => head == Head::Closure,
            Reading::Char => head == Head::Primitive(Primitive::Char),
            Reading::CharCode => head == Head::Primitive(Primitive::Int),
        }
    }

    /// A quick test on the outermost names of the arguments. It rejects only where every declared
    /// type is bare: opening any other leaves notes in the store.
    pub fn could_take(&self, reading: Reading, args: &[Slot]) -> bool {
        let Some(pred) = reading.pred() else { return true };
        let declared = &self.signature(pred).args;
        args.iter().zip(declared).all(|(arg, ty)| self.store.could_be(*arg, ty))
            || !declared.iter().all(is_bare)
    }

    /// Settles the reading of a use, and asks for its context.
    pub fn choose(&mut self, clause: u32, index: u32, reading: Reading, params: Params) {
        let used = &mut self.uses[index as usize];
        used.chosen = Some((reading, params));
        let node = used.node;
        let Some(pred) = reading.pred() else { return };
        for demand in self.demands_of(pred, params) {
            let asker = if self.is_init(pred) { Asker::Init } else { Asker::Pred(pred) };
            self.want(clause, node, demand, asker);
        }
    }
}
