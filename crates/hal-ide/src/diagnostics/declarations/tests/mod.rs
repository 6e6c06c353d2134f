//! Which declarations are at fault, and where. Each case is compared whole, so a cascade fails it.

mod edits;
mod wording;

use crate::fixture::Fixture;

/// The notice that a use of a faulty declaration went unchecked is no further fault.
fn faults(text: &str) -> Vec<String> {
    let mut found = Fixture::new(text).brief_diagnostics();
    found.retain(|each| !each.starts_with("unchecked"));
    found
}

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(faults(text), expected, "in {text}");
}

#[test]
fn regularity() {
    check(":- typedef t(A, B) -> stop ; swap(t(B, A), t(int, list(int)), list(t(A, B))).", &[]);
    check(":- typedef t(A, B) -> stop ; once(t(list(B), B)).", &[]);
    check(":- typedef t(A) -> c(t(list(A)), t(pair(A, A))).", &["bad-declaration: t(list(A))"]);
    check(":- typedef t(A) -> c(t(t(A))).", &["bad-declaration: t(t(A))"]);
    check(":- typedef t(A) -> c(pred(t(pred(A)))).", &["bad-declaration: pred(t(pred(A)))"]);
    check(":- typedef t(A) -> c(e(A)). :- typedef e(A) = t(list(A)).", &["bad-declaration: e(A)"]);
    check(":- instdef i(I) -> c(i(bound(d(I)))).", &["bad-declaration: i(bound(d(I)))"]);
    check(
        ":- instdef i(I) -> c(pred(in(i(list(I)))) is det).",
        &["bad-declaration: pred(in(i(list(I)))) is det"],
    );
}

#[test]
fn cycles_through_modules() {
    check(
        ":- import b. :- export typedef t(A) -> c(u(A)).
         //- b.hal
         :- import main. :- export typedef u(A) -> d(t(list(A))).",
        &["bad-declaration: t(list(A))"],
    );
    check(
        ":- import b. :- export typedef t = u. :- pred p(t::in) is det. p(1).
         //- b.hal
         :- import main. :- export typedef u = list(t).",
        &["bad-declaration: u", "bad-declaration: t"],
    );
}

#[test]
fn circular_definitions() {
    check(":- instdef i = list(i). :- pred p(list(int)::in(i)) is det.", &["bad-declaration: i"]);
    check(":- modedef m = in(pred(m) is det).", &["bad-declaration: m"]);
    check(":- instdef i -> c(pred(m) is det). :- modedef m = in(i).", &[]);
    check(":- class c(T) <= c(T) where []. :- instance c(int).", &["bad-declaration: c(T)"]);
}

#[test]
fn parameters() {
    check(":- typedef t -> c(A, A). ?- _ = c(1, 2).", &["bad-declaration: A"]);
    check(":- typedef t(A, A) -> c(A).", &["bad-declaration: A"]);
    check(
        ":- instdef i -> c(I). :- modedef m -> (new -> J).",
        &["bad-declaration: I", "bad-declaration: J"],
    );
    check(":- pred p(int::in(I), int::out(I)) is det.", &["bad-declaration: I"]);
    check(":- pred p(int::in) is det <= solver(T).", &["bad-declaration: T"]);
    check(":- pred p(D::in) is det <= delay(D, I).", &[]);
    check(":- glob_var G has_type list(T) init_value [].", &["bad-declaration: T"]);
}

#[test]
fn misplaced_new() {
    let mode = |mode: &str, expected: &[&str]| {
        let definitions = ":- instdef fresh = new. :- instdef many(I) = list(I).
            :- modedef make(I) = out(list(I)). :- modedef from(I) -> (I -> new).";
        check(&format!("{definitions} :- pred p(list(int)). :- mode p({mode}) is det."), expected);
    };
    mode("in(fresh)", &[]);
    mode("from(new)", &[]);
    mode("in(list(fresh))", &["bad-declaration: fresh"]);
    mode("in(many(new))", &["bad-declaration: many(new)"]);
    mode("make(new)", &["bad-declaration: make(new)"]);
    mode("in(bound([new|ground]))", &["bad-declaration: new"]);
    mode("from(old)", &["bad-declaration: from(old)"]);
    mode("old -> fresh", &["bad-declaration: old -> fresh"]);
    check(":- instdef i -> c(pred(out, nn) is det).", &[]);
    check(":- instdef i(I) -> c(pred(I -> new) is det).", &["bad-declaration: I -> new"]);
}

#[test]
fn duplicates() {
    check(
        ":- typedef t -> a. :- typedef t -> b. :- typedef t(A) -> c. ?- _ = b.",
        &["duplicate: t"],
    );
    check(":- typedef t -> a ; a(int) ; a. ?- _ = a.", &["duplicate: a"]);
    check(":- instdef i -> 1 ; 2 ; 1.", &["duplicate: 1"]);
    check(":- pred p(A). :- pred p(B). :- mode p(in) is det. p(_).", &["duplicate: p"]);
    check(":- pred p(int::in) is det. :- pred p(char::in) is det.", &[]);
    check(
        ":- class c(T) where []. :- instance c(list(A)). :- instance c(list(B)).",
        &["duplicate: c(list(B))"],
    );
}

#[test]
fn missing_modes() {
    check("p(1). p(2).", &["missing-mode: p"]);
    check(":- pred p(int). ?- p(1).", &["missing-mode: p"]);
    check(":- class c(T) where [pred m(T), func f(T) --> T].", &["missing-mode: m"]);
    check("f(_) --> 2.", &[]);
    check(":- mode p(in) is det. ?- p(1).", &["undefined: p"]);
    check(":- pred p(int, int). :- mode p(in) is det. p(1, 2). ?- p(1, _).", &["undefined: p"]);
}

#[test]
fn a_broken_declaration_does_not_cascade() {
    let only_syntax = |text: &str| {
        let found = faults(text);
        assert!(matches!(&found[..], [only] if only.starts_with("syntax")), "{found:?} in {text}");
    };
    only_syntax(":- typedef t -> a ; b(. :- pred p(t::in) is det. p(a). ?- _ = b(1).");
    only_syntax(":- instdef i -> ; . :- pred p(int::in(i)) is det.");
    only_syntax(":- modedef m -> . :- pred p(int::m) is det. p(_). ?- p(_).");
    only_syntax(":- pred p(int::in, . p(1, 2). ?- p(1, _).");
    only_syntax(":- pred p(int::in) is . p(1). ?- p(1).");
    only_syntax(":- pred p(int. :- mode p(in) is det. ?- p(1).");
    only_syntax(":- pred p(int). :- mode p(in is det. p(1). ?- p(_).");
    only_syntax(":- mode p(in) is det. p(X) :- , . ?- p(1).");
    only_syntax(":- import a,, b. :- pred p(t::m) is det. ?- q.");
    only_syntax(":- class c(T) where [pred m(T),, ]. :- instance c(int). ?- m(1).");
    only_syntax(":- class c(T) where [pred m(T::in) is det]. :- instance c(int) <= . ?- m(1).");
    only_syntax(":- glob_var G has_type . ?- _ = $G.");
    only_syntax(":- import b. ?- p(1).\n//- b.hal\n:- export pred p(int::.");
}

#[test]
fn imports() {
    check(
        ":- import gone. :- pred p(t::m, gone:u::in) is det <= c(t). ?- q(r).",
        &["undefined: gone"],
    );
    check(
        ":- import main, prelude, list, list. :- pred p(main:t::in) is det. :- typedef t -> a.",
        &[],
    );
    let both = "\n//- a.hal\n:- export typedef t -> x.\n//- b.hal\n:- export typedef t -> y.";
    check(&format!(":- import a, b. :- pred p(t::in) is det.{both}"), &["ambiguous-type: t"]);
    check(&format!(":- import a, b. :- pred p(a:t::out) is det. p(x).{both}"), &[]);
    check(
        &format!(":- import a, b. :- typedef t -> z. :- pred p(t::out) is det. p(z).{both}"),
        &[],
    );
}

#[test]
fn an_imported_declaration_means_what_it_meant_at_home() {
    check(
        ":- import b. :- typedef key = string. :- pred p(keys::out) is det. p([1]).
         //- b.hal
         :- typedef key = int. :- export typedef keys = list(key).",
        &[],
    );
}

#[test]
fn instances() {
    let instance = |text: &str, expected: &[&str]| {
        let classes = ":- class base(T) where []. :- class show(T) <= base(T) where [pred put(T::in) is det].";
        check(&format!("{classes} :- instance base(int). {text}"), expected);
    };
    instance(":- instance show(int). :- pred put(int::in) is det. ?- put(1).", &[]);
    instance(":- instance show(int). :- pred put(T::in) is det.", &[]);
    instance(":- instance show(int). :- mode put(in) is det. put(N) :- _ = N + 1.", &[]);
    instance(":- instance show(int).", &["undefined: show(int)"]);
    instance(":- instance show(int). :- pred put(char::in) is det.", &["type-mismatch: show(int)"]);
    instance(
        ":- instance show(int). :- mode put(in) is semidet. put(\"s\").",
        &["type-mismatch: show(int)"],
    );
    instance(
        ":- instance show(char). :- pred put(char::in) is det.",
        &["type-mismatch: show(char)"],
    );
    let lists = ":- instance base(list(T)) <= base(T). :- pred put(list(T)::in) is det <= show(T).";
    instance(&format!("{lists} :- instance show(list(T)) <= show(T)."), &[]);
    instance(
        &format!("{lists} :- instance show(list(T)) <= base(T)."),
        &["type-mismatch: show(list(T))"],
    );
}

#[test]
fn built_in_instances() {
    check(
        ":- typedef t -> a. :- instance eq(t). :- instance solver(t).",
        &["type-mismatch: solver(t)"],
    );
    check(":- typedef t -> a. :- herbrand t. :- instance solver(t).", &[]);
    check(":- typedef t -> a. :- pred init(t::no) is det. :- instance solver(t).", &[]);
}

#[test]
fn coercions_and_instances_reach_importers_though_their_predicates_are_private() {
    check(
        ":- import b. ?- put(box(1)). ?- open(3).
         //- b.hal
         :- export typedef box -> box(int).
         :- export pred open(box::in) is det.
         :- coerce wrap(int) --> box. :- func wrap(int) --> box.
         :- export class show(T) where [pred put(T::in) is det].
         :- instance show(box). :- pred put(box::in) is det.",
        &[],
    );
}

#[test]
fn an_export_only_name_is_known_in_its_own_definition_alone() {
    let own = ":- export_only typedef m -> m(m).";
    check(&format!("{own} :- typedef a -> a(m)."), &["undefined: m"]);
    check(&format!("{own} :- pred p(m::in) is det."), &["undefined: m"]);
    // Here `list` is the prelude's outside the definition, and the module's inside it.
    let own = ":- export_only typedef list(T) -> more(list(list(T))).";
    check(
        &format!(":- export typedef a -> a(list(int)). {own}"),
        &["bad-declaration: list(list(T))"],
    );
}
