//! The names in an item that parsed.

use hal_hir::{
    Application, ClassExpr, Declaration, DeterminismExpr, FunctorName, Goal, GoalKind, Ident,
    InstExpr, InstExprKind, Item, ModeDecl, ModeExpr, ModeExprKind, Name, NodeId, Path, PredDecl,
    PredKind, Term, TermKind, TypeBody, TypeExpr, TypeExprKind,
};
use hal_syntax::{ParsedItem, TokenKind, tokens};
use text_size::{TextRange, TextSize};

use super::{Role, Usage, Written};

/// In the order of the text. Brackets and commas that stand for constructors are not names.
pub(super) fn names_in(text: &str, item: &ParsedItem) -> Vec<Written> {
    let mut walk = Walk { text, item, found: Vec::new(), class_params: &[], method: 0 };
    match &**item.item() {
        Item::Declaration(declaration) => walk.declaration(declaration),
        Item::Clause(clause) => {
            let usage = if clause.result.is_some() { Usage::Function } else { Usage::Predicate };
            walk.application(&clause.head, usage, Role::ClauseHead);
            clause.result.iter().for_each(|result| walk.term(result));
            clause.body.iter().for_each(|body| walk.goal(body));
        }
        Item::Query(query) => walk.goal(&query.body),
        Item::Rule(rule) => {
            rule.name.iter().for_each(|name| walk.ident(name, Usage::RuleName, Role::Declaration));
            for head in rule.kept.iter().chain(&rule.removed) {
                walk.application(head, Usage::Predicate, Role::ClauseHead);
            }
            rule.guard.iter().chain([&rule.body]).for_each(|goal| walk.goal(goal));
        }
        Item::Broken(_) => {}
    }
    walk.found.sort_by_key(|each| each.range.start());
    walk.found.dedup_by_key(|each| each.range.start());
    walk.found
}

struct Walk<'a> {
    text: &'a str,
    item: &'a ParsedItem,
    found: Vec<Written>,
    class_params: &'a [Ident],
    method: u32,
}

impl<'a> Walk<'a> {
    fn push(&mut self, node: NodeId, name: &Name, usage: Usage, role: Role, arity: Option<usize>) {
        let mut range = self.item.name_range_of(node);
        let spelled = self.text.get(std::ops::Range::from(range)).unwrap_or("");
        if usage == Usage::Global && spelled.ends_with(name.as_str()) {
            range = TextRange::new(range.end() - TextSize::of(name.as_str()), range.end());
        } else if !(spelled.starts_with('\'')
            || spelled == name && !spelled.starts_with(['[', ',']))
        {
            return;
        }
        let (name, node) = (name.clone(), Some(node));
        self.found.push(Written {
            range,
            name,
            qualifier: None,
            usage,
            role,
            arity,
            node,
            arguments: None,
        });
    }

    fn ident(&mut self, ident: &Ident, usage: Usage, role: Role) {
        self.push(ident.node, &ident.name, usage, role, None);
    }

    fn path(&mut self, node: NodeId, path: &Path, usage: Usage, role: Role, arity: Option<usize>) {
        path.module.iter().for_each(|module| self.ident(module, Usage::Module, Role::Use));
        self.push(node, &path.name, usage, role, arity);
        if let Some(last) = self.found.last_mut().filter(|last| last.node == Some(node)) {
            last.qualifier = path.module.as_ref().map(|module| module.name.clone());
        }
    }

    /// Notes the parts of the arguments of the name at `node`, which was found last.
    fn arguments(&mut self, node: NodeId, mut parts: impl DoubleEndedIterator<Item = NodeId>) {
        if let Some(last) = self.found.last_mut().filter(|last| last.node == Some(node)) {
            last.arguments = parts.next().map(|first| [first, parts.next_back().unwrap_or(first)]);
        }
    }

    /// A word that has no node of its own: the first or the last in the text of `node`.
    fn word(&mut self, node: NodeId, usage: Usage, is_last: bool) {
        let whole = self.item.range_of(node);
        let source = self.text.get(std::ops::Range::from(whole)).unwrap_or("");
        let mut words = tokens(source)
            .filter(|token| matches!(token.kind, TokenKind::Name | TokenKind::Symbol));
        let Some(word) = (if is_last { words.last() } else { words.next() }) else { return };
        self.found.push(Written {
            range: word.range + whole.start(),
            name: source[word.range].into(),
            qualifier: None,
            usage,
            role: Role::Use,
            arity: None,
            node: Some(node),
            arguments: None,
        });
    }

    fn head(&mut self, name: &Ident, params: &[Ident], usage: Usage) {
        self.push(name.node, &name.name, usage, Role::Declaration, Some(params.len()));
        self.arguments(name.node, params.iter().map(|param| param.node));
        for param in params {
            self.ident(param, Usage::Parameter { scope: 0 }, Role::Declaration);
        }
    }

    fn parameter(&mut self, node: NodeId, name: &Name) {
        let is_of_class = self.class_params.iter().any(|param| param.name == *name);
        let scope = if is_of_class { 0 } else { self.method };
        self.push(node, name, Usage::Parameter { scope }, Role::Use, None);
    }

    fn declaration(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Module(name) => self.ident(name, Usage::Module, Role::Declaration),
            Declaration::Import(modules) => {
                modules.iter().for_each(|name| self.ident(name, Usage::Module, Role::Use));
            }
            Declaration::Type(decl) => {
                self.head(&decl.name, &decl.params, Usage::Type);
                match &decl.body {
                    TypeBody::Equivalence(ty) => self.ty(ty),
                    TypeBody::Constructors(constructors) => {
                        for each in constructors {
                            let (role, arity) = (Role::Declaration, Some(each.args.len()));
                            self.push(each.node, &each.name, Usage::Constructor, role, arity);
                            self.arguments(each.node, each.args.iter().map(|arg| arg.node));
                            each.args.iter().for_each(|arg| self.ty(arg));
                        }
                    }
                }
                decl.deriving.iter().for_each(|each| self.ident(each, Usage::Deriving, Role::Use));
            }
            Declaration::Inst(decl) => {
                self.head(&decl.name, &decl.params, Usage::Inst);
                self.inst(&decl.body);
            }
            Declaration::ModeDef(decl) => {
                self.head(&decl.name, &decl.params, Usage::Mode);
                self.mode(&decl.body);
            }
            Declaration::Pred(decl) => self.pred_decl(decl),
            Declaration::Mode(decl) => self.mode_decl(decl),
            Declaration::Class(decl) => {
                self.head(&decl.name, &decl.params, Usage::Class);
                self.class_params = &decl.params;
                decl.superclasses.iter().for_each(|each| self.class(each));
                for method in &decl.methods {
                    self.method += 1;
                    self.pred_decl(method);
                }
                decl.method_modes.iter().for_each(|each| self.mode_decl(each));
            }
            Declaration::Instance(decl) => {
                [&decl.head].into_iter().chain(&decl.context).for_each(|each| self.class(each));
            }
            Declaration::Herbrand(types) => {
                for each in types {
                    self.path(each.node, &each.path, Usage::Type, Role::Use, each.arity);
                }
            }
            Declaration::ReinstOld { ty, inst } => {
                self.ty(ty);
                self.inst(inst);
            }
            Declaration::Global(decl) => {
                self.ident(&decl.name, Usage::Global, Role::Declaration);
                self.ty(&decl.ty);
                self.term(&decl.initial);
            }
            Declaration::Coerce { function, from, to } => {
                self.push(function.node, &function.name, Usage::Function, Role::Use, Some(1));
                self.ty(from);
                self.ty(to);
            }
        }
    }

    fn callable(&mut self, name: &Ident, is_function: bool, role: Role, args: usize) {
        let usage = if is_function { Usage::Function } else { Usage::Predicate };
        let arity = args.saturating_sub(usize::from(is_function));
        self.push(name.node, &name.name, usage, role, Some(arity));
    }

    fn pred_decl(&mut self, decl: &PredDecl) {
        let is_function = decl.kind == PredKind::Function;
        self.callable(&decl.name, is_function, Role::Declaration, decl.args.len());
        let written =
            decl.args.iter().take(decl.args.len().saturating_sub(usize::from(is_function)));
        let parts = written
            .flat_map(|arg| [arg.ty.node, arg.mode.as_ref().map_or(arg.ty.node, |it| it.node)]);
        self.arguments(decl.name.node, parts);
        for arg in &decl.args {
            self.ty(&arg.ty);
            arg.mode.iter().for_each(|mode| self.mode(mode));
        }
        self.determinism(decl.determinism);
        decl.context.iter().for_each(|each| self.class(each));
    }

    fn mode_decl(&mut self, decl: &ModeDecl) {
        decl.label.iter().for_each(|label| self.ident(label, Usage::Label, Role::Declaration));
        self.callable(&decl.name, decl.is_function, Role::ModeDeclaration, decl.args.len());
        let count = decl.args.len().saturating_sub(usize::from(decl.is_function));
        self.arguments(decl.name.node, decl.args[..count].iter().map(|arg| arg.node));
        decl.args.iter().for_each(|mode| self.mode(mode));
        self.determinism(decl.determinism);
    }

    fn determinism(&mut self, determinism: Option<DeterminismExpr>) {
        determinism.iter().for_each(|each| self.word(each.node, Usage::Determinism, true));
    }

    fn class(&mut self, class: &ClassExpr) {
        self.path(class.node, &class.path, Usage::Class, Role::Use, Some(class.args.len()));
        class.args.iter().for_each(|arg| self.ty(arg));
    }

    fn ty(&mut self, ty: &TypeExpr) {
        match &ty.kind {
            TypeExprKind::Param(name) => self.parameter(ty.node, name),
            TypeExprKind::Named(path, args) => {
                self.path(ty.node, path, Usage::Type, Role::Use, Some(args.len()));
                self.arguments(ty.node, args.iter().map(|arg| arg.node));
                args.iter().for_each(|arg| self.ty(arg));
            }
        }
    }

    fn inst(&mut self, inst: &InstExpr) {
        match &inst.kind {
            InstExprKind::Param(name) => self.parameter(inst.node, name),
            InstExprKind::Named(path, args) => {
                self.path(inst.node, path, Usage::Inst, Role::Use, Some(args.len()));
                args.iter().for_each(|arg| self.inst(arg));
            }
            InstExprKind::Bound(alternatives) => {
                for each in alternatives {
                    if let FunctorName::Atom(name) = &each.functor {
                        let arity = Some(each.args.len());
                        self.push(each.node, name, Usage::Constructor, Role::Use, arity);
                        self.arguments(each.node, each.args.iter().map(|arg| arg.node));
                    }
                    each.args.iter().for_each(|arg| self.inst(arg));
                }
                let whole = std::ops::Range::from(self.item.range_of(inst.node));
                if self.text.get(whole).is_some_and(|source| source.starts_with("bound(")) {
                    self.word(inst.node, Usage::Inst, false);
                }
            }
            InstExprKind::Closure(modes, determinism) => {
                self.word(inst.node, Usage::Inst, false);
                modes.iter().for_each(|mode| self.mode(mode));
                if determinism.is_some() {
                    self.word(inst.node, Usage::Determinism, true);
                }
            }
        }
    }

    fn mode(&mut self, mode: &ModeExpr) {
        match &mode.kind {
            ModeExprKind::Arrow(call, success) => {
                self.inst(call);
                self.inst(success);
            }
            ModeExprKind::Named(path, args) => {
                self.path(mode.node, path, Usage::Mode, Role::Use, Some(args.len()));
                args.iter().for_each(|arg| self.inst(arg));
            }
            ModeExprKind::Bare(inst) => self.inst(inst),
        }
    }

    fn application(&mut self, application: &Application, usage: Usage, role: Role) {
        let Application { node, mode, path, args } = application;
        mode.iter().for_each(|label| self.ident(label, Usage::Label, Role::Use));
        self.path(*node, path, usage, role, Some(args.len()));
        self.arguments(*node, args.iter().map(|arg| arg.node));
        args.iter().for_each(|arg| self.term(arg));
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Variable(name) => {
                self.push(term.node, name, Usage::Variable, Role::Use, None)
            }
            TermKind::Global(name) => self.push(term.node, name, Usage::Global, Role::Use, None),
            TermKind::Apply(application) => self.application(application, Usage::Term, Role::Use),
            TermKind::List { elements, tail } => {
                elements.iter().chain(tail.as_deref()).for_each(|each| self.term(each));
            }
            TermKind::Wildcard => {
                self.push(term.node, &Name::new_static("_"), Usage::Variable, Role::Use, None);
            }
            TermKind::Literal(_) => {}
        }
    }

    fn goal(&mut self, goal: &Goal) {
        match &goal.kind {
            GoalKind::True | GoalKind::Fail => self.word(goal.node, Usage::Keyword, false),
            GoalKind::Conjunction(goals) | GoalKind::Disjunction(goals) => {
                goals.iter().for_each(|each| self.goal(each));
            }
            GoalKind::IfThenElse { condition, then, otherwise } => {
                [condition, then].into_iter().chain(otherwise).for_each(|each| self.goal(each));
            }
            GoalKind::Not(inner) | GoalKind::TrustDet(inner) => {
                self.word(goal.node, Usage::Keyword, false);
                self.goal(inner);
            }
            GoalKind::Equation(left, right) => {
                self.term(left);
                self.term(right);
            }
            GoalKind::Call(call) => self.application(call, Usage::Predicate, Role::Use),
            GoalKind::SetGlobal { global, value } => {
                self.ident(global, Usage::Global, Role::Assignment);
                self.term(value);
            }
            GoalKind::Delay(arms) => {
                for arm in arms {
                    self.term(&arm.condition);
                    self.goal(&arm.goal);
                }
            }
        }
    }
}
