//! Getting settings from the client, and putting them to work.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;
use tower_lsp_server::ls_types::{ConfigurationItem, MessageType};

use super::{Session, State};
use crate::files;
use crate::settings::Settings;

impl Session {
    pub(crate) fn configuration_changed(self: &Arc<Self>, settings: &Value) {
        let state = &mut *self.state();
        match settings.get("hal") {
            Some(section) if !section.is_null() => self.take_settings(state, section),
            _ => self.ask_for_settings(state),
        }
    }

    pub(super) fn ask_for_settings(self: &Arc<Self>, state: &mut State) {
        if !state.support.configuration {
            return;
        }
        state.settings_round += 1;
        let (session, round) = (self.clone(), state.settings_round);
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("hal".to_owned()) };
            let sections = session.client.configuration(vec![item]).await.unwrap_or_default();
            let state = &mut *session.state();
            if let Some(section) = sections.first().filter(|_| state.settings_round == round) {
                session.take_settings(state, section);
            }
        });
    }

    pub(super) fn take_settings(self: &Arc<Self>, state: &mut State, section: &Value) {
        if section.is_null() {
            return;
        }
        state.settings_round += 1;
        let settings = Settings::parse(section);
        if settings != *state.settings {
            state.settings = Arc::new(settings);
            self.apply_settings(state);
        }
    }

    /// Also after the roots change, since the search path is relative to them.
    pub(super) fn apply_settings(self: &Arc<Self>, state: &mut State) {
        let mut complaints = state.settings.complaints.clone();
        let mut search_path = Vec::new();
        for folder in &state.settings.search_path {
            let places = places_of(folder, &state.workspace.roots);
            if !places.iter().any(|place| place.is_dir()) {
                let folder = folder.display();
                complaints.push(format!("`hal.searchPath` has `{folder}`, which is not a folder."));
            }
            search_path.extend(places);
        }
        if !complaints.is_empty() && complaints != state.complaints {
            self.outbox.show(MessageType::WARNING, complaints.join("\n"));
        }
        state.complaints = complaints;
        state.host.set_alias_tracking(state.settings.alias_tracking);
        state.host.set_search_path(search_path.clone());
        Arc::make_mut(&mut state.workspace).search_path = search_path;
        self.changed_elsewhere(state);
    }
}

fn places_of(folder: &Path, roots: &[PathBuf]) -> Vec<PathBuf> {
    let in_home = folder.strip_prefix("~").ok().and_then(|rest| Some(env::home_dir()?.join(rest)));
    let places = match in_home {
        Some(place) => vec![place],
        None if folder.is_absolute() || roots.is_empty() => {
            std::path::absolute(folder).into_iter().collect()
        }
        None => roots.iter().map(|root| root.join(folder)).collect(),
    };
    places.iter().map(|place| files::normalize(place)).collect()
}
