//! An editor with one file open. Each action checks the server's answer, and gives the
//! milliseconds that it took.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::client::Client;
use crate::samples::milliseconds_since;
use crate::tools::Tools;
use crate::workload::{Language, Site, Source};
use crate::workspace::Workspace;

const SCREEN_LINES: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    Pulled,
    Pushed,
}

pub struct Editor {
    pub client: Client,
    /// From starting the process to the diagnostics of the opened file.
    pub first_diagnostics: f64,
    language: Language,
    delivery: Delivery,
    uri: String,
    lines: Vec<String>,
    sites: Vec<Site>,
    /// The index of the site that was edited last.
    current: usize,
    version: u32,
    rng: Rng,
}

impl Editor {
    pub fn open(
        tools: &Tools,
        language: Language,
        workspace: &Workspace,
        delivery: Delivery,
    ) -> Result<Self> {
        let (folder, source) = (workspace.folder(language), workspace.edited(language));
        let (root, uri) = (uri_of(&folder), uri_of(&folder.join(&source.file_name)));
        let lines = source.text.lines().map(str::to_owned).collect();
        let start = Instant::now();
        let mut client = Client::spawn(tools.server(language, &folder))?;
        let folders = json!([{ "uri": root, "name": "workspace" }]);
        let capabilities = capabilities(delivery);
        let params = json!({ "workspaceFolders": folders, "capabilities": capabilities });
        client.request("initialize", params)?;
        client.notify("initialized", json!({}))?;
        open(&mut client, &uri, language, source)?;
        let mut editor = Self {
            client,
            first_diagnostics: 0.0,
            language,
            delivery,
            uri,
            lines,
            sites: source.sites.clone(),
            current: 0,
            version: 0,
            rng: Rng::with_seed(0),
        };
        let problems = editor.problems()?;
        editor.first_diagnostics = milliseconds_since(start);
        ensure!(problems.is_empty(), "{} is not clean: {problems:?}", editor.uri);
        Ok(editor)
    }

    /// Another seed edits other places.
    pub fn seeded(self, seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), ..self }
    }

    /// By turns, puts a variable that has no value in place of a number in some body, and a number
    /// back. No text comes twice.
    pub fn edit(&mut self) -> Result<f64> {
        self.version += 1;
        let is_fault = self.version % 2 == 1;
        if is_fault {
            self.current = self.rng.usize(..self.sites.len());
        }
        let text = match (is_fault, self.language) {
            (true, Language::Hal) => format!("Unset{}", self.version),
            (true, Language::Python) => format!("unset{}", self.version),
            (false, _) => self.version.to_string(),
        };
        let Site { line, column, length } = self.sites[self.current];
        self.sites[self.current].length = text.len();
        self.lines[line].replace_range(column..column + length, &text);
        let range =
            json!({ "start": position(line, column), "end": position(line, column + length) });
        let params = json!({
            "textDocument": { "uri": self.uri, "version": self.version },
            "contentChanges": [{ "range": range, "text": text }],
        });
        let start = Instant::now();
        self.client.notify("textDocument/didChange", params)?;
        let problems = self.problems()?;
        let time = milliseconds_since(start);
        let names_it = |it: &Value| it["message"].as_str().is_some_and(|said| said.contains(&text));
        let is_right = match is_fault {
            true => problems.iter().any(|it| it["severity"] == 1) && problems.iter().any(names_it),
            false => problems.is_empty(),
        };
        ensure!(is_right, "{text} on line {} of {} gave {problems:?}", line + 1, self.uri);
        Ok(time)
    }

    /// On the variable nearest before the last edit.
    pub fn hover(&mut self) -> Result<f64> {
        let (line, column) = self.nearest_variable()?;
        let params = json!({ "position": position(line, column) });
        let (answer, time) = self.ask("textDocument/hover", params)?;
        ensure!(!answer["contents"].is_null(), "no hover on line {} of {}", line + 1, self.uri);
        Ok(time)
    }

    /// For a screen around the last edit. Also gives how many there were.
    pub fn hints(&mut self) -> Result<(f64, usize)> {
        let top = self.sites[self.current].line.saturating_sub(SCREEN_LINES / 2);
        let bottom = self.lines.len().min(top + SCREEN_LINES);
        let range = json!({ "start": position(top, 0), "end": position(bottom, 0) });
        let (answer, time) = self.ask("textDocument/inlayHint", json!({ "range": range }))?;
        Ok((time, answer.as_array().map_or(0, Vec::len)))
    }

    /// After the second letter of the nearest call.
    pub fn completion(&mut self) -> Result<f64> {
        let (line, column) = self.nearest_call()?;
        let params = json!({ "position": position(line, column + 2) });
        let (answer, time) = self.ask("textDocument/completion", params)?;
        let items = answer.get("items").unwrap_or(&answer).as_array();
        let is_offered = items.is_some_and(|items| !items.is_empty());
        ensure!(is_offered, "no completion on line {} of {}", line + 1, self.uri);
        Ok(time)
    }

    /// Makes the server read every file.
    pub fn search_workspace(&mut self, name: &str) -> Result<f64> {
        let start = Instant::now();
        let found = self.client.request("workspace/symbol", json!({ "query": name }))?;
        let time = milliseconds_since(start);
        let is_found = found.as_array().is_some_and(|all| {
            all.iter().any(|it| it["name"].as_str().is_some_and(|each| each.starts_with(name)))
        });
        ensure!(is_found, "the symbol {name} was not found");
        Ok(time)
    }

    /// Finds the uses of what is called as `name`, from the first file that calls it. Each such
    /// file must be in the answer.
    pub fn find_uses(&mut self, workspace: &Workspace, name: &str) -> Result<f64> {
        let call = format!("{name}(");
        let callers = || workspace.sources(self.language).filter(|it| it.text.contains(&call));
        let source = callers().next().with_context(|| format!("nothing calls {name}"))?;
        let place = |(line, text): (usize, &str)| Some(position(line, text.find(&call)?));
        let place = source.text.lines().enumerate().find_map(place);
        let uri = uri_of(&workspace.folder(self.language).join(&source.file_name));
        let files: Vec<String> = callers().map(|it| format!("/{}", it.file_name)).collect();
        if uri != self.uri {
            open(&mut self.client, &uri, self.language, source)?;
        }
        let context = json!({ "includeDeclaration": false });
        let params =
            json!({ "textDocument": { "uri": uri }, "position": place, "context": context });
        let start = Instant::now();
        let found = self.client.request("textDocument/references", params)?;
        let time = milliseconds_since(start);
        let uris = || found.as_array().into_iter().flatten().filter_map(|it| it["uri"].as_str());
        let missing = files.iter().find(|file| !uris().any(|uri| uri.ends_with(*file)));
        ensure!(missing.is_none(), "the use of {name} in {missing:?} was not found");
        Ok(time)
    }

    fn ask(&mut self, method: &str, mut params: Value) -> Result<(Value, f64)> {
        params["textDocument"] = json!({ "uri": self.uri });
        let start = Instant::now();
        let answer = self.client.request(method, params)?;
        Ok((answer, milliseconds_since(start)))
    }

    /// The errors and warnings of the newest text.
    fn problems(&mut self) -> Result<Vec<Value>> {
        let found = match self.delivery {
            Delivery::Pulled => self.ask("textDocument/diagnostic", json!({}))?.0["items"].take(),
            Delivery::Pushed => {
                let is_newest = |message: &Value| {
                    message["method"] == "textDocument/publishDiagnostics"
                        && message["params"]["version"] == self.version
                };
                self.client.wait_for(is_newest)?["params"]["diagnostics"].take()
            }
        };
        let Value::Array(mut found) = found else { anyhow::bail!("no diagnostics: {found}") };
        found.retain(|each| each["severity"] == 1 || each["severity"] == 2);
        Ok(found)
    }

    fn nearest_variable(&self) -> Result<(usize, usize)> {
        self.nearest_word(|word, next| {
            let is_variable = match self.language {
                Language::Hal => word.starts_with(char::is_uppercase),
                Language::Python => {
                    word.starts_with(char::is_lowercase) && matches!(next, Some(',' | ')'))
                }
            };
            is_variable && word.len() > 2
        })
    }

    fn nearest_call(&self) -> Result<(usize, usize)> {
        let is_callee = |word: &str| ["_step", "_test", "_fun"].iter().any(|it| word.ends_with(it));
        self.nearest_word(|word, next| is_callee(word) && next == Some('('))
    }

    /// Searches the bodies backward from the last edit, and round from the end of the file, for a
    /// word that fits, given the character after it.
    fn nearest_word(&self, fits: impl Fn(&str, Option<char>) -> bool) -> Result<(usize, usize)> {
        let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let site = self.sites[self.current];
        let lines = (site.line + 1..self.lines.len()).chain(0..=site.line).rev();
        let found = lines.filter(|line| self.lines[*line].starts_with(' ')).find_map(|line| {
            let text = &self.lines[line];
            let mut end = if line == site.line { site.column } else { text.len() };
            while let Some(last) = text[..end].rfind(is_in_word) {
                end = text[..last].rfind(|letter| !is_in_word(letter)).map_or(0, |gap| gap + 1);
                if fits(&text[end..=last], text[last + 1..].chars().next()) {
                    return Some((line, end));
                }
            }
            None
        });
        found.context("nothing to ask about")
    }
}

fn open(client: &mut Client, uri: &str, language: Language, source: &Source) -> Result<()> {
    let document =
        json!({ "uri": uri, "languageId": language.name(), "version": 0, "text": source.text });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }))
}

fn capabilities(delivery: Delivery) -> Value {
    let mut capabilities = json!({
        "workspace": { "diagnostics": { "refreshSupport": true } },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true, "versionSupport": true },
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": { "snippetSupport": true } },
            "inlayHint": {},
        },
    });
    if delivery == Delivery::Pulled {
        capabilities["textDocument"]["diagnostic"] = json!({});
    }
    capabilities
}

fn position(line: usize, column: usize) -> Value {
    json!({ "line": line, "character": column })
}

fn uri_of(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.');
    format!("file://{}", utf8_percent_encode(&path.to_string_lossy(), ESCAPED))
}
