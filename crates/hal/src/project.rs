//! The files that a command was given, loaded and checked.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::{env, io};

use hal_ide::{
    Analysis, AnalysisHost, Code, Diagnostic, FileId, FileOrigin, LoadError, Loader, TextRange,
};
use hal_lsp::files::{self, Found, ReadError, Walk};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::report::{Finding, Report};
use crate::source::Source;
use crate::{Fatal, Status, progress};

const STANDARD_INPUT: &str = "<stdin>";

#[derive(clap::Args)]
pub(crate) struct ProjectOptions {
    /// Look for imported modules in this folder too
    #[arg(short = 'I', value_name = "DIR")]
    search_path: Vec<PathBuf>,
    /// Track aliases in clauses that fail without it
    #[arg(long)]
    alias_tracking: bool,
}

pub(crate) struct Project {
    host: AnalysisHost,
    inputs: Vec<Input>,
    working_folder: PathBuf,
    /// The paths that named nothing to check.
    failures: Vec<Fatal>,
}

struct Input {
    /// As the user wrote it.
    name: String,
    content: Content,
}

enum Content {
    /// Read when it is checked, so in parallel with the others.
    OnDisk(PathBuf),
    Given(FileId),
    /// A folder or a stream that could not be read.
    Unreadable(ReadError),
}

/// With the index of an input.
enum Task {
    Parse(usize),
    Check(usize),
}

struct FromDisk;

impl Loader for FromDisk {
    fn load(&self, path: &Path) -> Result<String, LoadError> {
        files::load(path)
    }
}

impl Project {
    /// For a command that takes one file.
    pub(crate) fn of_file(path: &Path, options: &ProjectOptions) -> Result<Self, Fatal> {
        if path != "-" && path.is_dir() {
            let path = path.display();
            return Err(Fatal(format!("`{path}` is a folder, and this command takes one file")));
        }
        Self::of_paths(&[path.to_owned()], options)
    }

    /// Fails if there is nothing at all to check.
    pub(crate) fn of_paths(paths: &[PathBuf], options: &ProjectOptions) -> Result<Self, Fatal> {
        let mut host = AnalysisHost::new(Arc::new(FromDisk));
        host.set_alias_tracking(options.alias_tracking);
        let folder = |path: &PathBuf| {
            let found = path.canonicalize().ok().filter(|found| found.is_dir());
            found.ok_or_else(|| Fatal(format!("`-I {}` does not name a folder", path.display())))
        };
        host.set_search_path(options.search_path.iter().map(folder).collect::<Result<_, _>>()?);
        let working_folder =
            env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
        let mut project = Self { host, inputs: Vec::new(), working_folder, failures: Vec::new() };
        let mut walk = Walk::default();
        for path in paths {
            project.add(path, &mut walk);
        }
        if project.inputs.is_empty()
            && let Some(last) = project.failures.pop()
        {
            project.failures.iter().for_each(Fatal::print);
            return Err(last);
        }
        Ok(project)
    }

    /// Checks every file, and runs `also` on each, in the files' order.
    pub(crate) fn check<T: Send>(
        &self,
        also: impl Fn(&Analysis, FileId) -> T + Sync,
    ) -> Result<(Report, Vec<T>), Fatal> {
        let pool = rayon::ThreadPoolBuilder::new().stack_size(hal_hir::ANALYSIS_STACK_BYTES);
        let pool = pool.num_threads(crate::threads::count_for(self.inputs.len()));
        let pool = pool.build().map_err(|error| Fatal(format!("cannot start threads: {error}")))?;
        let (analysis, inputs) = (self.host.analysis(), &self.inputs);
        // With one file there is little memory to save, and `also` may need what was found.
        let diagnostics =
            if inputs.len() > 1 { Analysis::diagnostics_once } else { Analysis::diagnostics };
        let mut checked: Vec<_> = progress::track(inputs.len(), 2 * inputs.len(), |done| {
            let run = |analysis: &mut Analysis, task: Task| {
                let checked = match task {
                    Task::Parse(index) => {
                        inputs[index].prepare(analysis, index == 0);
                        None
                    }
                    Task::Check(index) => {
                        let input = &inputs[index];
                        let check =
                            |file| (file, diagnostics(analysis, file), also(analysis, file));
                        let file = input.file(analysis).map_err(|it| unreadable(&input.name, it));
                        Some((index, file.map(check)))
                    }
                };
                done.fetch_add(1, Ordering::Relaxed);
                checked
            };
            // Parsing comes first, so that a thread seldom waits for another to parse an import.
            let tasks =
                (0..inputs.len()).map(Task::Parse).chain((0..inputs.len()).map(Task::Check));
            pool.install(move || {
                tasks.par_bridge().map_with(analysis, run).flatten_iter().collect()
            })
        });
        checked.sort_unstable_by_key(|(index, _)| *index);
        let checked: Vec<_> = checked.into_iter().map(|(_, each)| each).collect();
        let named = checked.iter().zip(inputs);
        let names =
            named.filter_map(|(it, input)| Some((it.as_ref().ok()?.0, &*input.name))).collect();
        let mut sources = Sources { project: self, names, made: FxHashMap::default() };
        let (mut findings, mut results) = (Vec::new(), Vec::new());
        for each in checked {
            match each {
                Ok((file, diagnostics, result)) => {
                    findings.extend(diagnostics.into_iter().map(|it| sources.finding(file, it)));
                    results.push(result);
                }
                Err(finding) => findings.push(*finding),
            }
        }
        Ok((Report { findings, file_count: inputs.len() }, results))
    }

    /// Reports the paths that named nothing.
    pub(crate) fn finish(self) -> Status {
        self.failures.iter().for_each(Fatal::print);
        // The process is about to end, and freeing the analysis would only delay that.
        std::mem::forget(self.host);
        if self.failures.is_empty() { Status::Passed } else { Status::CouldNotRun }
    }

    fn add(&mut self, path: &Path, walk: &mut Walk) {
        if path == "-" {
            if self.inputs.iter().all(|input| input.name != STANDARD_INPUT) {
                self.add_stream(STANDARD_INPUT.to_owned(), files::read_stream(io::stdin()));
            }
            return;
        }
        if path.symlink_metadata().is_err_and(|error| ReadError::Io(error).is_missing()) {
            return self.failures.push(Fatal(format!("cannot find `{}`", path.display())));
        }
        let found = walk.add(path);
        if found.is_empty() && Walk::default().add(path).is_empty() {
            self.failures.push(Fatal(format!("found no `.hal` file in `{}`", path.display())));
        }
        for each in found {
            let (name, content) = match each {
                // A pipe is read only if the user named it.
                Found::File(file) if file == path && file.exists() && !file.is_file() => {
                    let text = std::fs::File::open(path).map_err(ReadError::Io);
                    self.add_stream(shown(path), text.and_then(files::read_stream));
                    continue;
                }
                Found::File(file) => (shown(&file), on_disk(&file)),
                Found::UnreadableFolder(folder, cause) => {
                    (shown(&folder), Content::Unreadable(cause))
                }
            };
            self.inputs.push(Input { name, content });
        }
    }

    fn add_stream(&mut self, name: String, text: Result<String, ReadError>) {
        let content = text.map_or_else(Content::Unreadable, |text| {
            let file = self.host.untitled_file(&name, Some(&self.working_folder));
            self.host.set_text(file, text.into());
            Content::Given(file)
        });
        self.inputs.push(Input { name, content });
    }
}

impl Input {
    /// One input takes on the library too, which every thread would otherwise wait for at once.
    fn prepare(&self, analysis: &Analysis, with_library: bool) {
        let Ok(file) = self.file(analysis) else { return };
        analysis.prepare(file);
        if with_library {
            analysis.prepare_library(file);
        }
    }

    fn file(&self, analysis: &Analysis) -> Result<FileId, &ReadError> {
        match &self.content {
            Content::OnDisk(path) => Ok(analysis.file(path)),
            Content::Given(file) => Ok(*file),
            Content::Unreadable(cause) => Err(cause),
        }
    }
}

/// A module is known by its folder's real path, as it is when another module imports it.
fn on_disk(path: &Path) -> Content {
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    match folder.canonicalize() {
        Ok(folder) => Content::OnDisk(folder.join(path.file_name().unwrap_or_default())),
        Err(error) => Content::Unreadable(error.into()),
    }
}

fn shown(path: &Path) -> String {
    let short = path.strip_prefix(".").ok().filter(|short| *short != "");
    short.unwrap_or(path).display().to_string()
}

fn unreadable(name: &str, cause: &ReadError) -> Box<Finding> {
    let title = format!("Cannot read `{name}`: {cause}");
    let diagnostic = Diagnostic::new(Code::Unreadable, TextRange::default(), title);
    let source = Arc::new(Source::new(name.to_owned(), "".into()));
    Box::new(Finding { diagnostic, source, related_sources: Vec::new() })
}

/// The files that diagnostics point into, each indexed once.
struct Sources<'a> {
    project: &'a Project,
    names: FxHashMap<FileId, &'a str>,
    made: FxHashMap<FileId, Arc<Source>>,
}

impl Sources<'_> {
    fn finding(&mut self, file: FileId, diagnostic: Diagnostic) -> Finding {
        let related_sources = diagnostic.related.iter().map(|it| self.get(it.place.file)).collect();
        Finding { source: self.get(file), related_sources, diagnostic }
    }

    fn get(&mut self, file: FileId) -> Arc<Source> {
        let make = || {
            let analysis = self.project.host.analysis();
            let name = match (self.names.get(&file), analysis.origin(file)) {
                (Some(&name), _) => name.to_owned(),
                (_, FileOrigin::Path(path)) => {
                    shown(path.strip_prefix(&self.project.working_folder).unwrap_or(path))
                }
                (_, FileOrigin::Library(module)) => format!("<library>/{module}.hal"),
                (_, FileOrigin::Untitled { name, .. }) => name.clone(),
            };
            Arc::new(Source::new(name, analysis.text(file).clone()))
        };
        self.made.entry(file).or_insert_with(make).clone()
    }
}
