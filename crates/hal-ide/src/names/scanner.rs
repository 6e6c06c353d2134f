//! What may stand at each place of an item, told from the tokens before it. It needs no parse, so
//! it works in half-typed text.

use hal_syntax::{Token, TokenKind, spelling};

/// What is expected next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// The head of a clause or rule.
    Head,
    Goal,
    Term,
    DeclarationKeyword,
    /// A declaration keyword that follows `export`.
    ExportedKeyword,
    MethodKeyword,
    /// The name that a declaration introduces.
    NewName,
    NewParameter,
    NewConstructor,
    /// The predicate that a mode declaration or a coercion is about.
    DeclaredPredicate,
    Type,
    Inst,
    /// A constructor in an instantiation.
    Alternative,
    Mode,
    Determinism,
    Class,
    Module,
    Deriving,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket<'a> {
    /// The item itself.
    None,
    Group,
    List {
        in_tail: bool,
    },
    Arguments(Functor<'a>),
}

/// A name with what stood before it. All are spelled as in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Functor<'a> {
    pub name: &'a str,
    pub qualifier: Option<&'a str>,
    pub label: Option<&'a str>,
    pub slot: Slot,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame<'a> {
    pub bracket: Bracket<'a>,
    /// What each argument starts with.
    base: Slot,
    pub slot: Slot,
    /// The number of commas so far.
    pub argument: usize,
    /// The last operator of this argument or goal, and the variable or global just before it.
    pub operator: Option<(&'a str, Option<&'a str>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    /// The item's own frame.
    outermost: Frame<'a>,
    open: Vec<Frame<'a>>,
    previous: Option<Token>,
    last_name: Option<Functor<'a>>,
    /// `typedef`, `pred` and so on: the keyword of the declaration or method.
    pub keyword: &'a str,
    /// The name before the first bracket of a clause.
    pub head: Option<Functor<'a>>,
    /// The `m` of an `m:` that still waits for its name.
    pub qualifier: Option<&'a str>,
    /// The `name` of a `name @` that still waits for its call.
    pub label: Option<&'a str>,
    /// A whole term, type or mode has just ended, so only an operator can follow.
    pub follows_operand: bool,
}

impl<'a> Frame<'a> {
    fn new(bracket: Bracket<'a>, slot: Slot) -> Self {
        Self { bracket, base: slot, slot, argument: 0, operator: None }
    }
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text,
            outermost: Frame::new(Bracket::None, Slot::Head),
            open: Vec::new(),
            previous: None,
            last_name: None,
            keyword: "",
            head: None,
            qualifier: None,
            label: None,
            follows_operand: false,
        }
    }

    pub(crate) fn slot(&self) -> Slot {
        self.frame().slot
    }

    /// Outermost first.
    pub(crate) fn frames(&self) -> impl DoubleEndedIterator<Item = &Frame<'a>> {
        [&self.outermost].into_iter().chain(&self.open)
    }

    pub(crate) fn frame(&self) -> &Frame<'a> {
        self.open.last().unwrap_or(&self.outermost)
    }

    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(crate) fn is_at_start(&self) -> bool {
        self.previous.is_none()
    }

    pub(crate) fn follows(&self, spelled: &str) -> bool {
        self.previous.is_some_and(|token| &self.text[token.range] == spelled)
    }

    fn frame_mut(&mut self) -> &mut Frame<'a> {
        self.open.last_mut().unwrap_or(&mut self.outermost)
    }

    /// Whether this word, coming next, shapes the item instead of naming something.
    pub(crate) fn is_keyword(&self, word: &str) -> bool {
        self.slot_after_keyword(word).is_some()
    }

    pub(crate) fn step(&mut self, token: Token) {
        if token.kind.is_comment() {
            return;
        }
        let spelled = &self.text[token.range];
        let last_name = self.last_name.take();
        let (qualifier, label) = (self.qualifier.take(), self.label.take());
        let functor = Functor { name: spelled, qualifier, label, slot: self.slot() };
        let mut ends_operand = false;
        match token.kind {
            TokenKind::FullStop => return *self = Self::new(self.text),
            TokenKind::OpenParen => {
                let touches = self.previous.is_some_and(|it| it.range.end() == token.range.start());
                self.head = self.head.or(last_name.filter(|name| name.slot == Slot::Head));
                self.open.push(match last_name.filter(|_| touches) {
                    Some(name) => Frame::new(Bracket::Arguments(name), self.arguments_slot(name)),
                    None => Frame::new(Bracket::Group, self.slot()),
                });
            }
            TokenKind::OpenBracket => {
                self.open.push(Frame::new(Bracket::List { in_tail: false }, self.elements_slot()));
            }
            TokenKind::CloseParen | TokenKind::CloseBracket => {
                self.open.pop();
                ends_operand = true;
            }
            TokenKind::Comma => self.comma(),
            TokenKind::Bar => self.bar(),
            TokenKind::Symbol if spelled == ":" => {
                self.qualifier = last_name.map(|name| name.name);
                self.label = last_name.and_then(|name| name.label);
            }
            TokenKind::Symbol if spelled == "@" => self.label = last_name.map(|name| name.name),
            TokenKind::Symbol => {
                if !self.punctuation(spelled) {
                    if self.follows_operand {
                        self.operator(spelled);
                    } else {
                        self.last_name = Some(functor);
                    }
                }
            }
            TokenKind::Name if self.is_keyword(spelled) => self.enter_keyword(spelled),
            TokenKind::Name
                if self.follows_operand && spelling::infix_operator(spelled).is_some() =>
            {
                self.operator(spelled);
            }
            TokenKind::Name | TokenKind::QuotedAtom => {
                self.last_name = Some(functor);
                ends_operand = true;
            }
            _ => ends_operand = true,
        }
        self.follows_operand = ends_operand;
        self.previous = Some(token);
    }

    fn slot_after_keyword(&self, word: &str) -> Option<Slot> {
        use Slot::{DeclarationKeyword, ExportedKeyword, MethodKeyword};
        if matches!(self.slot(), DeclarationKeyword | ExportedKeyword | MethodKeyword) {
            return Some(match word {
                "export" | "export_abstract" | "export_only" => ExportedKeyword,
                "typedef" | "instdef" | "modedef" | "pred" | "func" | "constraint" | "class"
                | "glob_var" | "static_glob_var" | "module" => Slot::NewName,
                "mode" | "coerce" => Slot::DeclaredPredicate,
                "instance" => Slot::Class,
                "import" => Slot::Module,
                "herbrand" | "reinst_old" => Slot::Type,
                _ => Slot::Nothing,
            });
        }
        if !self.follows_operand {
            let is_prefix = self.slot() == Slot::Goal && matches!(word, "not" | "trust_det");
            return is_prefix.then_some(Slot::Goal);
        }
        match (self.keyword, word) {
            ("", _) => None,
            ("typedef", "deriving") => Some(Slot::Deriving),
            ("class", "where") => Some(Slot::Nothing),
            ("glob_var" | "static_glob_var", "has_type") => Some(Slot::Type),
            ("glob_var" | "static_glob_var", "init_value") => Some(Slot::Term),
            (_, "is") => Some(Slot::Determinism),
            _ => None,
        }
    }

    fn enter_keyword(&mut self, word: &'a str) {
        let Some(next) = self.slot_after_keyword(word) else { return };
        let slot = self.slot();
        if matches!(slot, Slot::DeclarationKeyword | Slot::ExportedKeyword) {
            self.outermost.base = next;
        }
        if matches!(slot, Slot::DeclarationKeyword | Slot::ExportedKeyword | Slot::MethodKeyword) {
            self.keyword = word;
        }
        self.frame_mut().slot = next;
    }

    fn arguments_slot(&self, functor: Functor<'_>) -> Slot {
        match (functor.slot, functor.name) {
            (Slot::Head | Slot::Goal | Slot::Term, _) => Slot::Term,
            (Slot::NewName, _) if matches!(self.keyword, "pred" | "func" | "constraint") => {
                Slot::Type
            }
            (Slot::NewName, _) => Slot::NewParameter,
            (Slot::DeclaredPredicate, _) if self.keyword == "mode" => Slot::Mode,
            (Slot::DeclaredPredicate | Slot::NewConstructor | Slot::Type | Slot::Class, _) => {
                Slot::Type
            }
            (Slot::Inst | Slot::Mode | Slot::Alternative, "bound") => Slot::Alternative,
            (Slot::Inst | Slot::Mode, "pred") => Slot::Mode,
            (Slot::Inst | Slot::Mode | Slot::Alternative, _) => Slot::Inst,
            _ => Slot::Nothing,
        }
    }

    fn elements_slot(&self) -> Slot {
        match self.slot() {
            Slot::Nothing if self.keyword == "class" => Slot::MethodKeyword,
            Slot::Head | Slot::Goal | Slot::Term => Slot::Term,
            Slot::NewConstructor => Slot::Type,
            Slot::Alternative | Slot::Mode => Slot::Inst,
            other => other,
        }
    }

    fn comma(&mut self) {
        let frame = self.frame_mut();
        frame.argument += 1;
        frame.operator = None;
        if !matches!(frame.slot, Slot::Class) || frame.bracket != Bracket::None {
            frame.slot = frame.base;
        }
    }

    fn bar(&mut self) {
        let frame = self.frame_mut();
        frame.operator = None;
        frame.slot = frame.base;
        if let Bracket::List { in_tail } = &mut frame.bracket {
            *in_tail = true;
        }
    }

    /// Follows a symbol that shapes the item, and says whether it was one.
    fn punctuation(&mut self, symbol: &str) -> bool {
        let Frame { base, slot, .. } = *self.frame();
        let is_clause = self.keyword.is_empty();
        let defines = slot == Slot::NewName;
        let (next, lasts) = match (symbol, self.keyword) {
            (":-", _) if self.is_at_start() => (Slot::DeclarationKeyword, true),
            (":-" | "?-" | "<=>" | "==>", _) if is_clause => (Slot::Goal, true),
            ("\\+" | "\\" | "$", _) => return true,
            ("-->", "") => (Slot::Term, false),
            ("-->", "mode") | ("::", _) => (Slot::Mode, false),
            ("-->", _) => (Slot::Type, false),
            ("<=", _) if !is_clause => (Slot::Class, false),
            ("->", "typedef") if defines => (Slot::NewConstructor, true),
            ("->", "instdef") if defines => (Slot::Alternative, true),
            ("->", _) if !is_clause => (Slot::Inst, false),
            ("=", "typedef") if defines => (Slot::Type, true),
            ("=", "instdef" | "reinst_old") => (Slot::Inst, true),
            ("=", "modedef") if defines => (Slot::Mode, true),
            (";" | "->", _) => (base, false),
            _ => return false,
        };
        let frame = self.frame_mut();
        (frame.slot, frame.operator) = (next, None);
        if lasts {
            frame.base = next;
        }
        true
    }

    fn operator(&mut self, name: &'a str) {
        let left = self.previous.filter(|token| token.kind == TokenKind::Variable);
        let left = left.map(|token| &self.text[token.range]);
        let functor = Functor { name, qualifier: None, label: None, slot: self.slot() };
        let slot = self.arguments_slot(functor);
        let frame = self.frame_mut();
        (frame.slot, frame.operator) = (slot, Some((name, left)));
    }
}
