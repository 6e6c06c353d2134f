//! Random declarations in modules that import each other: no panic, and no stale answer.

use crate::Document;
use crate::fixture::Fixture;

const FILES: [&str; 3] = ["a.hal", "b.hal", "c.hal"];

/// `#` is a visibility.
const ITEMS: &[&str] = &[
    ":- import a.",
    ":- import b, c.",
    ":- import a, b, c.",
    ":- # typedef t -> x ; y(u(int)).",
    ":- # typedef t -> x deriving solver.",
    ":- # typedef t = list(e).",
    ":- # typedef e = t.",
    ":- # typedef u(A) -> z ; w(v(A)).",
    ":- # typedef v(A) -> n(u(list(A))).",
    ":- # typedef v(A) = u(A).",
    ":- # instdef i -> x.",
    ":- # instdef i = list(i).",
    ":- # modedef m = out(i).",
    ":- # class k(T) where [pred p(T::in) is semidet].",
    ":- # class k(T) <= l(T) where [pred q(T, U), mode q(in, out) is det].",
    ":- # class l(T) <= k(T) where [].",
    ":- instance k(t).",
    ":- instance k(list(T)) <= l(T).",
    ":- instance l(T) <= k(list(T)).",
    ":- # pred p(t::in) is semidet.",
    ":- # pred p(int).",
    ":- # pred q(T, T) <= k(T).",
    ":- # pred init(t::no) is det.",
    ":- # func f(int) --> t.",
    ":- # constraint p(e::oo) is semidet.",
    ":- coerce f(int) --> t.",
    ":- mode p(m) is det.",
    ":- mode p(in) is semidet.",
    ":- mode one @ q(in, out) is det.",
    ":- herbrand t.",
    ":- reinst_old t = i.",
    ":- glob_var G has_type t init_value x.",
    "p(x).",
    "p(1).",
    "p(X) :- q(X, _).",
    "q(X, X) :- p(X).",
    "q(X, Y) :- Y = f(X), $G := Y.",
    "f(_) --> x.",
    "p(X) <=> q(X, X).",
    "?- p(3), one @ q(z, _), b:p(_).",
];

fn random_item(rng: &mut fastrand::Rng) -> String {
    let visibility = ["", "", "export", "export", "export", "export_only", "export_abstract"];
    let item =
        ITEMS[rng.usize(..ITEMS.len())].replace('#', visibility[rng.usize(..visibility.len())]);
    match rng.u8(..10) {
        0 => format!("{} .", &item[..rng.usize(..item.len())]),
        _ => item,
    }
}

fn fresh(texts: &[Vec<String>; 3]) -> Fixture {
    let files =
        FILES.iter().zip(texts).map(|(name, it)| format!("//- {name}\n{}\n", it.join("\n")));
    Fixture::new(&files.collect::<String>())
}

#[test]
fn an_edited_workspace_equals_a_fresh_one() {
    for seed in 0..3 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut texts: [Vec<String>; 3] =
            FILES.map(|_| (0..12).map(|_| random_item(rng)).collect());
        let mut edited = fresh(&texts);
        for _ in 0..12 {
            let which = rng.usize(..FILES.len());
            let items = &mut texts[which];
            let (one, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.bool() {
                true => items.swap(one, other),
                false => items[one] = random_item(rng),
            }
            let text = items.join("\n") + "\n";
            let parsed = Document::new(&text).parsed();
            edited.host.set_document(edited.files[which], text.into(), parsed);
            let found = edited.render_diagnostics();
            assert!(!found.contains("[internal]"), "seed {seed}: {texts:#?}\n{found}");
            assert_eq!(found, fresh(&texts).render_diagnostics(), "seed {seed}: {texts:#?}");
        }
    }
}
