//! What HAL writes for names that Prolog or Mercury has. No word is reserved, so these are
//! unknown names and not syntax errors.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// What a goal calls.
    Predicate,
    /// A constructor or a function.
    Term,
    Type,
    Instantiation,
    Mode,
    Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ForeignName {
    /// Full sentences.
    pub help: &'static str,
    /// A name to put in place of the foreign one, if nothing else need change.
    pub replacement: Option<&'static str>,
}

/// Help for a name that is undefined, if it is one that Prolog or Mercury defines.
pub fn foreign_name_help(namespace: Namespace, name: &str, arity: usize) -> Option<ForeignName> {
    use Namespace::{Class, Instantiation, Mode, Predicate, Term, Type};
    let (help, replacement) = match (namespace, name, arity) {
        (Predicate, "assert" | "asserta" | "assertz" | "retract" | "retractall" | "abolish", 1) => {
            (
                "A HAL program cannot change its own clauses. Pass the data as an argument, or keep it \
             in a global variable declared with `:- glob_var`.",
                None,
            )
        }
        (Predicate, "findall" | "bagof" | "setof" | "aggregate_all", 3)
        | (Predicate, "solutions", 2) => (
            "HAL has no built-in that collects all solutions. Build the list with a recursive \
             predicate.",
            None,
        ),
        (Predicate, "forall", 2) => {
            ("HAL has no `forall`. Write `not (Condition, not Action)`.", None)
        }
        (Predicate, "once" | "ignore", 1) => (
            "HAL commits to a first solution with an if-then-else: `( Goal -> true ; fail )`.",
            None,
        ),
        (Predicate, "\\=" | "\\==" | "=\\=" | "=/=", 2) => {
            ("HAL has no built-in test for difference. Write `not A = B`.", None)
        }
        (Predicate, "==" | "=:=", 2) => {
            ("HAL compares with `=`, which is a test when both sides have values.", Some("="))
        }
        (Predicate, "#=", 2) => ("Solvers overload `=`. Import `fd` and write `=`.", Some("=")),
        (Predicate, "#<" | "@<", 2) => (OVERLOADED, Some("<")),
        (Predicate, "#>" | "@>", 2) => (OVERLOADED, Some(">")),
        (Predicate, "#=<" | "@=<", 2) => (OVERLOADED, Some("=<")),
        (Predicate, "#>=" | "@>=", 2) => (OVERLOADED, Some(">=")),
        (Predicate, "=..", 2) | (Predicate, "functor" | "arg", 3) => {
            ("HAL cannot take apart a term of unknown type. Match its constructors with `=`.", None)
        }
        (
            Predicate,
            "atom" | "atomic" | "number" | "integer" | "float" | "compound" | "is_list",
            1,
        ) => (
            "Types are known before a HAL program runs, so there are no type tests. Remove the goal.",
            None,
        ),
        (Predicate, "not" | "trust_det", 1) => {
            ("The argument is not a goal. To run a closure, write `call(Closure)`.", None)
        }
        (Predicate, "not" | "trust_det", 2..) => {
            ("To apply this to several goals, put a space before the bracket.", None)
        }
        (Predicate, "*->", 2) => ("HAL has one if-then-else: `( Test -> Then ; Else )`.", None),
        (Predicate, "=>", 2) => ("HAL writes `>=` for \"at least\".", Some(">=")),
        (Predicate | Term, "=-" | "<-" | ">-" | "=<-" | ">=-" | "*-" | "+-" | "/-" | "--", 2) => {
            ("Symbols that touch are read as one name. Put a space before the `-`.", None)
        }
        (Predicate, "false", 0) => ("HAL writes `fail` for the goal that fails.", Some("fail")),
        (Predicate, "otherwise", 0) => {
            ("HAL writes `true` for the goal that succeeds.", Some("true"))
        }
        (Predicate, "freeze" | "when", 2) => (
            "HAL delays a goal with `( bound(X) ==> Goal )`, on a type that derives `delay`.",
            None,
        ),
        (Predicate, "nb_setval" | "b_setval" | "nb_getval" | "b_getval", 2) => (
            "Declare a global variable with `:- glob_var`. `$Name` reads it and `$Name := Value` sets it.",
            None,
        ),
        (Term, "rem", 2) => ("HAL's prelude has `mod` for the remainder of a division.", None),
        (Term, "div", 2) => ("HAL's prelude has `//` for integer division.", None),
        (Type, "integer", 0) => ("HAL calls this type `int`.", Some("int")),
        (Type, "character", 0) => ("HAL calls this type `char`.", Some("char")),
        (Type, "real" | "double", 0) => ("HAL calls this type `float`.", Some("float")),
        (Type, "bool", 0) => ("HAL's prelude has `yesno`, with `yes` and `no`.", Some("yesno")),
        (Type, "io", 0) => ("HAL passes no state for input and output. Remove the argument.", None),
        (Instantiation, "free", 0) => {
            ("HAL writes `new` for a variable that has no value yet.", Some("new"))
        }
        (Instantiation, "any", 0) => {
            ("HAL writes `old` for a value that a solver may still constrain.", Some("old"))
        }
        (Instantiation, "unique" | "mostly_unique" | "clobbered" | "dead", 0) => {
            ("HAL has no unique instantiations. Write `ground`.", Some("ground"))
        }
        (Mode, "di" | "ui" | "mdi" | "mui", 0) => {
            ("HAL has no unique modes. Write `in`.", Some("in"))
        }
        (Mode, "uo" | "muo", 0) => ("HAL has no unique modes. Write `out`.", Some("out")),
        (Mode, "ia", 0) => ("HAL writes `oo` for `old -> old`.", Some("oo")),
        (Mode, "oa", 0) => ("HAL writes `no` for `new -> old`.", Some("no")),
        (Mode, "+" | "++" | "input", 0) => ("HAL writes `in` for an input.", Some("in")),
        (Mode, "-" | "--" | "output", 0) => ("HAL writes `out` for an output.", Some("out")),
        (Mode, "?", 0) => ("HAL writes `oo` for an argument that may be unbound.", Some("oo")),
        (Class, "comparable" | "ord", 1) => {
            ("HAL has no built-in class for order. Declare one with `:- class`.", None)
        }
        _ => return None,
    };
    Some(ForeignName { help, replacement })
}

const OVERLOADED: &str =
    "HAL overloads `<`, `>`, `=<` and `>=` by type, and has no other comparisons.";
