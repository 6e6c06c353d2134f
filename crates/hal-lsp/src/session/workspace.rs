//! The roots, and keeping up with the files on disk.

use std::path::PathBuf;
use std::sync::Arc;

use tokio::sync::watch;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    FileChangeType, FileEvent, InitializeParams, ProgressToken, WorkspaceFolder,
    WorkspaceFoldersChangeEvent,
};

use super::jobs::on_worker;
use super::{Session, State};
use crate::files::{self, Found, Walk};
use crate::uri;

#[derive(Clone, Default)]
pub(crate) struct Workspace {
    pub(crate) roots: Vec<PathBuf>,
    pub(crate) search_path: Vec<PathBuf>,
    /// The source files under the roots, as of the last walk.
    pub(crate) paths: Vec<PathBuf>,
}

#[expect(deprecated, reason = "older clients send nothing else")]
pub(super) fn initial_roots(params: &InitializeParams) -> Vec<PathBuf> {
    match &params.workspace_folders {
        Some(folders) if !folders.is_empty() => paths_of(folders),
        _ => params.root_uri.iter().filter_map(uri::to_path).collect(),
    }
}

fn paths_of(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| uri::to_path(&folder.uri)).collect()
}

impl Session {
    pub(crate) fn roots_changed(self: &Arc<Self>, event: &WorkspaceFoldersChangeEvent) {
        let state = &mut *self.state();
        let (removed, added) = (paths_of(&event.removed), paths_of(&event.added));
        let roots = &mut Arc::make_mut(&mut state.workspace).roots;
        roots.retain(|root| !removed.contains(root) && !added.contains(root));
        roots.extend(added);
        state.needs_walk = true;
        self.apply_settings(state);
        self.load_workspace(state);
    }

    pub(crate) fn files_changed(self: &Arc<Self>, events: &[FileEvent]) {
        let state = &mut *self.state();
        let mut touched = Vec::new();
        for event in events {
            let Some(path) = uri::to_path(&event.uri) else { continue };
            // A deleted file is found missing, so only a new one calls for a walk.
            state.needs_walk |= event.typ != FileChangeType::DELETED
                && (path.is_dir() || is_unlisted(state, &path));
            touched.extend(self.disk.known_under(&path));
        }
        self.reload_paths(state, touched);
    }

    /// Catches up with changes that no watcher told of: not every client has one, and none watches
    /// outside its roots.
    pub(super) fn look_for_changes(self: &Arc<Self>, state: &mut State) {
        if std::mem::replace(&mut state.is_look_due, true) {
            return;
        }
        let session = self.clone();
        tokio::spawn(async move { session.scan(|session| session.reload_changed()).await });
    }

    pub(super) async fn scan_for_search(self: &Arc<Self>) -> Result<()> {
        self.scan(|session| {
            session.walk_if_needed();
            session.reload_changed();
        })
        .await
    }

    /// Finds and reads the files in the background, between requests. Only searches wait for this.
    pub(super) fn load_workspace(self: &Arc<Self>, state: &State) {
        if state.workspace.roots.is_empty() {
            return;
        }
        let (percentage, percentages) = watch::channel(0);
        if state.support.progress {
            tokio::spawn(self.clone().show_progress(percentages));
        }
        let read_all = move |session: &Arc<Self>| {
            session.walk_if_needed();
            let workspace = session.state().workspace.clone();
            for (done, path) in workspace.paths.iter().enumerate() {
                session.foreground.wait_until_idle();
                // The state is not held during the read.
                let analysis = session.state().host.analysis();
                analysis.file(path);
                let now = (done * 100 / workspace.paths.len()) as u32;
                percentage.send_if_modified(|shown| std::mem::replace(shown, now) != now);
            }
        };
        let session = self.clone();
        tokio::spawn(async move { session.scan(read_all).await });
    }

    pub(super) fn reload_paths(
        self: &Arc<Self>,
        state: &mut State,
        paths: impl IntoIterator<Item = PathBuf>,
    ) {
        let mut has_changed = false;
        for path in paths {
            let file = state.host.known_file(&path).filter(|it| !state.documents.contains_key(it));
            has_changed |= file.is_some_and(|file| state.reload(file));
        }
        if has_changed {
            self.changed_elsewhere(state);
        }
    }

    /// Scans take turns without holding a worker while they wait.
    async fn scan(self: &Arc<Self>, work: impl FnOnce(&Arc<Self>) + Send + 'static) -> Result<()> {
        let (session, turn) = (self.clone(), self.scanning.clone().lock_owned().await);
        on_worker(move || {
            work(&session);
            drop(turn);
        })
        .await
    }

    fn reload_changed(self: &Arc<Self>) {
        self.state().is_look_due = false;
        let changed = self.disk.changed();
        self.reload_paths(&mut self.state(), changed);
    }

    fn walk_if_needed(&self) {
        let mut state = self.state();
        if !std::mem::take(&mut state.needs_walk) && state.support.watches_files {
            return;
        }
        let roots = state.workspace.roots.clone();
        drop(state);
        let mut walk = Walk::default();
        let found = roots.iter().flat_map(|root| walk.add(root));
        let source = |found: Found| match found {
            Found::File(path) => Some(path).filter(|path| files::is_source(path)),
            Found::UnreadableFolder(..) => None,
        };
        let mut paths: Vec<PathBuf> = found.filter_map(source).collect();
        paths.sort_unstable();
        Arc::make_mut(&mut self.state().workspace).paths = paths;
    }

    async fn show_progress(self: Arc<Self>, mut percentages: watch::Receiver<u32>) {
        let token = ProgressToken::String(format!("hal/load/{}", self.client.next_request_id()));
        if self.client.create_work_done_progress(token.clone()).await.is_err() {
            return;
        }
        let progress = self.client.progress(token, "Loading HAL files").with_percentage(0);
        let progress = progress.begin().await;
        while percentages.changed().await.is_ok() {
            let percentage = *percentages.borrow_and_update();
            progress.report(percentage).await;
        }
        progress.finish().await;
    }
}

fn is_unlisted(state: &State, path: &PathBuf) -> bool {
    files::is_source(path) && state.workspace.paths.binary_search(path).is_err()
}
