use text_size::TextSize;

use crate::names::marks::{check_marks, each_case, untagged};
use crate::{Analysis, FileId, Navigation, Target};

fn check(
    go: impl Fn(&Analysis, FileId, TextSize, &[FileId]) -> Option<Navigation>,
    cases: &[&str],
) {
    each_case(cases, |case| {
        check_marks(case, |fixture| {
            let (file, offset) = fixture.cursor();
            let found = go(&fixture.analysis(), file, offset, &fixture.files);
            let targets = found.map(|found| found.targets).unwrap_or_default();
            assert!(targets.iter().all(|target| target.range.contains_range(target.focus)));
            untagged(targets.iter().map(Target::place))
        });
    });
}

#[test]
fn definition() {
    check(
        |analysis, file, offset, _| analysis.definition(file, offset),
        &[
            ":- pred p(int::in).\n«p»(1).\np(2).\n?- p$0(1).",
            ":- pred «p»(int::in).\n?- $0p(1).",
            ":- pred «p»(int::in).\np(1).\n$0p(2).",
            ":- pred p(int::in).\n:- pred «p»(char::in).\n?- $0p(0'a).",
            ":- func twice(int) --> int.\n«twice»(N) --> N + N.\n?- _ = $0twice(1).",
            ":- typedef v -> v.\n:- func v «+» v --> v.\n?- _ = v $0+ v.",
            ":- typedef a -> nil.\n:- typedef b -> «nil».\n:- pred p(b::in).\np($0nil).",
            ":- typedef «t» -> t.\n:- instdef t -> t.\n:- pred p($0t::in(t)).",
            ":- typedef t -> t.\n:- instdef «t» -> t.\n:- pred p(t::in($0t)).",
            ":- typedef t -> a ; «b».\n:- typedef u -> b ; c.\n:- instdef i -> a ; $0b.",
            ":- modedef «keep» -> (old -> old).\n:- pred p(int::$0keep).",
            ":- pred p(int).\n:- mode «test» @ p(in).\n?- $0test @ p(1).",
            ":- class «c»(T) where [pred m(T::in)].\n:- pred p(T::in) <= $0c(T).",
            ":- glob_var «Count» has_type int init_value 0.\n?- _ = $0$Count.",
            ":- typedef box(«T») -> box($0T).",
            "p(«X», Y) :- Y = $0X.",
            ":- constraint «c»(int).\n:- mode c(in).\nc(N) ==> $0c(N).",
            ":- import m.\n?- m:$0p.\n//- m.hal\n:- export pred p is det.\n«p».",
            ":- import $0m.\n//- m.hal\n«»:- export pred p is det.",
            ":- import m.\n?- $0m:p.\n//- m.hal\n:- module «m».\n:- export pred p is det.",
            "?- $0unknown(1).",
            "% $0p\np.",
        ],
    );
}

#[test]
fn definition_despite_errors() {
    check(
        |analysis, file, offset, _| analysis.definition(file, offset),
        &[
            "«p»(1).\nq(X) :- $0p(X), r(",
            "«p»(1).\nq(X) :- $0p(X, X).",
            ":- pred «p»(int::in).\nq(X) :- X = \"a\", missing, $0p(X).",
            ":- typedef «t» -> a.\n:- pred p($0t::in, ",
            "q(«X») :- r($0X, , ).",
            ":- pred p(int::in).\n«p»(1) :- , .\n?- $0p(1).",
            ":- pred p(int).\n:- mode «test» @ p(in).\n?- $0test @ p(",
        ],
    );
}

#[test]
fn definition_in_the_library() {
    let fixture = crate::fixture::Fixture::new(":- import list.\n?- $0append([1], [2], _).");
    let (analysis, (file, offset)) = (fixture.analysis(), fixture.cursor());
    let targets = analysis.definition(file, offset).unwrap().targets;
    let found: Vec<_> =
        targets.iter().map(|it| (Some(it.file), &analysis.text(it.file)[it.focus])).collect();
    assert_eq!(found, [(analysis.library_file("list"), "append")]);
}

#[test]
fn declaration() {
    check(
        |analysis, file, offset, _| analysis.declaration(file, offset),
        &[
            ":- pred «p»(int).\n:- mode p(in).\n$0p(1).",
            ":- pred p(int).\n:- mode p(in).\n:- mode «p»(out).\n?- $0p(_).",
            ":- pred p(int).\n:- mode «p»(in).\n:- mode «p»(out).\n:- mode q(in).\n:- mode q(out).\nq(X) :- $0p(X).",
            ":- func f(int) --> int.\n:- mode f(out) --> in.\n:- mode «f»(in) --> out.\n?- _ = $0f(1).",
            ":- pred p(int, int).\n:- mode «p»(in, out).\n?- H = $0p(1), call(H, _).",
            ":- mode «p»(in).\n:- mode «p»(out).\n$0p(1).",
            ":- func «f» --> int.\nf --> 1.\n?- _ = $0f.",
            ":- pred «p»(int).\n:- mode p(in).\n?- $0p(_).",
        ],
    );
}

#[test]
fn type_definition() {
    check(
        |analysis, file, offset, _| analysis.type_definition(file, offset),
        &[
            ":- typedef «box»(T) -> box(T).\n:- typedef «t» -> a.\n:- typedef u -> b.\n?- $0X = box(a).",
            ":- typedef «t» -> a.\n:- func f --> t.\n?- _ = $0f.",
            ":- typedef «t» -> a.\n:- glob_var G has_type t init_value a.\n?- $$0G := a.",
            "?- $0X = 1.",
        ],
    );
}

#[test]
fn implementations() {
    check(
        Analysis::implementations,
        &[
            ":- class $0c(T) where [].\n:- instance «c»(int).\n:- instance «c»(char).",
            ":- class c(T) where [].\n:- typedef $0t -> a.\n:- instance «c»(t).\n:- instance c(int).",
            ":- export class c(T) where [pred $0m(T::in)].
//- b.hal\n:- import main.\n:- instance c(int).\n:- pred m(int::in).\n«m»(1).",
        ],
    );
}
