//! The state of one connection, and everything that changes it.

mod checker;
mod configuration;
mod documents;
mod foreground;
mod jobs;
mod refresh;
#[cfg(test)]
mod tests;
mod workspace;

use std::sync::{Arc, Mutex, MutexGuard};

use hal_ide::{AnalysisHost, Document, FileId};
use rustc_hash::FxHashMap;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{InitializeParams, ServerCapabilities};

pub(crate) use self::documents::{OpenDocument, OpenDocuments};
pub(crate) use self::jobs::Plan;
pub(crate) use self::workspace::Workspace;
use crate::disk::Disk;
use crate::library::Library;
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::support::Support;
use crate::transport::Outbox;
use crate::{capabilities, lock};

pub(crate) struct Session {
    client: Client,
    outbox: Outbox,
    disk: Arc<Disk>,
    library: Arc<Library>,
    state: Mutex<State>,
    refreshes: refresh::Refreshes,
    foreground: foreground::Foreground,
    /// Held while the disk is compared with what was read from it.
    scanning: Arc<tokio::sync::Mutex<()>>,
}

struct State {
    host: AnalysisHost,
    support: Arc<Support>,
    settings: Arc<Settings>,
    /// Counts deliveries of settings, so that a late answer does not undo a newer one.
    settings_round: u64,
    /// What the user was last told about the settings.
    complaints: Vec<String>,
    documents: Arc<OpenDocuments>,
    /// The trees of open documents. A closed file keeps none.
    parsers: FxHashMap<FileId, Document>,
    /// Counts openings and edits of all documents.
    revision: u64,
    workspace: Arc<Workspace>,
    /// Files may have come or gone under the roots.
    needs_walk: bool,
    /// A comparison with the disk is waiting its turn.
    is_look_due: bool,
    checker: checker::Status,
}

impl Session {
    pub(crate) fn new(client: Client, outbox: Outbox) -> Self {
        let disk = Arc::new(Disk::default());
        let host = AnalysisHost::new(disk.clone());
        let library = Arc::new(Library::new(&host.analysis(), outbox.clone()));
        let state = Mutex::new(State {
            host,
            support: Arc::default(),
            settings: Arc::default(),
            settings_round: 0,
            complaints: Vec::new(),
            documents: Arc::default(),
            parsers: FxHashMap::default(),
            revision: 0,
            workspace: Arc::default(),
            needs_walk: true,
            is_look_due: false,
            checker: checker::Status::Idle,
        });
        let (refreshes, foreground, scanning) = Default::default();
        Self { client, outbox, disk, library, state, refreshes, foreground, scanning }
    }

    pub(crate) fn initialize(self: &Arc<Self>, params: InitializeParams) -> ServerCapabilities {
        let state = &mut *self.state();
        state.support = Arc::new(Support::of(&params.capabilities));
        Arc::make_mut(&mut state.workspace).roots = workspace::initial_roots(&params);
        let options = params.initialization_options.unwrap_or_default();
        self.take_settings(state, options.get("hal").unwrap_or(&options));
        capabilities::offered(&state.support)
    }

    pub(crate) fn initialized(self: &Arc<Self>) {
        let state = &mut *self.state();
        let registrations = capabilities::registrations(&state.support);
        if !registrations.is_empty() {
            let session = self.clone();
            tokio::spawn(async move {
                if session.client.register_capability(registrations).await.is_err() {
                    Arc::make_mut(&mut session.state().support).watches_files = false;
                }
            });
        }
        self.ask_for_settings(state);
        self.load_workspace(state);
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    fn snapshot(&self) -> Snapshot {
        let state = self.state();
        Snapshot {
            analysis: state.host.analysis(),
            support: state.support.clone(),
            settings: state.settings.clone(),
            documents: state.documents.clone(),
            workspace: state.workspace.clone(),
            library: self.library.clone(),
            subjects: Default::default(),
        }
    }

    /// Something changed that the client cannot know to bear on its open documents.
    fn changed_elsewhere(self: &Arc<Self>, state: &mut State) {
        if !state.documents.is_empty() {
            self.refresh_views(&state.support);
            self.check_documents(state);
        }
    }
}
