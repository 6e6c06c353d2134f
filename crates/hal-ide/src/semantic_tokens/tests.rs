use text_size::{TextRange, TextSize};

use crate::names::marks::{check_marks, each_case};
use crate::{FileRange, SemanticModifiers};

/// A cursor starts the range that is asked for.
fn check(case: &str) {
    check_marks(case, |fixture| {
        let (analysis, file) = (fixture.analysis(), fixture.main());
        let end = TextSize::of(&**analysis.text(file));
        let range = case.contains("$0").then(|| TextRange::new(fixture.cursor().1, end));
        let tagged = analysis.semantic_tokens(file, range).into_iter().map(|token| {
            let SemanticModifiers { declaration, definition, modification, library } =
                token.modifiers;
            let flags = [
                (declaration, ".decl"),
                (definition, ".def"),
                (modification, ".set"),
                (library, ".lib"),
            ];
            let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
            (FileRange { file, range: token.range }, format!("{:?}{flags}", token.kind))
        });
        tagged.collect()
    });
}

#[test]
fn tokens() {
    each_case(
        &[
            ":- typedef «Type.decl|t»(«TypeParameter.decl|T») -> «Constructor.decl|t»(«TypeParameter|T») deriving «Keyword|solver».",
            ":- pred «Predicate.decl|p»(«Type.lib|int»::«Mode.lib|in»(«Instantiation.lib|ground»)) is «Keyword|det».",
            ":- import «Module.lib|list».\n«Function.def|f» --> [1 «Function.lib|+» 2, missing].",
            ":- class «Class.decl|c»(«TypeParameter.decl|T») where [pred «Method.decl|m»(«TypeParameter|T»)].",
            ":- glob_var G has_type int init_value 0.\n$0?- $«Global.set|G» := $«Global|G», «Keyword|true».",
            "?- «Variable.set|Y» = «Variable|X», «Variable.set|X» = 1, «Variable|Y» = «Variable|X».",
            "«Predicate.def|p»(«Variable|X») :- «Predicate.lib|throw»(«Constructor.lib|yes»), , .",
        ],
        check,
    );
}
