//! Parses each form of declaration once.
//!
//! `:- mode p(in, out) is det.` and `:- mode q(oo, no) is det.` differ only in names that mean
//! nothing to the grammar, so they have one tree. That is kept, and stretched over each.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use text_size::TextSize;

use crate::lower::lower_outline;
use crate::outline::Outline;
use crate::{ItemSyntax, TokenKind, engine, tokens};

/// A longer declaration seldom has a twin.
const MAX_BYTES: usize = 400;
const MAX_FORMS: usize = 2048;

thread_local! {
    static FORMS: RefCell<Forms> = RefCell::default();
}

#[derive(Default)]
struct Forms {
    /// A form that does not parse has none.
    outlines: FxHashMap<Box<str>, Option<Outline>>,
    // The rest is for the declaration in hand.
    form: Form,
    stretched: Outline,
}

/// A declaration with one letter for each name.
#[derive(Default)]
struct Form {
    text: String,
    /// For each offset in `text`, its end too, the offset in the declaration.
    origins: Vec<TextSize>,
}

/// Nothing unless `text` is a short declaration with no error.
pub(crate) fn lower_declaration(text: &str) -> Option<ItemSyntax> {
    FORMS.with_borrow_mut(|Forms { outlines, form, stretched }| {
        form.read(text)?;
        let outline = match outlines.get(form.text.as_str()) {
            Some(known) => known,
            None => {
                if outlines.len() == MAX_FORMS {
                    outlines.clear();
                }
                let parsed = engine::parse(&form.text).map(|tree| Outline::of(&tree, &form.text));
                outlines.entry(form.text.as_str().into()).or_insert(parsed)
            }
        };
        let root = stretched.copy(outline.as_ref()?, |at| form.origins[usize::from(at)]);
        lower_outline(root, text).ok()
    })
}

/// Declarations of one form share a parse. For measuring how often they do.
pub fn declaration_form(text: &str) -> Option<String> {
    let mut form = Form::default();
    form.read(text).map(|()| form.text)
}

impl Form {
    fn read(&mut self, text: &str) -> Option<()> {
        if !text.starts_with(":-") || text.len() > MAX_BYTES {
            return None;
        }
        self.text.clear();
        self.origins.clear();
        let mut copied = 0;
        for token in tokens(text) {
            let letter = match token.kind {
                TokenKind::Name => 'z',
                TokenKind::Variable => 'Z',
                _ => continue,
            };
            let (word, start) = (&text[token.range], usize::from(token.range.start()));
            // Straight after a number, say, the grammar might cut the text otherwise.
            let stands_apart = matches!(text.as_bytes()[start - 1], b' ' | b'(' | b',' | b':');
            if stands_apart && word.is_ascii() && !is_keyword(word) {
                self.copy(text, copied, start);
                self.text.push(letter);
                self.origins.push(token.range.start());
                copied = start + word.len();
            }
        }
        self.copy(text, copied, text.len());
        self.origins.push(TextSize::of(text));
        Some(())
    }

    fn copy(&mut self, text: &str, from: usize, to: usize) {
        self.text += &text[from..to];
        self.origins.extend((from as u32..to as u32).map(TextSize::new));
    }
}

/// Every word that the grammar spells out.
#[rustfmt::skip]
fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "class" | "coerce" | "constraint" | "deriving" | "det" | "div" | "erroneous" | "export"
            | "export_abstract" | "export_only" | "failure" | "func" | "glob_var" | "has_type"
            | "herbrand" | "import" | "init_value" | "instance" | "instdef" | "is" | "mod" | "mode"
            | "modedef" | "module" | "multi" | "nondet" | "not" | "pred" | "reinst_old" | "rem"
            | "semidet" | "static_glob_var" | "trust_det" | "typedef" | "where" | "x"
    )
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    fn spelled_out<'a>(rule: &'a Value, words: &mut Vec<&'a str>) {
        if rule["type"] == "STRING" || rule["type"] == "ALIAS" && rule["named"] == false {
            words.extend(rule["value"].as_str().filter(|it| it.starts_with(char::is_alphabetic)));
        }
        let parts = rule.as_object().into_iter().flat_map(|fields| fields.values());
        parts.chain(rule.as_array().into_iter().flatten()).for_each(|it| spelled_out(it, words));
    }

    #[test]
    fn every_word_of_the_grammar_is_a_keyword() {
        let grammar = include_str!("../../../tree-sitter-hal/src/grammar.json");
        let (grammar, mut words) = (serde_json::from_str(grammar).unwrap(), Vec::new());
        spelled_out(&grammar, &mut words);
        assert!(words.contains(&"x") && words.contains(&"not"));
        words.retain(|word| !is_keyword(word));
        assert_eq!(words, [""; 0]);
    }

    #[test]
    fn a_form_keeps_all_but_plain_names() {
        let form = declaration_form(":- export pred größe(list(T)::in, 'a b', 0x1g) is det.");
        assert_eq!(form.unwrap(), ":- export pred größe(z(Z)::z, 'a b', 0x1g) is det.");
        assert_eq!(declaration_form("p(X) :- q(X)."), None);
    }

    #[test]
    fn forms_are_shared_and_do_not_pile_up() {
        let count = || FORMS.with_borrow(|forms| forms.outlines.len());
        for text in [":- mode p(in, out) is det.", ":- mode longer(oo, no) is det."] {
            assert!(lower_declaration(text).is_some());
        }
        assert_eq!(count(), 1);
        for number in 0..MAX_FORMS {
            assert!(lower_declaration(&format!(":- herbrand t/{number}.")).is_some());
        }
        assert_eq!(count(), 1);
    }
}
