//! Finding and loading files.

use std::path::{Path, PathBuf};

use hal_db::testing::TestDb;
use hal_db::{File, FileOrigin, LoadError};

use crate::support::{check_file, faults};

#[test]
fn an_import_is_beside_the_file_then_on_the_search_path_then_bundled() {
    let paths = ["src/list.hal", "first/list.hal", "second/list.hal"];
    let mut test = TestDb::new(&paths.map(|path| (path, "")));
    test.db.set_search_path(vec!["first".into(), "second".into()]);
    test.save("src/main.hal", Ok(":- import list.".into()));
    let found = |test: &TestDb| {
        let module = hal_db::imports(&test.db, test.file("src/main.hal")).modules[0].module;
        module.map(|module| File::of(module).origin(&test.db).clone())
    };
    for path in paths {
        assert_eq!(found(&test), Some(FileOrigin::Path(path.into())));
        test.save(path, Err(LoadError::Missing));
    }
    assert_eq!(found(&test), Some(FileOrigin::Library("list")));
}

#[test]
fn only_what_is_imported_is_read_and_only_once() {
    let test = TestDb::new(&[("main.hal", ":- import a."), ("a.hal", ""), ("other.hal", "")]);
    faults(&test, "main.hal");
    faults(&test, "a.hal");
    assert_eq!(test.loader.take_asked(), ["main.hal", "a.hal"].map(PathBuf::from));
    assert_eq!(test.take_runs(&["parsed"], &[]).len(), 3, "the two files and the prelude");
}

#[test]
fn an_import_that_comes_and_goes_is_noticed() {
    let mut test = TestDb::new(&[("main.hal", ":- import late. ?- hello. ?- unheard_of.")]);
    assert_eq!(faults(&test, "main.hal"), 1, "the import, which excuses both names");
    test.save("late.hal", Ok(String::new()));
    assert_eq!(faults(&test, "main.hal"), 2);
    test.save(
        "late.hal",
        Ok(":- export pred hello is det. :- export pred unheard_of is det.".into()),
    );
    assert_eq!(faults(&test, "main.hal"), 0);
    test.save("late.hal", Err(LoadError::Unreadable("permission denied".into())));
    assert_eq!(faults(&test, "main.hal"), 1);
}

#[test]
fn an_open_document_hides_the_saved_file_until_it_is_closed() {
    let mut test =
        TestDb::new(&[("main.hal", ":- import a. ?- p."), ("a.hal", ":- export pred p is det.")]);
    test.edit("a.hal", "export ", "");
    assert_eq!(faults(&test, "main.hal"), 1);
    test.db.reload(test.file("a.hal"));
    assert_eq!(faults(&test, "main.hal"), 0);
}

#[test]
fn a_file_with_no_path_imports_from_its_folder() {
    let mut test = TestDb::new(&[("here/a.hal", "")]);
    for (folder, expected) in [(Some(Path::new("here")), 0), (None, 1)] {
        let file = File::untitled(&test.db, "-", folder);
        test.db.set_text(file, ":- import a, list.".into());
        assert_eq!(check_file(&test.db, file), expected);
    }
}

#[test]
fn a_module_name_is_not_a_path() {
    let test = TestDb::new(&[("main.hal", ":- import 'sub/a'."), ("sub/a.hal", "")]);
    assert_eq!(faults(&test, "main.hal"), 1);
}
