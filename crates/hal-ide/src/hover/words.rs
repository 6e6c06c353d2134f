//! The words that are built into the language, each with a short explanation.

use crate::names::Usage;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub name: &'static str,
    pub meaning: &'static str,
    /// What completion inserts, where that is more than the name.
    pub snippet: Option<&'static str>,
}

const fn word(name: &'static str, meaning: &'static str) -> Word {
    Word { name, meaning, snippet: None }
}

const fn form(name: &'static str, snippet: &'static str, meaning: &'static str) -> Word {
    Word { name, meaning, snippet: Some(snippet) }
}

pub(crate) const TYPES: &[Word] = &[
    word("int", "The type of integers of 64 bits."),
    word("float", "The type of floating-point numbers of 64 bits."),
    word("char", "The type of characters, written like `0'a`."),
    word("string", "The type of text, written between double quotes."),
    form("pred", "pred(${1:types})", "The type of a closure that takes arguments of these types."),
];

pub(crate) const INSTS: &[Word] = &[
    word("ground", "The value is fixed: it holds no unbound solver variable."),
    word("old", "The variable is initialised, but a solver may still constrain it or its parts."),
    word("new", "The variable has no value yet, and no solver knows of it."),
    form("bound", "bound(${1:constructors})", "The value has one of these constructors."),
    form(
        "pred",
        "pred(${1:modes}) is ${2:det}",
        "A closure that can be called in these modes, with this determinism.",
    ),
];

pub(crate) const DETERMINISMS: &[Word] = &[
    word("det", "Has exactly one solution."),
    word("semidet", "Has one solution, or fails."),
    word("multi", "Has one solution or more."),
    word("nondet", "Has any number of solutions, and may fail."),
    word("failure", "Always fails."),
    word("erroneous", "Never returns: it neither succeeds nor fails."),
];

pub(crate) const CLASSES: &[Word] = &[
    form("eq", "eq(${1:T})", "The types whose values can be equated with `=`."),
    form("solver", "solver(${1:T})", "The types whose variables can be initialised with `init`."),
    form("prolog", "prolog(${1:T})", "The types that derive `prolog`."),
];

pub(crate) const DERIVING: &[Word] = &[
    word("solver", "Makes a Herbrand solver type, whose variables may be unbound."),
    word("herbrand", "Makes a Herbrand solver type, as `solver` does."),
    word("prolog", "Makes a Herbrand solver type that has `var/1`, `nonvar/1` and `===/2`."),
    word(
        "delay",
        "Makes a Herbrand solver type that has the conditions `bound/1` and `touched/1`.",
    ),
];

pub(crate) const GOALS: &[Word] = &[
    word("true", "Succeeds once and does nothing."),
    word("fail", "Fails."),
    word("not", "Succeeds if the goal fails. It gives no variable a value."),
    form("call", "call(${1:Closure})", "Calls a closure with the rest of its arguments."),
    word("trust_det", "Runs the goal, and counts as `det` whatever is inferred for it."),
    word("kill", "Inside a delayed goal, stops every goal of that delay from waking again."),
];

pub(crate) const CONDITIONS: &[Word] = &[
    form("bound", "bound(${1:X})", "Wakes the delayed goal when the variable gets a constructor."),
    form(
        "touched",
        "touched(${1:X})",
        "Wakes the delayed goal when the variable may have changed.",
    ),
];

/// The declarations that a class may hold come first, then the others that may be exported.
pub(crate) const DECLARATIONS: &[Word] = &[
    form("pred", "pred ${1:name}(${2:types})", "Declares the types of a predicate."),
    form("mode", "mode ${1:name}(${2:modes}) is ${3:det}", "Declares one way to call a predicate."),
    form("func", "func ${1:name}(${2:types}) --> ${3:type}", "Declares the types of a function."),
    form("typedef", "typedef ${1:name} -> ${2:constructors}", "Defines a type."),
    form("instdef", "instdef ${1:name} -> ${2:constructors}", "Defines an instantiation."),
    form("modedef", "modedef ${1:name} -> (${2:new} -> ${3:ground})", "Defines a mode."),
    form("constraint", "constraint ${1:name}(${2:types})", "Declares a constraint for rules."),
    form("class", "class ${1:name}(${2:T}) where [${3:methods}]", "Defines a class of types."),
    word("import", "Makes what other modules export visible here."),
    word("export", "Makes a declaration visible to the modules that import this one."),
    word("export_abstract", "Exports a type without its constructors."),
    word("export_only", "Makes a declaration visible to importers, and not inside this module."),
    word("module", "Names this module."),
    word("instance", "Puts a type in a class, with this module's predicates as the methods."),
    word("herbrand", "Makes a type a Herbrand solver type in this module."),
    form(
        "reinst_old",
        "reinst_old ${1:type} = ${2:ground}",
        "Says what `old` means for a solver type inside its own module.",
    ),
    form(
        "coerce",
        "coerce ${1:function}(${2:from}) --> ${3:to}",
        "Names a function to insert where one type is given and another is needed.",
    ),
    form(
        "glob_var",
        "glob_var ${1:Name} has_type ${2:type} init_value ${3:value}",
        "Declares a global variable that backtracking restores.",
    ),
    form(
        "static_glob_var",
        "static_glob_var ${1:Name} has_type ${2:type} init_value ${3:value}",
        "Declares a global variable that keeps its value on backtracking.",
    ),
];
pub(crate) const METHOD_DECLARATIONS: usize = 3;
pub(crate) const EXPORTED_DECLARATIONS: usize = 8;

/// Words that join the parts of a declaration.
pub(crate) const CONNECTIVES: &[Word] = &[
    word("is", "Gives the determinism: whether a call can fail, and how many solutions it has."),
    word("deriving", "Makes the type a Herbrand solver type."),
    word("where", "Lists the methods of the class."),
    word("has_type", "Gives the type of the global variable."),
    word("init_value", "Gives the value that the global variable starts with."),
];

/// The built-in word that a name is in this usage, unless a definition has that name.
pub(crate) fn built_in(usage: Usage, name: &str) -> Option<&'static Word> {
    let tables: &[&[Word]] = match usage {
        Usage::Type => &[TYPES],
        Usage::Inst => &[INSTS],
        Usage::Class => &[CLASSES],
        Usage::Determinism => &[DETERMINISMS],
        Usage::Deriving => &[DERIVING],
        Usage::Predicate => &[GOALS],
        Usage::Term => &[CONDITIONS],
        Usage::Keyword => &[GOALS, DECLARATIONS, CONNECTIVES],
        _ => &[],
    };
    let name = if name == "\\+" { "not" } else { name };
    tables.iter().copied().flatten().find(|word| word.name == name)
}
