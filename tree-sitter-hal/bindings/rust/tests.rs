//! Runs the corpus and compiles the queries, without the tree-sitter CLI.

use std::fs;
use std::path::Path;

use tree_sitter::{Parser, Query};

/// The name and text of each file in a folder of the grammar.
fn files_in(folder: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let read = |path: &Path| (path.display().to_string(), fs::read_to_string(path).unwrap());
    let files: Vec<_> = entries.map(|entry| read(&entry.unwrap().path())).collect();
    assert!(!files.is_empty());
    files
}

#[test]
fn corpus() {
    let mut parser = Parser::new();
    parser.set_language(&crate::LANGUAGE.into()).unwrap();
    for (file, text) in files_in("test/corpus") {
        let parts: Vec<&str> = text.split(&"=".repeat(80)).skip(1).collect();
        assert!(!parts.is_empty(), "{file} has no case");
        for case in parts.chunks(2) {
            let (source, expected) = case[1].split_once(&"-".repeat(80)).unwrap();
            let expected = expected.split_whitespace().collect::<Vec<_>>().join(" ");
            let tree = parser.parse(source, None).unwrap();
            assert!(!tree.root_node().has_error(), "{file}: {}", case[0].trim());
            assert_eq!(tree.root_node().to_sexp(), expected, "{file}: {}", case[0].trim());
        }
    }
}

#[test]
fn queries_compile() {
    for (file, text) in files_in("queries") {
        if let Err(error) = Query::new(&crate::LANGUAGE.into(), &text) {
            panic!("{file}: {error}");
        }
    }
}
