//! Items in a prefix notation that shows their whole structure.

use hal_hir::*;

fn form(head: &str, parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    if parts.is_empty() { head.to_owned() } else { format!("({head} {})", parts.join(" ")) }
}

/// Nothing, if there are no parts.
fn section<T>(head: &str, parts: &[T], print: impl Fn(&T) -> String) -> String {
    if parts.is_empty() { String::new() } else { form(head, parts.iter().map(print)) }
}

fn ident(ident: &Ident) -> String {
    ident.name.to_string()
}

fn path(path: &Path) -> String {
    let module = path.module.as_ref().map(|module| format!("{}:", module.name));
    module.unwrap_or_default() + &hal_syntax::spelling::atom(&path.name)
}

pub fn item(item: &Item) -> String {
    match item {
        Item::Declaration(it) => declaration(it),
        Item::Clause(it) => form(
            "CLAUSE",
            [application(&it.head), section("RESULT", it.result.as_slice(), term)]
                .into_iter()
                .chain(it.body.as_deref().map(goal)),
        ),
        Item::Query(it) => form("QUERY", [goal(&it.body)]),
        Item::Rule(it) => form(
            "RULE",
            [
                section("NAME", it.name.as_slice(), ident),
                section("KEPT", &it.kept, application),
                section("REMOVED", &it.removed, application),
                section("GUARD", it.guard.as_slice(), goal),
                goal(&it.body),
            ],
        ),
        Item::Broken(it) => {
            let arity = it.arity.map(|arity| format!("/{arity}")).unwrap_or_default();
            let subject = it.subject.as_ref().map(ident).unwrap_or_default() + &arity;
            let mentions = section("MENTIONS", &it.mentions, Name::to_string);
            form("BROKEN", [format!("{:?}", it.kind), visibility(it.visibility), subject, mentions])
        }
    }
}

fn application(it: &Application) -> String {
    let mode = it.mode.as_ref().map(|mode| format!("{}@", mode.name));
    form(&(mode.unwrap_or_default() + &path(&it.path)), it.args.iter().map(term))
}

fn term(it: &Term) -> String {
    match &it.kind {
        TermKind::Variable(name) => name.to_string(),
        TermKind::Wildcard => "WILDCARD".to_owned(),
        TermKind::Literal(literal) => hal_syntax::spelling::literal(literal),
        TermKind::Apply(it) => application(it),
        TermKind::List { elements, tail } => form(
            "LIST",
            elements.iter().map(term).chain(tail.iter().map(|it| form("TAIL", [term(it)]))),
        ),
        TermKind::Global(name) => format!("${name}"),
    }
}

fn goal(it: &Goal) -> String {
    match &it.kind {
        GoalKind::True => "TRUE".to_owned(),
        GoalKind::Fail => "FAIL".to_owned(),
        GoalKind::Conjunction(goals) => section("AND", goals, goal),
        GoalKind::Disjunction(goals) => section("OR", goals, goal),
        GoalKind::IfThenElse { condition, then, otherwise } => {
            form("IF", [condition, then].into_iter().chain(otherwise).map(|it| goal(it)))
        }
        GoalKind::Not(inner) => form("NOT", [goal(inner)]),
        GoalKind::TrustDet(inner) => form("TRUST", [goal(inner)]),
        GoalKind::Equation(left, right) => form("EQUATION", [term(left), term(right)]),
        GoalKind::Call(it) => application(it),
        GoalKind::SetGlobal { global, value } => form("SET", [ident(global), term(value)]),
        GoalKind::Delay(arms) => {
            section("DELAY", arms, |arm| form("ARM", [term(&arm.condition), goal(&arm.goal)]))
        }
    }
}

fn visibility(it: Visibility) -> String {
    if it == Visibility::Private { String::new() } else { format!("{it:?}") }
}

fn head(exported: Visibility, name: &Ident, params: &[Ident]) -> String {
    format!("{} {}", visibility(exported), form(&name.name, params.iter().map(ident)))
        .trim()
        .to_owned()
}

fn declaration(it: &Declaration) -> String {
    match it {
        Declaration::Module(name) => form("MODULE", [ident(name)]),
        Declaration::Import(names) => section("IMPORT", names, ident),
        Declaration::Type(it) => {
            let body = match &it.body {
                TypeBody::Constructors(all) => {
                    section("ONE-OF", all, |it| form(&it.name, it.args.iter().map(ty)))
                }
                TypeBody::Equivalence(other) => ty(other),
            };
            let deriving = section("DERIVING", &it.deriving, ident);
            form("TYPE", [head(it.visibility, &it.name, &it.params), body, deriving])
        }
        Declaration::Inst(it) => {
            form("INST", [head(it.visibility, &it.name, &it.params), inst(&it.body)])
        }
        Declaration::ModeDef(it) => {
            form("MODEDEF", [head(it.visibility, &it.name, &it.params), mode(&it.body)])
        }
        Declaration::Pred(it) => pred(it),
        Declaration::Mode(it) => mode_declaration(it),
        Declaration::Class(it) => form(
            "CLASS",
            [head(it.visibility, &it.name, &it.params), section("GIVEN", &it.superclasses, class)]
                .into_iter()
                .chain(it.methods.iter().map(pred))
                .chain(it.method_modes.iter().map(mode_declaration)),
        ),
        Declaration::Instance(it) => {
            form("INSTANCE", [class(&it.head), section("GIVEN", &it.context, class)])
        }
        Declaration::Herbrand(all) => {
            section("HERBRAND", all, |it| form(&path(&it.path), it.arity.map(|it| it.to_string())))
        }
        Declaration::ReinstOld { ty: subject, inst: meaning } => {
            form("REINST", [ty(subject), inst(meaning)])
        }
        Declaration::Global(it) => form(
            if it.backtracks { "GLOBAL" } else { "STATIC" },
            [ident(&it.name), ty(&it.ty), term(&it.initial)],
        ),
        Declaration::Coerce { function, from, to } => {
            form("COERCE", [ident(function), ty(from), ty(to)])
        }
    }
}

fn determinism(it: Option<DeterminismExpr>) -> String {
    it.map(|it| it.value.to_string()).unwrap_or_default()
}

fn pred(it: &PredDecl) -> String {
    let argument = |it: &ArgDecl| match &it.mode {
        Some(written) => format!("{}::{}", ty(&it.ty), mode(written)),
        None => ty(&it.ty),
    };
    let head = form(&it.name.name, it.args.iter().map(argument));
    let context = section("GIVEN", &it.context, class);
    let kind = format!("{:?}", it.kind).to_uppercase();
    form(&kind, [visibility(it.visibility), head, determinism(it.determinism), context])
}

fn mode_declaration(it: &ModeDecl) -> String {
    let head = form(&it.name.name, it.args.iter().map(mode));
    let parts = [section("NAME", it.label.as_slice(), ident), head, determinism(it.determinism)];
    form(if it.is_function { "FUNCTION-MODE" } else { "MODE" }, parts)
}

fn class(it: &ClassExpr) -> String {
    form(&path(&it.path), it.args.iter().map(ty))
}

fn ty(it: &TypeExpr) -> String {
    match &it.kind {
        TypeExprKind::Param(name) => name.to_string(),
        TypeExprKind::Named(name, args) => form(&path(name), args.iter().map(ty)),
    }
}

fn inst(it: &InstExpr) -> String {
    match &it.kind {
        InstExprKind::Param(name) => name.to_string(),
        InstExprKind::Named(name, args) => form(&path(name), args.iter().map(inst)),
        InstExprKind::Bound(alternatives) => {
            section("BOUND", alternatives, |it| match &it.functor {
                FunctorName::Atom(name) => form(name, it.args.iter().map(inst)),
                FunctorName::Literal(literal) => hal_syntax::spelling::literal(literal),
            })
        }
        InstExprKind::Closure(modes, determinism) => {
            form("CLOSURE", modes.iter().map(mode).chain(determinism.map(|it| it.to_string())))
        }
    }
}

fn mode(it: &ModeExpr) -> String {
    match &it.kind {
        ModeExprKind::Arrow(call, success) => form("ARROW", [inst(call), inst(success)]),
        ModeExprKind::Named(name, args) => form(&path(name), args.iter().map(inst)),
        ModeExprKind::Bare(it) => form("BARE", [inst(it)]),
    }
}
