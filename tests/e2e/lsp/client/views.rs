//! What the editor shows of a document.

use std::time::Instant;

use serde_json::Value;

use super::{Editor, File, PATIENCE};

impl Editor {
    /// The status of `file` at its current version, once it is `wanted`.
    #[track_caller]
    pub(crate) fn status_where(&mut self, file: &File, wanted: impl Fn(&Value) -> bool) -> Value {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let status = self.last("ltlf/status", file);
            if status["version"] == file.version && wanted(status) {
                return status.clone();
            }
            self.receive(deadline);
        }
    }

    /// The status of `file` once a worker has reported progress on it.
    #[track_caller]
    pub(crate) fn under_way(&mut self, file: &File) -> Value {
        self.status_where(file, |s| {
            s["state"] == "solving" && s["seconds"].is_number()
        })
    }

    /// The status of `file` once it is no longer being solved.
    #[track_caller]
    pub(crate) fn verdict(&mut self, file: &File) -> Value {
        self.status_where(file, |status| status["state"] != "solving")
    }

    /// The status of `file` once the verdict has its explanation.
    #[track_caller]
    pub(crate) fn explained(&mut self, file: &File) -> Value {
        self.status_where(file, |s| {
            s["state"] != "solving" && s["explaining"] == false
        })
    }

    /// The diagnostics of `file` that have arrived last.
    pub(crate) fn diagnostics(&self, file: &File) -> Vec<Value> {
        let published = &self.last("textDocument/publishDiagnostics", file)["diagnostics"];
        published.as_array().cloned().unwrap_or_default()
    }

    /// Those of the [`diagnostics`](Self::diagnostics) that have `code`.
    pub(crate) fn coded(&self, file: &File, code: &str) -> Vec<Value> {
        let all = self.diagnostics(file).into_iter();
        all.filter(|diagnostic| diagnostic["code"] == code)
            .collect()
    }

    /// The commands of the code lenses of `file`; the verdict comes first.
    pub(crate) fn lenses(&mut self, file: &File) -> Vec<Value> {
        let lenses = self.request("textDocument/codeLens", file.whole());
        let lenses = lenses.as_array().unwrap().iter();
        lenses.map(|lens| lens["command"].clone()).collect()
    }

    /// The text of the hover at the start of `needle`; empty if there is none.
    #[track_caller]
    pub(crate) fn hover(&mut self, file: &File, needle: &str) -> String {
        let hover = self.request("textDocument/hover", file.at(needle));
        let text = hover["contents"]["value"].as_str();
        text.unwrap_or_default().to_owned()
    }

    /// The code action anywhere in `file` whose title has `words`.
    #[track_caller]
    pub(crate) fn action(&mut self, file: &File, words: &str) -> Value {
        let actions = self.request("textDocument/codeAction", file.whole());
        let fits = |action: &&Value| action["title"].as_str().unwrap().contains(words);
        let found = actions.as_array().unwrap().iter().find(fits).cloned();
        found.unwrap_or_else(|| panic!("no `{words}` in {actions:#}"))
    }

    /// Applies the [`action`](Self::action) whose title has `words`.
    #[track_caller]
    pub(crate) fn fix(&mut self, file: &mut File, words: &str) {
        let action = self.action(file, words);
        self.apply(file, &action["edit"]["documentChanges"][0]["edits"]);
    }

    fn last(&self, method: &str, file: &File) -> &Value {
        let key = (method.to_owned(), file.uri.clone());
        self.latest.get(&key).unwrap_or(&Value::Null)
    }
}
