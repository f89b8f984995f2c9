//! What the client can take, and what the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{
    ClientCapabilities, CodeActionProviderCapability, CodeLensOptions, ExecuteCommandOptions,
    HoverProviderCapability, MarkupContent, MarkupKind, OneOf, PositionEncodingKind,
    ServerCapabilities, TextDocumentSyncKind, TextDocumentSyncOptions,
};

use super::commands;
use super::editing::capabilities::EditingSupport;
use super::text::Encoding;

/// The client's capabilities, as far as they decide what the server may send.
#[derive(Clone, Debug, Default)]
pub(super) struct Support {
    pub(super) encoding: Encoding,
    pub(super) related_information: bool,
    pub(super) faded_diagnostics: bool,
    pub(super) markdown_hovers: bool,
    pub(super) code_action_literals: bool,
    pub(super) versioned_edits: bool,
    pub(super) apply_edit: bool,
    pub(super) progress: bool,
    pub(super) code_lens_refresh: bool,
    pub(super) inlay_hint_refresh: bool,
    pub(super) configuration_requests: bool,
    pub(super) configuration_registration: bool,
    pub(super) file_watchers: bool,
    /// The client has the command `ltlf.explore`.
    pub(super) explorer: bool,
    pub(super) editing: EditingSupport,
}

impl Support {
    pub(super) fn of(client: &ClientCapabilities) -> Support {
        let client = json!(client);
        let at = |path: &str| client.pointer(path).unwrap_or(&Value::Null);
        let flag = |path: &str| *at(path) == true;
        let list = |path: &str| at(path).as_array().cloned().unwrap_or_default();
        let encoding = |name: &Value| match name.as_str()? {
            "utf-8" => Some(Encoding::Utf8),
            "utf-16" => Some(Encoding::Utf16),
            "utf-32" => Some(Encoding::Utf32),
            _ => None,
        };
        let encodings = list("/general/positionEncodings");
        Support {
            encoding: encodings.iter().find_map(encoding).unwrap_or_default(),
            related_information: flag("/textDocument/publishDiagnostics/relatedInformation"),
            faded_diagnostics: list("/textDocument/publishDiagnostics/tagSupport/valueSet")
                .contains(&json!(1)),
            markdown_hovers: list("/textDocument/hover/contentFormat").contains(&json!("markdown")),
            code_action_literals: at("/textDocument/codeAction/codeActionLiteralSupport")
                .is_object(),
            versioned_edits: flag("/workspace/workspaceEdit/documentChanges"),
            apply_edit: flag("/workspace/applyEdit"),
            progress: flag("/window/workDoneProgress"),
            code_lens_refresh: flag("/workspace/codeLens/refreshSupport"),
            inlay_hint_refresh: flag("/workspace/inlayHint/refreshSupport"),
            configuration_requests: flag("/workspace/configuration"),
            configuration_registration: flag(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ),
            file_watchers: flag("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            explorer: flag("/experimental/ltlfExplorer"),
            editing: EditingSupport::of(&client),
        }
    }

    /// `markdown` in a form that the client can show in a hover.
    pub(super) fn hover_content(&self, markdown: String) -> MarkupContent {
        markup(self.markdown_hovers, markdown)
    }
}

/// `markdown` as it is, or without the marks that would only be noise in plain text.
pub(super) fn markup(takes_markdown: bool, markdown: String) -> MarkupContent {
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

pub(super) fn of_server(support: &Support) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(match support.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        code_lens_provider: Some(CodeLensOptions {
            resolve_provider: None,
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands::ALL.map(String::from).into(),
            ..Default::default()
        }),
        ..support.editing.providers()
    }
}
