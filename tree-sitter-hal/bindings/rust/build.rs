//! Compiles the generated parser.

fn main() {
    println!("cargo::rerun-if-changed=src/parser.c");
    let mut build = cc::Build::new();
    if build.get_compiler().is_like_gnu() {
        // The lexer searches a constant table at each token. Unrolled, that becomes one jump.
        build.flag_if_supported("--param=max-completely-peel-times=64");
        build.flag_if_supported("--param=max-completely-peeled-insns=2000");
        build.flag_if_supported("--param=max-peel-branches=200");
    }
    build.std("c11").include("src").file("src/parser.c").compile("tree-sitter-hal");
}
