//! Turns a failed unification into a fault that says what was expected and why.

use hal_hir::NodeId;

use super::checker::{Checker, NodeMeaning, Use};
use super::choices::{Choice, NameChoice, Way};
use super::export::Exporter;
use super::flow::{Because, Coercible, Expected, Flow, Given};
use super::store::{Clash, Head, Params, Slot};
use super::{Fault, FaultKind, Limit, Misfit, Mismatch, Need, Reading, Source};
use crate::scope::Meaning;

/// The first place at which a reading does not fit, with its declared type there.
enum Misstep {
    Result(Slot),
    Argument(usize, Slot),
}

impl<'a> Checker<'a> {
    /// Whether a clause has a fault that no later one could displace.
    fn has_error(&self, clause: u32) -> bool {
        self.faults
            .get(&clause)
            .is_some_and(|faults| faults.iter().any(|it| !it.kind.is_ambiguity()))
    }

    /// Only a clause's first type error is kept. Its first ambiguity counts only if it has none.
    pub fn report(
        &mut self,
        clause: u32,
        node: NodeId,
        kind: impl FnOnce(&mut Exporter<'_>) -> FaultKind,
    ) {
        if self.has_error(clause) {
            return;
        }
        let mut types = Exporter::new(&self.store, self.param_names);
        let mut kind = kind(&mut types);
        if types.overflowed || self.store.overflowed {
            kind = FaultKind::Limit(Limit::TypeSize);
        }
        let is_earlier = |faults: &Vec<Fault>| faults.iter().any(|fault| fault.node <= node);
        if kind.is_ambiguity() && self.faults.get(&clause).is_some_and(is_earlier) {
            return;
        }
        let fault = Fault { node, kind, type_params: types.params.into() };
        self.faults.insert(clause, vec![fault]);
        self.store.overflowed = false;
    }

    pub fn report_mismatch(&mut self, clause: u32, flow: &Flow, clash: Clash) {
        let (need, source) = (self.need(flow.expected.because), self.source(clause, flow));
        let expected_since = match need {
            Need::OtherSide(node) | Need::ClosureArgument(node, _) => {
                match self.meaning_in(clause, node) {
                    NodeMeaning::Variable(index) => Some(self.variables[index as usize].typed_at),
                    _ => None,
                }
            }
            _ => None,
        };
        self.report(clause, flow.node, |types| {
            let (expected, found) = (types.ty(flow.expected.ty), types.ty(flow.ty));
            let is_circular = clash == Clash::Circular;
            let rigid = if let Clash::Rigid(index) = clash { Some(index) } else { None };
            FaultKind::Mismatch(Mismatch {
                expected,
                need,
                expected_since,
                found,
                source,
                is_circular,
                rigid,
            })
        });
    }

    fn need(&self, because: Because) -> Need {
        let (index, position, fallback) = match because {
            Because::Need(need) => return need,
            Because::Argument(index, position, fallback) => (index, position, fallback),
        };
        let used = &self.uses[index as usize];
        match used.chosen.map_or(fallback, |(reading, _)| reading) {
            Reading::Whole(meaning) => Need::Argument(meaning, position),
            Reading::Closure(pred) => {
                Need::Argument(Meaning::Pred(pred, self.signature(pred).kind), position)
            }
            Reading::Char | Reading::CharCode => Need::OtherSide(used.node),
        }
    }

    /// The table of nodes holds the clause being walked, which in a group may be another.
    fn meaning_in(&self, clause: u32, node: NodeId) -> NodeMeaning {
        if clause == self.clause { self.node(node).meaning } else { NodeMeaning::Nothing }
    }

    fn source(&self, clause: u32, flow: &Flow) -> Source {
        let given = match (flow.given, self.meaning_in(clause, flow.node)) {
            (Given::Other, NodeMeaning::Variable(index)) => Given::Variable(index),
            (Given::Other, NodeMeaning::Use(index)) => Given::Use(index),
            (given, _) => given,
        };
        match given {
            Given::Variable(index) => {
                let local = &self.variables[index as usize];
                let typed_at = Some(local.typed_at).filter(|node| *node != flow.node);
                Source::Variable { name: local.name.clone(), typed_at }
            }
            Given::Use(index) => match self.uses[index as usize] {
                Use { chosen: None, .. } => Source::Other,
                Use { chosen: Some((reading, _)), is_written, .. } => {
                    source_of(reading, is_written)
                }
            },
            Given::Global(id) => Source::Global(id),
            Given::Literal => Source::Literal,
            Given::Other => Source::Other,
        }
    }

    pub fn report_no_reading(&mut self, choice: &Choice<'a>, name: &NameChoice<'a>) {
        if self.has_error(choice.clause) {
            return;
        }
        let readings = self.likely_readings(choice, name);
        if let [only] = readings[..] {
            return self.report_only_reading(choice, name, only);
        }
        // Each reading is tried alone, so its types are written out before they are undone.
        let mut params = self.param_names.to_vec();
        let mut misfits = Vec::new();
        for reading in readings {
            let mark = self.store.mark();
            let tried = self.misstep(reading, name).map(|params| {
                let demands = self.demands_of_way(Way::Read(reading), params);
                demands
                    .into_iter()
                    .find(|each| self.undecided(std::slice::from_ref(each)).is_none())
            });
            let mut types = Exporter::new(&self.store, self.param_names);
            let misfit = match tried {
                Err(Misstep::Result(gives)) => name.result.map(|needed| Misfit::Result {
                    needed: types.ty(needed),
                    gives: types.ty(gives),
                }),
                Err(Misstep::Argument(at, expected)) => Some(Misfit::Argument {
                    index: at as u32,
                    found: types.ty(name.args[at]),
                    expected: types.ty(expected),
                }),
                Ok(unmet) => unmet.map(|demand| Misfit::Unmet(types.constraint(&demand))),
            };
            misfits.extend(misfit.map(|misfit| (reading, misfit)));
            if types.params.len() > params.len() {
                params = types.params;
            }
            self.store.undo(mark);
        }
        self.report(choice.clause, choice.node, |types| {
            types.params = params;
            FaultKind::NoReading { name: name.name.into(), readings: misfits.into() }
        });
    }

    /// Leaves out the readings that the writer can hardly have meant.
    fn likely_readings(&self, choice: &Choice<'a>, name: &NameChoice<'a>) -> Vec<Reading> {
        let wants_closure = name.result.and_then(|ty| self.store.head(ty)) == Some(Head::Closure);
        let rank = |reading: &Reading| match reading {
            Reading::Whole(_) => u8::from(wants_closure),
            Reading::Closure(_) => u8::from(!wants_closure),
            Reading::Char => 2,
            Reading::CharCode => 3,
        };
        let mut alternatives = self.alternatives[choice.alternatives.clone()].to_vec();
        if name.call.is_none_or(|call| call.path.name == hal_hir::NIL) {
            // Of the list types, the one that is needed or else the preferred one.
            let fits = |way| {
                matches!((way, name.result), (Way::Read(reading), Some(ty))
                if self.could_give(reading, name.args.len(), ty))
            };
            alternatives.sort_by_key(|each| (!fits(each.way), each.cost));
            alternatives.truncate(1);
        }
        let read = |way| if let Way::Read(reading) = way { Some(reading) } else { None };
        let mut readings: Vec<Reading> =
            alternatives.iter().filter_map(|it| read(it.way)).collect();
        let best = readings.iter().map(rank).min();
        readings.retain(|reading| Some(rank(reading)) == best);
        readings
    }

    /// Reports as though the name were not overloaded.
    fn report_only_reading(
        &mut self,
        choice: &Choice<'a>,
        name: &NameChoice<'a>,
        reading: Reading,
    ) {
        let mark = self.store.mark();
        let (node, ty, given, needed, because) =
            match (self.misstep(reading, name), name.result, name.because) {
                (Err(Misstep::Argument(at, declared)), ..) => {
                    let node = name.call.map_or(choice.node, |call| call.args[at].node);
                    let because = match name.call {
                        Some(_) => Because::Argument(name.index, at as u32, reading),
                        None => {
                            Because::Need(if at == 0 { Need::ListElement } else { Need::ListTail })
                        }
                    };
                    let given = if name.call.is_some() { Given::Other } else { Given::Literal };
                    (node, name.args[at], given, declared, because)
                }
                (Err(Misstep::Result(gives)), Some(needed), Some(because)) => {
                    (choice.node, gives, Given::Use(name.index), needed, because)
                }
                // Its types fit, so its context does not, which is reported with the other constraints.
                (Ok(params), ..) => return self.choose(choice.clause, name.index, reading, params),
                (Err(_), ..) => (
                    choice.node,
                    Slot::ERROR,
                    Given::Other,
                    Slot::ERROR,
                    Because::Need(Need::ListTail),
                ),
            };
        self.uses[name.index as usize].chosen = Some((reading, Default::default()));
        let expected = Expected { ty: needed, because, coercible: Coercible::No };
        let clash = self.store.unify(needed, ty).err().unwrap_or(Clash::Different);
        self.report_mismatch(
            choice.clause,
            &Flow { node, ty, given, expected, other_side: None },
            clash,
        );
        self.store.undo(mark);
    }

    fn misstep(&mut self, reading: Reading, name: &NameChoice<'a>) -> Result<Params, Misstep> {
        let opened = self.open(reading, name.args.len(), name.result.is_some());

        for (at, (declared, actual)) in opened.args.iter().zip(&name.args).enumerate() {
            self.store.unify(*declared, *actual).map_err(|_| Misstep::Argument(at, *declared))?;
        }
        if let (Some(gives), Some(needed)) = (opened.result, name.result) {
            self.store.unify(gives, needed).map_err(|_| Misstep::Result(gives))?;
        }
        Ok(opened.params)
    }
}

fn source_of(reading: Reading, is_written: bool) -> Source {
    match reading {
        _ if is_written => Source::Name(reading),
        Reading::Char | Reading::CharCode => Source::Literal,
        _ => Source::List,
    }
}
