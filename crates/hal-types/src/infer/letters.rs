//! An atom of one letter is a character where a character is needed, and nowhere else.

use hal_hir::Application;

use super::checker::{Checker, NodeMeaning};
use super::choices::{ChoiceKind, Cost};
use super::flow::Expected;
use super::names::{Offer, Offers};
use super::store::{Head, Params, Slot};
use super::{Reading, Role};
use crate::{Primitive, Ty};

const CHAR: Head = Head::Primitive(Primitive::Char);

/// A letter that nothing defines, and whose type was unknown when it was met.
#[derive(Clone, Copy)]
pub struct Letter<'a> {
    clause: u32,
    index: u32,
    atom: &'a Application,
    ty: Slot,
}

pub fn letter(name: &str) -> Option<char> {
    let mut chars = name.chars();
    chars.next().filter(|_| chars.next().is_none())
}

impl<'a> Checker<'a> {
    /// Offers the character, or says that the atom must wait for its type.
    pub fn offer_letter(
        &mut self,
        atom: &'a Application,
        expected: Expected,
        offers: &mut Offers,
    ) -> bool {
        let is_plain = atom.args.is_empty() && atom.mode.is_none() && atom.path.module.is_none();
        if !is_plain || letter(&atom.path.name).is_none() {
            return false;
        }
        self.met_letter = true;
        if !self.latitude.letters {
            return false;
        }
        let ty = expected.ty;
        if offers.is_empty() && self.store.head(ty).is_none() {
            let index = self.add_use(atom.node, false);
            let info = self.node_mut(atom.node);
            (info.meaning, info.ty) = (NodeMeaning::Use(index), Some(ty));
            self.letters.push(Letter { clause: self.clause, index, atom, ty });
            return true;
        }
        let char = Ty::Primitive(Primitive::Char);
        let is_coerced =
            self.coercions.iter().any(|it| it.from == char && self.store.could_be(ty, &it.to));
        if is_coerced || self.store.could_be(ty, &char) {
            // Dearer than any definition, and cheaper than a closure.
            offers.push(Offer::new(Reading::Char, Cost::ORIGIN.times(3)));
        }
        false
    }

    /// Makes a character of each waiting letter that some reading of an overloaded name needs as one.
    pub fn let_letters_decide(&mut self) {
        for at in 0..self.letters.len() {
            let ty = self.store.root(self.letters[at].ty);
            let waiting = self.watchers.get(ty.index()).cloned().unwrap_or_default();
            if waiting.into_iter().any(|choice| self.could_need_char(choice, ty)) {
                let char = self.store.primitive(Primitive::Char);
                _ = self.store.unify(ty, char);
                self.propagate();
            }
        }
    }

    fn could_need_char(&mut self, index: u32, ty: Slot) -> bool {
        let choice = self.choices[index as usize].clone();
        let takes_arguments =
            matches!(&choice.kind, ChoiceKind::Name(name) if !name.args.is_empty());
        let needs_char = |at: usize| {
            let (alternative, mark) = (self.alternatives[at], self.store.mark());
            let fits = alternative.is_live && self.try_way(&choice.kind, alternative.way).is_some();
            let needs_char = fits && self.store.head(ty) == Some(CHAR);
            self.store.undo(mark);
            needs_char
        };
        choice.is_open && takes_arguments && choice.alternatives.clone().any(needs_char)
    }

    pub fn check_letters(&mut self) {
        for Letter { clause, index, atom, ty } in std::mem::take(&mut self.letters) {
            match self.store.head(ty) {
                Some(CHAR | Head::Error) => {
                    self.choose(clause, index, Reading::Char, Params::default())
                }
                _ => self.undefined_name(clause, atom, Role::Term),
            }
        }
    }
}
