//! The settings under `hal`.

use std::path::PathBuf;

use hal_ide::{HintConfig, HintKind};
use serde_json::{Map, Value};

const HINT_SWITCHES: [(&str, HintKind); 7] = [
    ("modeErrors", HintKind::ModeError),
    ("inits", HintKind::Init),
    ("impliedModes", HintKind::ImpliedMode),
    ("chosenModes", HintKind::ChosenMode),
    ("goalOrder", HintKind::GoalOrder),
    ("coercions", HintKind::Coercion),
    ("inferredTypes", HintKind::InferredType),
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) search_path: Vec<PathBuf>,
    pub(crate) alias_tracking: bool,
    pub(crate) hints: HintConfig,
    /// A sentence for each value that was not taken.
    pub(crate) complaints: Vec<String>,
}

impl Settings {
    /// Reads the content of the section `hal`.
    pub(crate) fn parse(section: &Value) -> Self {
        let mut settings = Self::default();
        for (key, value) in settings.table("hal", section) {
            match key.as_str() {
                "searchPath" => settings.read_search_path(value),
                "aliasTracking" => {
                    settings.alias_tracking = settings.switch("hal.aliasTracking", value, false);
                }
                "inlayHints" => settings.read_hints(value),
                // An editor's plugin keeps its own settings here too.
                _ => {}
            }
        }
        settings
    }

    fn read_search_path(&mut self, value: &Value) {
        let Some(folders) = value.as_array() else {
            if value.as_object().is_none_or(|table| !table.is_empty()) {
                self.complain("hal.searchPath", "a list of folders", value);
            }
            return;
        };
        for folder in folders {
            match folder.as_str() {
                Some(folder) => self.search_path.push(folder.into()),
                None => self.complain("hal.searchPath", "a folder's name in each place", folder),
            }
        }
    }

    fn read_hints(&mut self, value: &Value) {
        for (key, value) in self.table("hal.inlayHints", value) {
            let name = format!("hal.inlayHints.{key}");
            if key == "onlyMode" {
                self.read_only_modes(&name, value);
            } else if let Some(&(_, kind)) = HINT_SWITCHES.iter().find(|(known, _)| known == key) {
                if !self.switch(&name, value, true) {
                    self.hints.hidden.push(kind);
                }
            } else {
                let known = HINT_SWITCHES.map(|(known, _)| known).join(", ");
                self.complaints.push(format!("`{name}` is none of {known} and onlyMode."));
            }
        }
    }

    fn read_only_modes(&mut self, name: &str, value: &Value) {
        for (predicate, mode) in self.table(name, value) {
            let arity = predicate.rsplit_once('/').map(|(_, arity)| arity.parse::<u32>());
            match (arity, mode.as_u64().map(u32::try_from)) {
                (Some(Ok(_)), Some(Ok(mode @ 1..))) => {
                    self.hints.only_modes.push((predicate.clone(), mode));
                }
                (Some(Ok(_)), _) => {
                    self.complain(&format!("{name}.{predicate}"), "a mode number from 1", mode);
                }
                _ => self.complain(name, "keys like \"append/3\"", &predicate.as_str().into()),
            }
        }
    }

    fn switch(&mut self, name: &str, value: &Value, default: bool) -> bool {
        value.as_bool().unwrap_or_else(|| {
            self.complain(name, "true or false", value);
            default
        })
    }

    /// The entries of an object that are set. Lua has one empty table for lists and objects.
    fn table<'a>(
        &mut self,
        name: &str,
        value: &'a Value,
    ) -> impl Iterator<Item = (&'a String, &'a Value)> + use<'a> {
        if !value.is_object() && !value.as_array().is_some_and(Vec::is_empty) {
            self.complain(name, "an object", value);
        }
        value.as_object().into_iter().flat_map(Map::iter).filter(|(_, value)| !value.is_null())
    }

    fn complain(&mut self, name: &str, expected: &str, found: &Value) {
        self.complaints.push(format!("`{name}` needs {expected}, but has {found}."));
    }
}
