//! What declarations come to mean.

use hal_db::ModuleScope;
use hal_db::testing::TestDb;
use hal_hir::{NodeId, Path};
use hal_types::scope::{Absence, Origin, Scope};
use hal_types::{Definitions, Inst, Mode, Solver};

use crate::support::{faults, preds_named, types_of};

fn mode_text(scope: &ModuleScope<'_>, mode: &Mode) -> String {
    let inst = |inst: &Inst| match inst {
        Inst::Named(id, _) => scope.inst_def(*id).name.to_string(),
        Inst::Closure(args, determinism) => format!("pred/{} is {determinism}", args.len()),
        other => format!("{other:?}").to_lowercase(),
    };
    let args = mode.args.iter().map(|arg| format!("{}>{}", inst(&arg.call), inst(&arg.success)));
    let label = mode.name.as_ref().map(|name| format!("{name} @ ")).unwrap_or_default();
    match mode.is_faulty {
        true => "faulty".into(),
        false => format!("{label}({}) {}", args.collect::<Vec<_>>().join(", "), mode.determinism),
    }
}

/// Compares the types and modes of each predicate named `p`.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let test = TestDb::new(&[("main.hal", text)]);
    let scope = ModuleScope::new(&test.db, test.file("main.hal"));
    let lines = preds_named(&test, "p").into_iter().flat_map(|pred| {
        let modes = scope.signature(pred).modes.iter().map(|mode| mode_text(&scope, mode));
        [types_of(&test, pred)].into_iter().chain(modes)
    });
    assert_eq!(lines.collect::<Vec<_>>(), expected);
}

#[test]
fn equivalences_are_expanded() {
    check(
        ":- typedef table(V) = list(pair(key, V)). :- typedef key = string.
         :- instdef full = nelist(ground). :- modedef made = fill(full). :- modedef fill(I) = out(I).
         :- pred p(table(int)::made) is det.",
        &[":- pred p(list(pair(string, int))).", "(new>nelist) det"],
    );
}

#[test]
fn modes_keep_the_order_of_the_text() {
    check(
        ":- mode p(oo). :- pred p(int::in) is semidet. :- mode p(oops). :- mode last @ p(out) is multi.",
        &[
            ":- pred p(int).",
            "(old>old) nondet",
            "(ground>ground) semidet",
            "faulty",
            "last @ (new>ground) multi",
        ],
    );
}

#[test]
fn a_determinism_alone_is_a_mode_only_without_arguments_and_other_modes() {
    check(":- pred p is semidet.", &[":- pred p.", "() semidet"]);
    check(":- pred p is det. :- mode p is failure.", &[":- pred p.", "() failure"]);
    check(":- pred p(int) is det.", &[":- pred p(int)."]);
}

#[test]
fn a_bare_closure_is_an_input() {
    check(
        ":- pred p(pred(int)). :- mode p(pred(in) is semidet) is det.",
        &[":- pred p(pred(int)).", "(pred/1 is semidet>pred/1 is semidet) det"],
    );
}

#[test]
fn functions_have_default_modes() {
    let (ground, old) = ("(ground>ground, new>ground) det", "(old>old, new>old) det");
    check(":- func p(int) --> int.", &[":- func p(int) --> int.", old]);
    check(":- func p(T) --> int.", &[":- func p(T) --> int.", ground, old]);
    check("p(1) --> 2.", &[":- func p(int) --> int.", old]);
    check("p(_) --> 2.", &[":- func p(T) --> int.", ground, old]);
    check(
        ":- func p(T) --> int. :- mode p(in) --> out is det.",
        &[":- func p(T) --> int.", ground],
    );
    check(":- func p --> int is semidet.", &[":- func p --> int.", "(new>old) semidet"]);
}

#[test]
fn a_mode_goes_with_the_nearest_overload_above() {
    check(
        ":- pred p(string). :- mode p(in) is det. :- pred p(int). :- mode p(out) is det.",
        &[":- pred p(string).", "(ground>ground) det", ":- pred p(int).", "(new>ground) det"],
    );
}

#[test]
fn a_coercion_gives_its_types_to_an_undeclared_function() {
    check(
        ":- typedef box -> box(int). :- coerce p(int) --> box. p(N) --> box(N).",
        &[":- func p(int) --> box.", "(old>old, new>old) det"],
    );
}

#[test]
fn a_modules_own_definitions_hide_the_preludes() {
    check(
        ":- typedef list(T) -> nil. :- modedef in -> (old -> old).
         :- pred p(list(int)::in, prelude:list(int)::prelude:in) is det.",
        &[":- pred p(list(int), prelude:list(int)).", "(old>old, ground>ground) det"],
    );
}

#[test]
fn solver_types() {
    let test = TestDb::new(&[(
        "main.hal",
        ":- typedef a -> a deriving [prolog]. :- typedef b(T) -> b. :- typedef c(T) -> c.
         :- typedef d -> d. :- herbrand d. :- reinst_old b(T) = ground.
         :- export_only pred init(b(T)::no) is det. :- pred init(c(int)::no) is det.",
    )]);
    assert_eq!(faults(&test, "main.hal"), 0);
    let own = hal_db::declarations(&test.db, test.file("main.hal"));
    let solvers: Vec<Option<Solver>> = own.types.iter().map(|ty| ty.solver).collect();
    let derived = Solver::Herbrand { prolog: true, delay: false };
    assert_eq!(solvers, [Some(derived), Some(Solver::Written), None, None]);
    let view = &own.solver_view;
    assert_eq!(view.herbrand.iter().map(|id| id.index).collect::<Vec<_>>(), [3]);
    let reinsts = view.reinst_old.iter().map(|(id, inst)| (id.index, inst));
    assert_eq!(reinsts.collect::<Vec<_>>(), [(1, &Inst::Ground)]);
}

#[test]
fn what_a_module_sees_and_why_not() {
    let test = TestDb::new(&[
        (
            "main.hal",
            ":- import lib. :- typedef t -> yes. :- export_only pred outward is det. :- pred bad(.",
        ),
        (
            "lib.hal",
            ":- import tree. :- export typedef open -> yes. :- export_abstract typedef shut -> lid.
             :- pred secret is det. :- export_only pred given is det.",
        ),
    ]);
    let scope = ModuleScope::new(&test.db, test.file("main.hal"));
    let path = |module: Option<&str>, name: &str| Path {
        module: module.map(|it| Box::new(hal_hir::Ident { node: NodeId::ITEM, name: it.into() })),
        name: name.into(),
    };
    let origins = |module: Option<&str>, name: &str| -> Vec<Origin> {
        scope.lookup(&path(module, name)).iter().map(|it| it.origin).collect()
    };
    assert_eq!(origins(None, "yes"), [Origin::Own, Origin::Imported, Origin::Prelude]);
    assert_eq!(origins(Some("lib"), "yes"), [Origin::Imported]);
    assert_eq!(origins(Some("main"), "yes"), [Origin::Own]);
    assert_eq!(origins(None, "given"), [Origin::Imported]);
    let absence = |name: &str, arity: usize| {
        assert_eq!(origins(None, name), []);
        scope.absence(&path(None, name), arity)
    };
    assert!(matches!(absence("lid", 0), Absence::Abstract { module, .. } if module == "lib"));
    assert!(matches!(absence("secret", 0), Absence::NotExported { pred: Some(_), .. }));
    assert!(matches!(absence("outward", 0), Absence::ExportOnly(_)));
    assert_eq!(absence("append", 3), Absence::NotImported { module: "list".into() });
    assert_eq!(absence("bad", 1), Absence::Excused);
    assert_eq!(absence("nothing_like_it", 0), Absence::Unknown);
}

#[test]
fn each_name_in_a_declaration_leads_to_its_definition() {
    let text = ":- typedef hue -> red.\n:- instdef warm -> red.\n:- modedef hot = in(warm).\n\
                :- class show(T) where [].\n:- pred p(main:hue, T) <= show(T).\n:- mode m @ p(hot, hot).\n\
                :- func f(int) --> hue.\n:- coerce f(int) --> hue.";
    let test = TestDb::new(&[("main.hal", text)]);
    let file = test.file("main.hal");
    let items = &hal_db::parsed(&test.db, file).items;
    let of_item = |index: usize| {
        let mut references = hal_db::references_in_declaration(&test.db, file, index);
        references.sort_by_key(|it| items[index].name_range_of(it.node).start());
        let shown = references.iter().map(|it| {
            let place = hal_db::definition_place(&test.db, it.target);
            let item = place.filter(|it| it.file == file.module()).map(|it| it.item.to_string());
            format!("{}@{}", &text[items[index].name_range_of(it.node)], item.unwrap_or_default())
        });
        shown.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        (0..items.len()).map(of_item).collect::<Vec<_>>(),
        [
            "hue@0 red@0",
            "warm@1 red@0",
            "hot@2 in@ warm@1",
            "show@3",
            "p@4 main@ hue@0 show@3",
            "m@5 p@4 hot@2 hot@2",
            "f@6 hue@0",
            "f@6 hue@0",
        ]
    );
}
