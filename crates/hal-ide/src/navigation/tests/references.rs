use crate::fixture::Fixture;
use crate::names::marks::{check_marks, each_case, untagged};
use crate::{Calls, FileRange};

fn check_references(include_declaration: bool, cases: &[&str]) {
    each_case(cases, |case| {
        check_marks(case, |fixture| {
            let (file, offset) = fixture.cursor();
            untagged(fixture.analysis().references(
                file,
                offset,
                include_declaration,
                &fixture.files,
            ))
        });
    });
}

#[test]
fn references() {
    check_references(
        true,
        &[
            ":- export pred «p»(int).\n:- mode «p»(in).\n«$0p»(1).\np. % p(1)\n?- H = «'p'», call(H, 1).
//- b.hal\n:- import main.\n?- «p»(1), main:«p»(2).\nq :- «p»(3), (
//- c.hal\np(1).\n?- p(1).",
            ":- typedef t -> «$0a» ; b.\n:- typedef u -> a(t).\n:- instdef i -> «a» ; b.\n?- _ = a(«a»).",
            ":- typedef «$0t» -> t(«t») ; e.\n:- herbrand «t»/0.\n:- pred p(list(«t»)::in).",
            ":- func «$0f»(int) --> char.\n:- mode «f»(in) --> out.\n:- coerce «f»(int) --> char.",
            ":- class c(«$0T») where [pred m(«T», U), pred n(U, «T»)].",
            ":- class c(T) where [pred m(«U», «$0U»), pred n(U, T)].",
        ],
    );
    check_references(false, &[":- pred p(int).\n:- mode p(in).\n$0p(1).\np(2) :- «p»(1)."]);
}

#[test]
fn highlights() {
    let cases = [
        ":- glob_var «Write|N» has_type int init_value 0.\n?- $«Write|N» := $«Read|$0N» + 1.",
        "«Text|p»(1).\n?- «Text|$0p»(N), q(N).",
        "p(«Read|X») :- q(«Read|$0X», , $X).\nq(X).",
        "?- «Read|X» > 0, «Write|$0X» = 1.",
        "p(«Read|$0_», _).",
    ];
    each_case(&cases, |case| {
        check_marks(case, |fixture| {
            let (file, offset) = fixture.cursor();
            let all = fixture.analysis().highlights(file, offset).into_iter();
            all.map(|it| (FileRange { file, range: it.range }, format!("{:?}", it.access)))
                .collect()
        });
    });
}

/// Each item at the cursor, then its callers after `<` and its callees after `>`, with the number
/// of calls. Each is asked about again at its focus, as an editor does.
fn check_calls((text, expected): (&str, &str)) {
    let fixture = Fixture::new(text);
    let (analysis, (file, offset)) = (fixture.analysis(), fixture.cursor());
    let mut found: Vec<String> = Vec::new();
    for item in analysis.call_items(file, offset) {
        let (file, offset) = (item.target.file, item.target.focus.start());
        let line = |sign: char, calls: Calls| {
            let target = &calls.item.target;
            assert_eq!(
                analysis.call_items(target.file, target.focus.start()),
                std::slice::from_ref(&calls.item)
            );
            format!("{sign} {}:{} {}", calls.item.detail, calls.item.name, calls.ranges.len())
        };
        found.push(item.name);
        found.extend(
            analysis
                .incoming_calls(file, offset, &fixture.files)
                .into_iter()
                .map(|it| line('<', it)),
        );
        found.extend(analysis.outgoing_calls(file, offset).into_iter().map(|it| line('>', it)));
    }
    assert_eq!(found.join("; "), expected);
}

#[test]
fn call_hierarchy() {
    each_case(
        &[
            (
                ":- export pred p(int::in).\n$0p(0).\np(N) :- q(N - 1), q(N).\nq(N) :- p(N).\n?- p(1).
//- b.hal\n:- import main.\nr :- H = p, call(H, 1).\nr :- p(2), (",
                "p/1; < main:q/1 1; < main:?- p(1) 1; < b:r/0 2; > main:q/1 2; > prelude:-/2 1",
            ),
            (
                ":- constraint c(int).\n:- mode c(in).\n$0log(1).\nc(N)==>log(N).\nonce @ c(N) <=> log(N).",
                "log/1; < main:c(N)==>log(N) 1; < main:once 1",
            ),
            ("p.\n$0?- p.", "?- p; > main:p/0 1"),
            (":- typedef $0t -> a.", ""),
        ],
        check_calls,
    );
}
