use std::path::{Path, PathBuf};
use std::sync::Arc;

use hal_ide::{AnalysisHost, Code, LoadError, Loader};

use super::{Language, Module, generate};

struct InMemory(Vec<(PathBuf, String)>);

impl Loader for InMemory {
    fn load(&self, path: &Path) -> Result<String, LoadError> {
        let found = self.0.iter().find(|(each, _)| each == path);
        found.map(|(_, text)| text.clone()).ok_or(LoadError::Missing)
    }
}

/// The line and the code of each diagnostic, once `change` has been made to each module's text.
fn check(modules: &[Module], change: impl Fn(&Module) -> String) -> Vec<(usize, Code)> {
    let path = |module: &Module| Path::new("/generated").join(&module.hal.file_name);
    let files = modules.iter().map(|module| (path(module), change(module))).collect();
    let analysis = AnalysisHost::new(Arc::new(InMemory(files))).analysis();
    let paths: Vec<PathBuf> = modules.iter().map(path).collect();
    let work = move || {
        let mut found = Vec::new();
        for file in paths.iter().map(|path| analysis.file(path)) {
            for diagnostic in analysis.diagnostics(file) {
                let before = &analysis.text(file)[..diagnostic.range.start().into()];
                found.push((before.matches('\n').count(), diagnostic.code));
            }
        }
        found
    };
    let thread = std::thread::Builder::new().stack_size(hal_hir::ANALYSIS_STACK_BYTES);
    thread.spawn(work).unwrap().join().unwrap()
}

#[test]
fn the_generated_hal_checks_cleanly() {
    assert_eq!(check(&generate(7, 4, 600), |module| module.hal.text.clone()), []);
}

#[test]
fn a_variable_in_place_of_a_site_is_a_mode_error_on_its_line() {
    let modules = generate(7, 1, 300);
    let site = modules[0].hal.sites[5];
    let found = check(&modules, |module| {
        let mut lines: Vec<String> = module.hal.text.lines().map(str::to_owned).collect();
        lines[site.line].replace_range(site.column..site.column + site.length, "Unset");
        lines.join("\n")
    });
    assert_eq!(found, [(site.line, Code::Unschedulable)]);
}

#[test]
fn both_languages_have_exactly_the_lines_asked_for() {
    for module in generate(7, 8, 1000) {
        let lines =
            [Language::Hal, Language::Python].map(|it| module.source(it).text.lines().count());
        assert_eq!(lines, [1000, 1000]);
    }
}

#[test]
fn a_group_is_the_start_of_a_larger_workspace() {
    let texts = |count: usize| -> Vec<String> {
        let modules = generate(7, count, 100).into_iter().take(super::GROUP);
        modules.map(|module| module.hal.text).collect()
    };
    assert_eq!(texts(super::GROUP), texts(2 * super::GROUP));
}
