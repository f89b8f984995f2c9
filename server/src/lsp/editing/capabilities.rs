//! What the client can take of the editing features, and how the server announces them.

use serde_json::Value;
use tower_lsp::lsp_types::{
    CompletionOptions, OneOf, RenameOptions, SemanticTokensFullOptions, SemanticTokensOptions,
    ServerCapabilities, SignatureHelpOptions, WorkspaceFoldersServerCapabilities,
    WorkspaceServerCapabilities,
};

use super::semantic_tokens;

#[derive(Clone, Debug, Default)]
pub(in crate::lsp) struct EditingSupport {
    pub(super) snippets: bool,
    pub(super) markdown_completions: bool,
    pub(super) markdown_signatures: bool,
    pub(super) parameter_offsets: bool,
    pub(super) nested_symbols: bool,
    pub(super) folding_limit: Option<usize>,
    pub(in crate::lsp) semantic_tokens_refresh: bool,
    prepare_rename: bool,
}

impl EditingSupport {
    /// `client` is the JSON of its capabilities.
    pub(in crate::lsp) fn of(client: &Value) -> EditingSupport {
        let document = &client["textDocument"];
        let completion = &document["completion"]["completionItem"];
        let signature = &document["signatureHelp"]["signatureInformation"];
        let takes_markdown = |feature: &Value| {
            let formats = feature["documentationFormat"].as_array();
            formats.is_some_and(|formats| formats.iter().any(|format| format == "markdown"))
        };
        EditingSupport {
            snippets: completion["snippetSupport"] == true,
            markdown_completions: takes_markdown(completion),
            markdown_signatures: takes_markdown(signature),
            parameter_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            folding_limit: document["foldingRange"]["rangeLimit"]
                .as_u64()
                .map(|limit| limit as usize),
            semantic_tokens_refresh: client["workspace"]["semanticTokens"]["refreshSupport"]
                == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
        }
    }

    pub(in crate::lsp) fn providers(&self) -> ServerCapabilities {
        let characters = |all: &str| Some(all.chars().map(String::from).collect());
        let semantic_tokens = SemanticTokensOptions {
            legend: semantic_tokens::legend(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let rename = match self.prepare_rename {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            }),
            false => OneOf::Left(true),
        };
        ServerCapabilities {
            completion_provider: Some(CompletionOptions {
                trigger_characters: characters("@"),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: characters("([,"),
                retrigger_characters: characters(":)]"),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(rename),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(semantic_tokens.into()),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            ..Default::default()
        }
    }
}
