//! A protocol client that behaves like an editor, and fails if a request is answered twice.

use std::collections::{HashMap, HashSet, VecDeque};

use serde_json::{Value, json};

use super::Folder;
use super::connection::Connection;

/// The capabilities of a client that supports everything, VS Code for one.
pub fn capabilities() -> Value {
    let (dynamic, refresh) =
        (json!({"dynamicRegistration": true}), json!({"refreshSupport": true}));
    let kinds = json!({"valueSet": (1..=25).collect::<Vec<u32>>()});
    json!({
        "window": {"workDoneProgress": true},
        "workspace": {
            "configuration": true,
            "workspaceFolders": true,
            "workspaceEdit": {"documentChanges": true},
            "didChangeConfiguration": dynamic,
            "didChangeWatchedFiles": dynamic,
            "diagnostics": refresh,
            "inlayHint": refresh,
            "codeLens": refresh,
            "semanticTokens": refresh,
        },
        "textDocument": {
            "diagnostic": {},
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1, 2]}},
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "definition": {"linkSupport": true},
            "declaration": {"linkSupport": true},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}},
                "isPreferredSupport": true,
            },
            "rename": {"prepareSupport": true},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds},
            "completion": {
                "completionItemKind": kinds,
                "completionItem": {
                    "snippetSupport": true,
                    "documentationFormat": ["markdown"],
                },
            },
            "signatureHelp": {"signatureInformation": {
                "documentationFormat": ["markdown"],
                "parameterInformation": {"labelOffsetSupport": true},
            }},
        },
    })
}

#[derive(Default)]
pub struct Options {
    /// Nothing at all, unless given.
    pub capabilities: Option<Value>,
    pub roots: Vec<&'static str>,
    pub initialization_options: Value,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
}

pub struct Client<'a> {
    folder: &'a Folder,
    connection: Connection,
    /// The server's capabilities.
    pub offered: Value,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
    versions: HashMap<String, i32>,
    last_id: u64,
    unanswered: HashSet<u64>,
    answers: HashMap<u64, Value>,
    /// The server's notifications and requests that no test has taken yet.
    inbox: VecDeque<Value>,
}

impl<'a> Client<'a> {
    /// A client that supports everything, with `folder` as its workspace.
    pub fn rich(folder: &'a Folder) -> Self {
        let capabilities = Some(capabilities());
        Self::start(folder, Options { capabilities, roots: vec![""], ..Options::default() })
    }

    /// A client that claims no capability, with `folder` as its workspace.
    pub fn plain(folder: &'a Folder) -> Self {
        Self::start(folder, Options { roots: vec![""], ..Options::default() })
    }

    pub fn start(folder: &'a Folder, options: Options) -> Self {
        let mut client = Self::connect(folder);
        client.configuration = options.configuration;
        let roots = options.roots.iter().map(|root| json!({"uri": folder.uri(root), "name": root}));
        let params = json!({
            "capabilities": options.capabilities.unwrap_or(json!({})),
            "workspaceFolders": roots.collect::<Value>(),
            "initializationOptions": options.initialization_options,
        });
        client.offered = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    /// Starts the server, but not the session.
    pub fn connect(folder: &'a Folder) -> Self {
        Self {
            folder,
            connection: Connection::start(folder.command(&["lsp", "--stdio"])),
            offered: Value::Null,
            configuration: Value::Null,
            versions: HashMap::new(),
            last_id: 0,
            unanswered: HashSet::new(),
            answers: HashMap::new(),
            inbox: VecDeque::new(),
        }
    }

    /// A document is named by a file of the folder, or by a whole URI.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { self.folder.uri(name) }
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        self.connection.send(body);
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request without waiting for its answer.
    pub fn begin(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.unanswered.insert(self.last_id);
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    /// The result of request `id`, or its error.
    pub fn answer(&mut self, id: u64) -> Result<Value, Value> {
        while !self.answers.contains_key(&id) {
            assert!(self.receive(), "the server ended without answering request {id}");
        }
        let mut answer = self.answers.remove(&id).unwrap();
        answer.get_mut("result").map(Value::take).ok_or(answer["error"].take())
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.begin(method, params);
        self.answer(id)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap_or_else(|error| panic!("{method}: {error}"))
    }

    /// `params`, with the document added.
    pub fn about(&self, name: &str, mut params: Value) -> Value {
        params["textDocument"]["uri"] = self.uri(name).into();
        params
    }

    /// Requests `textDocument/{feature}`.
    pub fn ask(&mut self, feature: &str, name: &str, params: Value) -> Value {
        self.request(&format!("textDocument/{feature}"), self.about(name, params))
    }

    pub fn ask_at(&mut self, feature: &str, name: &str, position: Value) -> Value {
        self.ask(feature, name, json!({"position": position}))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.versions.insert(self.uri(name), 1);
        let document = json!({"textDocument": {"languageId": "hal", "version": 1, "text": text}});
        self.notify("textDocument/didOpen", self.about(name, document));
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        let version = self.versions.entry(self.uri(name)).or_default();
        *version += 1;
        let params = json!({"textDocument": {"version": version}, "contentChanges": changes});
        self.notify("textDocument/didChange", self.about(name, params));
    }

    pub fn edit(&mut self, name: &str, range: Value, text: &str) {
        self.change(name, json!([{"range": range, "text": text}]));
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", self.about(name, json!({})));
    }

    /// Tells of a file that was created (1), changed (2) or deleted (3).
    pub fn file_event(&mut self, name: &str, kind: u8) {
        let changes = json!({"changes": [{"uri": self.uri(name), "type": kind}]});
        self.notify("workspace/didChangeWatchedFiles", changes);
    }

    pub fn pull(&mut self, name: &str) -> Vec<Value> {
        self.ask("diagnostic", name, json!({}))["items"].as_array().unwrap().clone()
    }

    pub fn pulled_codes(&mut self, name: &str) -> Vec<String> {
        codes(&self.pull(name))
    }

    /// The codes of the next push for the document's present version.
    pub fn pushed_codes(&mut self, name: &str) -> Vec<String> {
        let (uri, method) = (self.uri(name), "textDocument/publishDiagnostics");
        let version = self.versions[&uri];
        let push = self.wait_for(method, |push| push["uri"] == uri && push["version"] == version);
        codes(push["diagnostics"].as_array().unwrap())
    }

    pub fn hints(&mut self, name: &str) -> Vec<Value> {
        let all =
            json!({"start": {"line": 0, "character": 0}, "end": {"line": 1 << 30, "character": 0}});
        self.ask("inlayHint", name, json!({"range": all})).as_array().unwrap().clone()
    }

    pub fn hint_labels(&mut self, name: &str) -> Vec<String> {
        let label = |hint: &Value| match &hint["label"] {
            Value::Array(parts) => {
                parts.iter().map(|part| part["value"].as_str().unwrap()).collect()
            }
            label => label.as_str().unwrap().to_owned(),
        };
        self.hints(name).iter().map(label).collect()
    }

    /// Takes the parameters of the server's first such notification or request.
    pub fn wait_for(&mut self, method: &str, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let fits = |message: &Value| message["method"] == method && wanted(&message["params"]);
            if let Some(index) = self.inbox.iter().position(fits) {
                return self.inbox.remove(index).unwrap()["params"].take();
            }
            assert!(self.receive(), "the server ended without sending {method}");
        }
    }

    /// Ends the session as the protocol says, and gives the server's messages that were not taken.
    pub fn finish(self) -> Vec<Value> {
        let (messages, stderr) = self.finish_with_stderr();
        assert_eq!(stderr, "", "the server wrote to standard error");
        messages
    }

    pub fn finish_with_stderr(mut self) -> (Vec<Value>, String) {
        assert_eq!(self.request("shutdown", Value::Null), Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.status(), 0);
        (self.inbox.into(), self.connection.take_stderr())
    }

    #[cfg(target_os = "linux")]
    pub fn process_id(&self) -> u32 {
        self.connection.server.id()
    }

    pub fn hang_up(&mut self) {
        self.connection.close_input();
    }

    /// Waits for the server to end, with its input left as it is.
    pub fn status(&mut self) -> i32 {
        while let Some(message) = self.connection.receive() {
            self.keep(message);
        }
        assert_eq!(self.unanswered, HashSet::new(), "requests were left unanswered");
        self.connection.status()
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.connection.send(message.to_string().as_bytes());
    }

    fn receive(&mut self) -> bool {
        let Some(message) = self.connection.receive() else { return false };
        if let (Some(id), Some(method)) = (message.get("id"), message.get("method")) {
            let result = (method == "workspace/configuration").then_some([&self.configuration]);
            self.send(json!({"id": id, "result": result}));
        }
        self.keep(message);
        true
    }

    fn keep(&mut self, message: Value) {
        match message["id"].as_u64().filter(|_| message.get("method").is_none()) {
            Some(id) => {
                assert!(self.unanswered.remove(&id), "a second or unasked answer: {message}");
                self.answers.insert(id, message);
            }
            None => self.inbox.push_back(message),
        }
    }
}

fn codes(diagnostics: &[Value]) -> Vec<String> {
    diagnostics.iter().map(|each| each["code"].as_str().unwrap().to_owned()).collect()
}

/// The position, in UTF-16, at which `needle` first starts.
pub fn at(text: &str, needle: &str) -> Value {
    range_of(text, needle)["start"].take()
}

/// The range, in UTF-16, of the first `needle`.
pub fn range_of(text: &str, needle: &str) -> Value {
    let start = text.find(needle).unwrap_or_else(|| panic!("no {needle:?} in the text"));
    json!({"start": position_of(text, start), "end": position_of(text, start + needle.len())})
}

/// The position, in UTF-16, of a byte offset.
pub fn position_of(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({"line": before.matches('\n').count(), "character": column})
}

/// What a UTF-16 range covers in a text whose lines end in a line feed.
pub fn text_at(text: &str, range: &Value) -> String {
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.flat_map(str::encode_utf16).count() + position["character"].as_u64().unwrap() as usize
    };
    let units: Vec<u16> = text.encode_utf16().collect();
    String::from_utf16(&units[offset(&range["start"])..offset(&range["end"])]).unwrap()
}
