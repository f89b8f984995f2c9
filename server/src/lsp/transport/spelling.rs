//! Gives URIs back as the client spelled them.
//!
//! Parsing a URI normalises it (`é` becomes `%C3%A9`), and some clients compare URIs as strings.

use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// The client's spelling of each opened URI that differs from the normal one.
#[derive(Clone, Default)]
pub(super) struct Spellings(FxHashMap<String, String>);

impl Spellings {
    /// Notes the URI of a document that is being opened.
    pub(super) fn learn(&mut self, spelled: &str) {
        if let Ok(normal) = Url::parse(spelled) {
            if normal.as_str() == spelled {
                self.0.remove(spelled);
            } else {
                self.0.insert(normal.into(), spelled.to_owned());
            }
        }
    }

    /// Respells the URIs in `message`, including those that are keys, as in a `WorkspaceEdit`.
    pub(super) fn restore(&self, message: &mut Value) {
        let respell = |text: String| self.0.get(&text).cloned().unwrap_or(text);
        match message {
            _ if self.0.is_empty() => {}
            Value::String(text) => *text = respell(std::mem::take(text)),
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                fields.values_mut().for_each(|field| self.restore(field));
                let respelled = std::mem::take(fields).into_iter();
                fields.extend(respelled.map(|(key, value)| (respell(key), value)));
            }
            _ => {}
        }
    }
}
