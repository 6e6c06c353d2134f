use crate::Code;
use crate::fixture::Fixture;

fn render(text: &str, codes: &[Code]) -> String {
    let fixture = Fixture::new(text);
    let found = fixture.analysis().diagnostics(fixture.main());
    let ours = found.iter().filter(|each| each.code == Code::Syntax || codes.contains(&each.code));
    ours.map(|each| fixture.render(fixture.main(), each)).collect::<Vec<_>>().join("\n")
}

fn errors(text: &str) -> String {
    render(text, &[Code::Undefined, Code::TypeMismatch, Code::AmbiguousType, Code::Limit])
}

#[test]
fn unknown_names() {
    insta::assert_snapshot!(errors(
        "
:- typedef shape -> circle(float) ; square(float).
:- func area(shape) --> float.
:- pred paint(shape, string).
:- mode plain @ paint(in, in) is det.
:- glob_var Total has_type int init_value 0.
?- piant(cirlce(1.0), \"red\").
?- polish(hexagon).
?- assert(yes).
?- paint(square(1.0)).
?- paint(square(1.0, 2.0), \"red\").
?- area(_, _).
?- circle(1.0).
?- append([], [], _).
?- colours:mix(1).
?- $Totl := $Count.
?- plan @ paint(_, _).
?- kill.
paint(_, _) <=> true.
"
    ));
}

#[test]
fn hidden_names() {
    insta::assert_snapshot!(errors(
        "
:- import bank.
:- export_only pred outside is det.
?- audit(1).
?- _ = account(1).
?- outside.
//- bank.hal
:- export_abstract typedef account -> account(int).
:- pred audit(int::in) is det.
"
    ));
}

#[test]
fn mismatches() {
    insta::assert_snapshot!(errors(
        "
:- typedef shape -> circle(float) ; dot.
:- func area(shape) --> float.
:- pred sides(shape::in, int::out) is det.
:- pred first(list(T)::in, T::out) is semidet.
:- glob_var Total has_type int init_value \"none\".
?- sides(S, N), sides(N, S).
?- sides(circle(1), _).
area(dot) --> yes.
first(_, 0).
?- first([dot], \"dot\").
?- N = 1, N = area(dot).
?- _ = [dot, 1].
?- _ = [dot|dot].
?- L = [L].
?- sides(dot, sides(dot)).
?- call(sides, dot).
?- call(dot, 1).
?- H = sides(dot), call(H, dot).
label(1).
label(dot).
"
    ));
}

#[test]
fn overloaded_names() {
    insta::assert_snapshot!(errors(
        "
:- import simplex.
:- typedef fruit -> orange ; lime.
:- typedef colour -> orange ; blue.
:- pred weigh(float::in) is det.
:- pred load(cfloat::oo) is det.
?- 1 < \"two\".
?- weigh(orange).
load(X) :- weigh(X).
load(X) :- X = 2.
?- _ = orange.
"
    ));
    insta::assert_snapshot!("ambiguous_arithmetic", errors("gap(X, Y, X - Y)."));
}

#[test]
fn class_constraints() {
    insta::assert_snapshot!(errors(
        "
:- typedef coin -> heads ; tails.
:- class shown(T) where [].
:- instance shown(int).
:- instance shown(list(T)) <= shown(T).
:- pred print(T::in) is det <= shown(T).
:- pred log(T::in) is det.
?- print([heads]).
log(X) :- print(X).
?- print(_).
?- init(X), X = heads.
?- init(X), X = [1].
?- var(heads).
?- X = heads, ( bound(X) ==> true ).
?- ( heads ==> true ).
"
    ));
}

#[test]
fn limits() {
    insta::assert_snapshot!(errors(
        "
:- class deep(T) where [].
:- instance deep(list(T)) <= deep(list(list(T))).
:- pred use(T::in) is det <= deep(T).
:- typedef four(T, U, V, W) -> four(T, U, V, W).
?- use([1]).
grow(X, four(X, X, X, X)).
?- grow(1, A), grow(A, B), grow(B, C), grow(C, D), grow(D, E), grow(E, F), grow(F, G), grow(G, _).
"
    ));
}

#[test]
fn singletons() {
    insta::assert_snapshot!(render(
        "
:- pred keep(int::in, int::in, int::out) is det.
keep(Count, N, Result) :- Result = Count, Reslt = 1.
",
        &[Code::Singleton]
    ));
}
