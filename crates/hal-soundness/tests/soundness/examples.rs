use std::fs;
use std::path::{Path, PathBuf};

use hal_db::File;
use hal_soundness::machine::Stop;
use hal_soundness::on_large_stack;
use hal_soundness::workspace::{Workspace, objection};

use crate::run_queries;

fn programs_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).expect("it exists").map(|it| it.expect("it is listed").path());
    let programs =
        paths.flat_map(|path| if path.is_dir() { programs_in(&path) } else { vec![path] });
    programs.filter(|path| path.extension().is_some_and(|it| it == "hal")).collect()
}

/// Each query states its own answer, so it must have a solution.
#[test]
fn every_query_holds() {
    on_large_stack(|| {
        let mut workspace = Workspace::default();
        let paths = programs_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples"));
        let files = paths.iter().map(|path| {
            let (file, text) = (File::at(&workspace.db, path), fs::read_to_string(path).unwrap());
            workspace.db.set_text(file, text.into());
            file
        });
        let files: Vec<File> = files.collect();
        let mut solved = 0;
        for (path, &file) in paths.iter().zip(&files) {
            let db = &workspace.db;
            assert_eq!(objection(db, file), None, "{path:?}");
            let imports = &hal_db::imports(db, file).modules;
            let needs_solver = imports.iter().any(|it| it.name == "fd" || it.name == "simplex");
            let imported = imports.iter().filter_map(|it| it.module).map(File::of);
            let visible: Vec<File> = imported.chain([file]).collect();
            for (index, outcome) in (1..).zip(run_queries(&workspace, file, &visible)) {
                if needs_solver && matches!(outcome.stop, Some(Stop::External(_))) {
                    continue;
                }
                assert_eq!(outcome.stop, None, "query {index} of {path:?}");
                assert!(!outcome.answers.is_empty(), "query {index} of {path:?} fails");
                solved += 1;
            }
        }
        assert!(solved >= 60, "only {solved} queries ran");
    });
}
