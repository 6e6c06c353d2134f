//! Every message about a declaration.

use hal_db::LoadError;
use insta::assert_snapshot;

use crate::Severity;
use crate::fixture::Fixture;

fn render(text: &str) -> String {
    let fixture = Fixture::new(text);
    let all = fixture.analysis().diagnostics(fixture.main());
    let errors = all.iter().filter(|each| each.severity == Severity::Error);
    errors.map(|each| fixture.render(fixture.main(), each)).collect::<Vec<_>>().join("\n")
}

#[test]
fn unknown_names() {
    let rendered = render(
        "
        :- import shapes, solids.
        :- typedef colour -> red.
        :- export_only typedef token -> token.
        :- typedef a -> a(color, widget, cfloat, list, secret, token, form, tree:tree(int, int)).
        :- pred p(in, int).
        :- mode p(ground, int) is det.
        :- pred q(int::in(free), colour::out(colour)) is det.
        //- shapes.hal
        :- typedef secret -> secret.
        :- export typedef form -> flat.
        //- solids.hal
        :- export typedef form -> round.
        ",
    );
    assert_snapshot!(rendered);
}

#[test]
fn unreadable_files() {
    let mut fixture = Fixture::new(":- import lists, plans, locked.\n//- locked.hal\n");
    fixture.loader.set("locked.hal", Err(LoadError::Unreadable("permission denied".into())));
    fixture.host.reload(fixture.file("locked.hal"));
    assert_snapshot!(fixture.render_diagnostics());
}

#[test]
fn duplicates() {
    let rendered = render(
        "
        :- module one.
        :- module two.
        :- import other.
        :- typedef t -> a ; a.
        :- typedef t -> b.
        :- instdef i -> [ground|elist] ; [ground|ground].
        :- pred p(t).
        :- pred p(t).
        :- mode m @ p(in) is det.
        :- mode m @ p(out) is det.
        :- glob_var Count has_type int init_value 0.
        :- glob_var Count has_type int init_value 1.
        :- reinst_old t = ground.
        :- reinst_old t = ground.
        :- instance c(t).
        :- instance c(t).
        :- instance c(int).
        :- func f(int) --> t.
        :- coerce f(int) --> t.
        :- coerce f(int) --> t.
        //- other.hal
        :- export class c(T) where [].
        :- instance c(int).
        ",
    );
    assert_snapshot!(rendered);
}

#[test]
fn definitions() {
    let rendered = render(
        "
        :- typedef twin(T, T) -> twin(U).
        :- typedef ping = list(pong).
        :- typedef pong = ping.
        :- modedef again = again.
        :- class c(T) <= c(T) where [].
        :- typedef nest(T) -> flat(T) ; deep(nest(pair(T, T))).
        :- instdef holes -> [new|holes].
        :- modedef fill(I) = out(list(I)).
        :- modedef unfilled = fill(new).
        :- modedef undo -> (ground -> new).
        :- export_abstract instdef shut -> [].
        :- typedef v -> v deriving [solvr, eq].
        :- typedef w = v deriving solver.
        :- herbrand int.
        :- reinst_old yesno = ground.
        :- reinst_old v = new.
        :- glob_var Items has_type list(T) init_value [].
        ",
    );
    assert_snapshot!(rendered);
}

#[test]
fn modes() {
    let rendered = render(
        "
        :- pred half(int::in, int) is det.
        :- pred open(list(int)::in(list(I)), int::M) is det <= solver(T).
        :- pred sum(int, int, int).
        sum(A, B, A + B).
        loose(1).
        :- pred int =< string.
        :- pred scale(int, int).
        :- mode scale(in) is det.
        scale(1, 2, 3).
        :- func size(int) --> int.
        :- mode size(in, out) is det.
        :- mode scael(in, out) is det.
        :- mode absent(in) is det.
        :- constraint tie(int).
        :- mode tie(in) is det.
        :- mode tie(oo) is semidet.
        :- class c(T) where [pred m(T), mode other(in) is det].
        ",
    );
    assert_snapshot!(rendered);
}

#[test]
fn instances_and_coercions() {
    let rendered = render(
        "
        :- class base(T) where [].
        :- class show(T) <= base(T) where [pred put(T::in) is det, func width(T) --> int].
        :- instance show(int).
        :- pred put(string::in) is det.
        :- instance solver(int).
        :- instance prolog(yesno).
        :- class sized(T) where [pred size(T::in) is det].
        :- instance sized(list(T)).
        :- pred size(list(T)::in) is det <= base(T).
        :- coerce nowhere(int) --> string.
        :- func shout(string) --> string.
        :- coerce shout(char) --> string.
        :- coerce shout(string) --> string.
        ",
    );
    assert_snapshot!(rendered);
}
