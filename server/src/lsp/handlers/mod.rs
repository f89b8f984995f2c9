//! The table of methods. Each has a file, with
//!
//! - `PARAMS`, the fields that it uses;
//! - `handle`, which runs in the order of the messages up to its first wait, and computes elsewhere;
//! - `announce`, if it is a standard request, which offers it to the client.

mod cancel_progress;
mod check;
mod code_action;
mod code_lens;
mod completion;
mod did_change;
mod did_change_configuration;
mod did_change_watched_files;
mod did_change_workspace_folders;
mod did_close;
mod did_open;
mod did_save;
mod document_highlight;
mod document_symbol;
mod execute_command;
mod folding_range;
mod formatting;
mod goto_definition;
mod hover;
mod initialize;
mod initialized;
mod inlay_hint;
mod play;
mod prepare_rename;
mod range_formatting;
mod references;
mod rename;
mod selection_range;
mod semantic_tokens_full;
mod semantic_tokens_range;
mod signature_help;
mod symbol;
mod target;
mod text;

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::protocol::capabilities::Support;
use super::protocol::shape::Shape;
use super::session::Session;

/// The module of a standard method has the name of its function in tower-lsp's trait.
macro_rules! methods {
    (
        requests { $($request:literal => $asked:ident($question:ty) -> $answer:ty,)* }
        notifications { $($notification:literal => $told:ident($news:ty),)* }
        others { $($other:literal => $($module:ident)::+,)* }
    ) => {
        pub(super) fn service() -> (LspService<Session>, ClientSocket) {
            LspService::build(Session::new)
                $(.custom_method($other, $($module)::+::handle))*
                .finish()
        }

        pub(super) fn shape_of(method: &str) -> Option<&'static Shape> {
            Some(match method {
                "initialize" => &initialize::PARAMS,
                $($request => &$asked::PARAMS,)*
                $($notification => &$told::PARAMS,)*
                $($other => &$($module)::+::PARAMS,)*
                _ => return None,
            })
        }

        fn announce_all(server: &mut ServerCapabilities, client: Support) {
            $($asked::announce(server, client);)*
        }

        #[tower_lsp::async_trait]
        impl LanguageServer for Session {
            async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
                Ok(initialize::handle(self, params, announce_all))
            }

            async fn shutdown(&self) -> Result<()> {
                self.close_all();
                Ok(())
            }

            $(async fn $asked(&self, params: $question) -> Result<Option<$answer>> {
                $asked::handle(self, params).await
            })*

            $(async fn $told(&self, params: $news) {
                $told::handle(self, params).await
            })*
        }
    };
}

methods! {
    requests {
        "textDocument/hover" => hover(HoverParams) -> Hover,
        "textDocument/completion" => completion(CompletionParams) -> CompletionResponse,
        "textDocument/signatureHelp" => signature_help(SignatureHelpParams) -> SignatureHelp,
        "textDocument/definition" =>
            goto_definition(GotoDefinitionParams) -> GotoDefinitionResponse,
        "textDocument/references" => references(ReferenceParams) -> Vec<Location>,
        "textDocument/documentHighlight" =>
            document_highlight(DocumentHighlightParams) -> Vec<DocumentHighlight>,
        "textDocument/prepareRename" =>
            prepare_rename(TextDocumentPositionParams) -> PrepareRenameResponse,
        "textDocument/rename" => rename(RenameParams) -> WorkspaceEdit,
        "textDocument/documentSymbol" =>
            document_symbol(DocumentSymbolParams) -> DocumentSymbolResponse,
        "textDocument/foldingRange" => folding_range(FoldingRangeParams) -> Vec<FoldingRange>,
        "textDocument/selectionRange" =>
            selection_range(SelectionRangeParams) -> Vec<SelectionRange>,
        "textDocument/semanticTokens/full" =>
            semantic_tokens_full(SemanticTokensParams) -> SemanticTokensResult,
        "textDocument/semanticTokens/range" =>
            semantic_tokens_range(SemanticTokensRangeParams) -> SemanticTokensRangeResult,
        "textDocument/formatting" => formatting(DocumentFormattingParams) -> Vec<TextEdit>,
        "textDocument/rangeFormatting" =>
            range_formatting(DocumentRangeFormattingParams) -> Vec<TextEdit>,
        "textDocument/inlayHint" => inlay_hint(InlayHintParams) -> Vec<InlayHint>,
        "textDocument/codeLens" => code_lens(CodeLensParams) -> Vec<CodeLens>,
        "textDocument/codeAction" => code_action(CodeActionParams) -> CodeActionResponse,
        "workspace/symbol" => symbol(WorkspaceSymbolParams) -> Vec<SymbolInformation>,
        "workspace/executeCommand" => execute_command(ExecuteCommandParams) -> Value,
    }
    notifications {
        "initialized" => initialized(InitializedParams),
        "textDocument/didOpen" => did_open(DidOpenTextDocumentParams),
        "textDocument/didChange" => did_change(DidChangeTextDocumentParams),
        "textDocument/didSave" => did_save(DidSaveTextDocumentParams),
        "textDocument/didClose" => did_close(DidCloseTextDocumentParams),
        "workspace/didChangeConfiguration" =>
            did_change_configuration(DidChangeConfigurationParams),
        "workspace/didChangeWatchedFiles" =>
            did_change_watched_files(DidChangeWatchedFilesParams),
        "workspace/didChangeWorkspaceFolders" =>
            did_change_workspace_folders(DidChangeWorkspaceFoldersParams),
    }
    others {
        "window/workDoneProgress/cancel" => cancel_progress,
        "ltlf/check" => check,
        "ltlf/text" => text,
        "ltlf/play/get" => play::get,
        "ltlf/play/start" => play::start,
        "ltlf/play/step" => play::step,
        "ltlf/play/back" => play::back,
        "ltlf/play/goto" => play::goto,
        "ltlf/play/select" => play::select,
        "ltlf/play/next" => play::next,
        "ltlf/play/options" => play::options,
        "ltlf/play/trace" => play::trace,
    }
}
