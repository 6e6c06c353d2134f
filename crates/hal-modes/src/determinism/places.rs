//! Places in values, named alike in every clause, and what a switch assumes about them.

use hal_ti::{Functor, Ti};
use rustc_hash::FxHashMap;

use crate::Subject;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Path {
    Root(Subject),
    Argument { parent: Place, functor: Functor, index: u32 },
}

/// One assumption, and through `previous` all those that were in force with it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Assumption {
    pub place: Place,
    pub functor: Functor,
    previous: Assumptions,
}

/// A list of assumptions that stays readable after they have been retracted.
pub(super) type Assumptions = Option<u32>;

struct Entry {
    path: Path,
    /// Some grammar of the place's type, if the place is tested.
    sample: Ti,
    assumed: Option<Functor>,
}

#[derive(Default)]
pub(super) struct Places {
    entries: Vec<Entry>,
    by_path: FxHashMap<Path, Place>,
    history: Vec<Assumption>,
    pub in_force: Assumptions,
}

impl Places {
    fn intern(&mut self, path: Path) -> Place {
        *self.by_path.entry(path).or_insert_with(|| {
            self.entries.push(Entry { path, sample: Ti::BOTTOM, assumed: None });
            Place(self.entries.len() as u32 - 1)
        })
    }

    pub fn root(&mut self, subject: Subject) -> Place {
        self.intern(Path::Root(subject))
    }

    pub fn argument(&mut self, parent: Place, functor: Functor, index: u32) -> Place {
        self.intern(Path::Argument { parent, functor, index })
    }

    pub fn path(&self, place: Place) -> Path {
        self.entries[place.0 as usize].path
    }

    pub fn subject(&self, mut place: Place) -> Subject {
        loop {
            match self.path(place) {
                Path::Root(subject) => return subject,
                Path::Argument { parent, .. } => place = parent,
            }
        }
    }

    pub fn sample(&self, place: Place) -> Ti {
        self.entries[place.0 as usize].sample
    }

    pub fn set_sample(&mut self, place: Place, sample: Ti) {
        self.entries[place.0 as usize].sample = sample;
    }

    pub fn assumed(&self, place: Place) -> Option<Functor> {
        self.entries[place.0 as usize].assumed
    }

    pub fn assume(&mut self, place: Place, functor: Functor) {
        self.entries[place.0 as usize].assumed = Some(functor);
        self.history.push(Assumption { place, functor, previous: self.in_force });
        self.in_force = Some(self.history.len() as u32 - 1);
    }

    pub fn retract_to(&mut self, kept: Assumptions) {
        while let Some(index) = self.in_force.filter(|_| self.in_force != kept) {
            let Assumption { place, previous, .. } = self.history[index as usize];
            self.entries[place.0 as usize].assumed = None;
            self.in_force = previous;
        }
    }

    pub fn list(&self, assumptions: Assumptions) -> impl Iterator<Item = Assumption> + '_ {
        let at = |index: u32| self.history[index as usize];
        std::iter::successors(assumptions.map(at), move |each| each.previous.map(at))
    }
}
