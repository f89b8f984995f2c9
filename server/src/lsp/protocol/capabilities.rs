//! What the client can take.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

use super::text::Encoding;

/// The client's capabilities, as far as they decide what the server may send.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::lsp) struct Support {
    pub(in crate::lsp) encoding: Encoding,
    pub(in crate::lsp) folding_limit: Option<usize>,
    pub(in crate::lsp) faded_diagnostics: bool,
    pub(in crate::lsp) markdown_hovers: bool,
    pub(in crate::lsp) markdown_completions: bool,
    pub(in crate::lsp) markdown_signatures: bool,
    pub(in crate::lsp) code_action_literals: bool,
    pub(in crate::lsp) snippets: bool,
    pub(in crate::lsp) parameter_offsets: bool,
    pub(in crate::lsp) related_information: bool,
    pub(in crate::lsp) versioned_edits: bool,
    pub(in crate::lsp) apply_edit: bool,
    pub(in crate::lsp) progress: bool,
    pub(in crate::lsp) code_lens_refresh: bool,
    pub(in crate::lsp) inlay_hint_refresh: bool,
    pub(in crate::lsp) semantic_tokens_refresh: bool,
    pub(in crate::lsp) configuration_requests: bool,
    pub(in crate::lsp) configuration_registration: bool,
    pub(in crate::lsp) file_watchers: bool,
    pub(in crate::lsp) nested_symbols: bool,
    pub(in crate::lsp) prepare_rename: bool,
    /// The client has the command `ltlf.explore`.
    pub(in crate::lsp) explorer: bool,
}

impl Support {
    /// Reads plain JSON, in which a malformed capability or an unknown value spoils nothing else.
    pub(in crate::lsp) fn of(client: &Value) -> Support {
        let at = |path: &str| client.pointer(path).unwrap_or(&Value::Null);
        let flag = |path: &str| *at(path) == true;
        let list = |path: &str| at(path).as_array().cloned().unwrap_or_default();
        let markdown = |path: &str| list(path).contains(&json!("markdown"));
        let encoding = |name: &Value| match name.as_str()? {
            "utf-8" => Some(Encoding::Utf8),
            "utf-16" => Some(Encoding::Utf16),
            "utf-32" => Some(Encoding::Utf32),
            _ => None,
        };
        let encodings = list("/general/positionEncodings");
        let tags = list("/textDocument/publishDiagnostics/tagSupport/valueSet");
        let folding_limit = at("/textDocument/foldingRange/rangeLimit").as_u64();
        let completion = "/textDocument/completion/completionItem";
        let signature = "/textDocument/signatureHelp/signatureInformation";
        Support {
            encoding: encodings.iter().find_map(encoding).unwrap_or_default(),
            folding_limit: folding_limit.map(|limit| limit as usize),
            faded_diagnostics: tags.contains(&json!(1)),
            markdown_hovers: markdown("/textDocument/hover/contentFormat"),
            markdown_completions: markdown(&format!("{completion}/documentationFormat")),
            markdown_signatures: markdown(&format!("{signature}/documentationFormat")),
            code_action_literals: at("/textDocument/codeAction/codeActionLiteralSupport")
                .is_object(),
            snippets: flag(&format!("{completion}/snippetSupport")),
            parameter_offsets: flag(&format!(
                "{signature}/parameterInformation/labelOffsetSupport"
            )),
            related_information: flag("/textDocument/publishDiagnostics/relatedInformation"),
            versioned_edits: flag("/workspace/workspaceEdit/documentChanges"),
            apply_edit: flag("/workspace/applyEdit"),
            progress: flag("/window/workDoneProgress"),
            code_lens_refresh: flag("/workspace/codeLens/refreshSupport"),
            inlay_hint_refresh: flag("/workspace/inlayHint/refreshSupport"),
            semantic_tokens_refresh: flag("/workspace/semanticTokens/refreshSupport"),
            configuration_requests: flag("/workspace/configuration"),
            configuration_registration: flag(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ),
            file_watchers: flag("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            nested_symbols: flag("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: flag("/textDocument/rename/prepareSupport"),
            explorer: flag("/experimental/ltlfExplorer"),
        }
    }

    /// `markdown` in a form that the client can show in a hover.
    pub(in crate::lsp) fn hover_content(&self, markdown: String) -> MarkupContent {
        markup(self.markdown_hovers, markdown)
    }
}

/// `markdown` as it is, or without the marks that would only be noise in plain text.
pub(in crate::lsp) fn markup(takes_markdown: bool, markdown: String) -> MarkupContent {
    let plain = |markdown: &str| {
        let lines = markdown.lines().filter(|line| !line.starts_with("```"));
        lines.collect::<Vec<_>>().join("\n").replace("**", "")
    };
    let (kind, value) = match takes_markdown {
        true => (MarkupKind::Markdown, markdown),
        false => (MarkupKind::PlainText, plain(&markdown)),
    };
    MarkupContent { kind, value }
}

/// [`markup`] as the documentation of a completion or a signature.
pub(in crate::lsp) fn documentation(takes_markdown: bool, markdown: String) -> Documentation {
    match markup(takes_markdown, markdown) {
        content if takes_markdown => Documentation::MarkupContent(content),
        content => Documentation::String(content.value),
    }
}
