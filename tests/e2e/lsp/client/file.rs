//! The editor's copy of a document, and the edits that keep the server's copy in step.

use std::ops::Range;
use std::path::Path;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::Editor;

pub(crate) struct File {
    pub(crate) uri: String,
    pub(crate) text: String,
    pub(crate) version: i64,
}

impl File {
    /// The position of a byte, with UTF-16 columns.
    pub(crate) fn position(&self, offset: usize) -> Value {
        let before = self.text[..offset].replace("\r\n", "\n");
        let lines: Vec<&str> = before.split(['\r', '\n']).collect();
        let column = lines[lines.len() - 1].encode_utf16().count();
        json!({"line": lines.len() - 1, "character": column})
    }

    /// The bytes of the first occurrence of `needle`.
    #[track_caller]
    pub(crate) fn find(&self, needle: &str) -> Range<usize> {
        let start = self.text.find(needle).expect(needle);
        start..start + needle.len()
    }

    /// The bytes of an LSP `range`.
    pub(crate) fn span(&self, range: &Value) -> Range<usize> {
        let offset = |position: &Value| {
            let offsets = self.text.char_indices().map(|(offset, _)| offset);
            let mut offsets = offsets.filter(|&offset| self.position(offset) == *position);
            offsets.next().unwrap_or(self.text.len())
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// The text in an LSP `range`.
    pub(crate) fn slice(&self, range: &Value) -> &str {
        &self.text[self.span(range)]
    }

    /// The parameters of a request about the whole document.
    pub(crate) fn whole(&self) -> Value {
        let end = self.position(self.text.len());
        let range = json!({"start": self.position(0), "end": end});
        json!({"textDocument": {"uri": self.uri}, "range": range, "context": {"diagnostics": []}})
    }

    /// The parameters of a request at the start of `needle`.
    #[track_caller]
    pub(crate) fn at(&self, needle: &str) -> Value {
        let position = self.position(self.find(needle).start);
        json!({"textDocument": {"uri": self.uri}, "position": position})
    }
}

impl Editor {
    /// Opens a document called `name`, which is not on disk.
    pub(crate) fn open(&mut self, name: &str, text: &str) -> File {
        let language = name.rsplit('.').next().unwrap();
        self.open_uri(&format!("file:///specifications/{name}"), language, text)
    }

    /// Opens the file at `path`.
    pub(crate) fn open_path(&mut self, path: &Path) -> File {
        let language = path.extension().unwrap().to_str().unwrap();
        let text = std::fs::read_to_string(path).unwrap();
        self.open_uri(Url::from_file_path(path).unwrap().as_str(), language, &text)
    }

    pub(crate) fn open_uri(&mut self, uri: &str, language: &str, text: &str) -> File {
        let document = json!({"uri": uri, "languageId": language, "version": 1, "text": text});
        self.latest.retain(|(_, about), _| about != uri);
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        File {
            uri: uri.to_owned(),
            text: text.to_owned(),
            version: 1,
        }
    }

    pub(crate) fn close(&mut self, file: &File) {
        let params = json!({"textDocument": {"uri": file.uri}});
        self.notify("textDocument/didClose", params);
    }

    /// Replaces the bytes `span` by `new`, as an incremental change.
    pub(crate) fn edit(&mut self, file: &mut File, span: Range<usize>, new: &str) {
        let range = json!({"start": file.position(span.start), "end": file.position(span.end)});
        file.text.replace_range(span, new);
        self.change(file, json!({"range": range, "text": new}));
    }

    /// Replaces the first occurrence of `old`.
    #[track_caller]
    pub(crate) fn replace(&mut self, file: &mut File, old: &str, new: &str) {
        self.edit(file, file.find(old), new);
    }

    /// Replaces the whole text, as a change without a range.
    pub(crate) fn set_text(&mut self, file: &mut File, text: &str) {
        file.text = text.to_owned();
        self.change(file, json!({"text": text}));
    }

    /// Applies a list of LSP text edits.
    pub(crate) fn apply(&mut self, file: &mut File, edits: &Value) {
        let edits = edits.as_array().unwrap().iter();
        let mut edits: Vec<_> = edits.map(|e| (file.span(&e["range"]), e)).collect();
        edits.sort_by_key(|(span, _)| span.start);
        for (span, edit) in edits.into_iter().rev() {
            self.edit(file, span, edit["newText"].as_str().unwrap());
        }
    }

    pub(crate) fn change(&mut self, file: &mut File, change: Value) {
        file.version += 1;
        let document = json!({"uri": file.uri, "version": file.version});
        let params = json!({"textDocument": document, "contentChanges": [change]});
        self.notify("textDocument/didChange", params);
    }
}
