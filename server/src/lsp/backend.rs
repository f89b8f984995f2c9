//! The table of LSP methods. Each handler is a line or two that calls the module for its feature.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use super::capabilities::{self, Support};
use super::check::{self, CheckResult};
use super::commands::{self, Target};
use super::configuration::Configuration;
use super::editing::workspace::Workspace;
use super::editing::{completion, formatting, navigation, ranges, semantic_tokens, symbols};
use super::session::Session;
use super::settings::Trigger;
use super::{
    code_actions, code_lens, hover, inlay_hints, part_files, plays, progress, sync, watchdog,
};

pub(super) struct Backend {
    session: Arc<Session>,
    configuration: Configuration,
    workspace: Arc<Workspace>,
}

/// The service, with the methods that tower-lsp's trait does not have.
pub(super) fn service() -> (LspService<Backend>, ClientSocket) {
    LspService::build(Backend::new)
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .custom_method("ltlf/check", Backend::check)
        .custom_method("ltlf/play/get", Backend::play_get)
        .custom_method("ltlf/play/start", Backend::play_start)
        .custom_method("ltlf/play/step", Backend::play_step)
        .custom_method("ltlf/play/back", Backend::play_back)
        .custom_method("ltlf/play/goto", Backend::play_goto)
        .custom_method("ltlf/play/select", Backend::play_select)
        .custom_method("ltlf/play/next", Backend::play_next)
        .finish()
}

impl Backend {
    fn new(client: Client) -> Backend {
        let session = Arc::new(Session::new(client));
        Backend {
            configuration: Configuration::new(Arc::clone(&session)),
            workspace: Arc::default(),
            session,
        }
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        progress::cancel(&self.session, &params.token);
    }

    async fn check(&self, params: Target) -> Result<CheckResult> {
        Ok(check::check(&self.session, params.uri).await)
    }

    async fn play_get(&self, params: Target) -> Result<Value> {
        plays::get(&self.session, params.uri).await
    }

    async fn play_start(&self, params: plays::StartParams) -> Result<Value> {
        plays::start(&self.session, params).await
    }

    async fn play_step(&self, params: plays::StepParams) -> Result<Value> {
        plays::step(&self.session, params).await
    }

    async fn play_back(&self, params: Target) -> Result<Value> {
        plays::back(&self.session, params.uri).await
    }

    async fn play_goto(&self, params: plays::PathParams) -> Result<Value> {
        plays::goto(&self.session, params).await
    }

    async fn play_select(&self, params: plays::SelectParams) -> Result<()> {
        plays::select(&self.session, params).await
    }

    async fn play_next(&self, params: plays::PathParams) -> Result<Value> {
        plays::next(&self.session, params).await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let session = &self.session;
        let support = session
            .support
            .get_or_init(|| Support::of(&params.capabilities));
        self.workspace.initialize(&params);
        self.configuration.initialize(params.initialization_options);
        params.process_id.into_iter().for_each(watchdog::follow);
        tokio::spawn(sync::poll_parts(Arc::clone(session)));
        Ok(InitializeResult {
            capabilities: capabilities::of_server(support),
            server_info: Some(ServerInfo {
                name: env!("CARGO_PKG_NAME").to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.configuration.initialized().await;
    }

    async fn shutdown(&self) -> Result<()> {
        self.session.documents.clear();
        self.session.news.notify_waiters();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.configuration.changed(params.settings).await;
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        sync::open(&self.session, params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        sync::change(&self.session, params);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        sync::save(&self.session, &params.text_document.uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        sync::close(&self.session, params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        for change in params
            .changes
            .iter()
            .filter(|c| part_files::is_part(&c.uri))
        {
            sync::part_changed(&self.session, &change.uri, Trigger::Save);
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        Ok(hover::hover(&self.session, params))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        Ok(completion::complete(&self.session, params))
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        Ok(completion::signature_help(&self.session, params))
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        Ok(navigation::definition(&self.session, params))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        Ok(navigation::references(&self.session, params))
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        Ok(navigation::highlights(&self.session, params))
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        Ok(navigation::prepare_rename(&self.session, params))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        navigation::rename(&self.session, params)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        Ok(symbols::of_document(
            &self.session,
            &params.text_document.uri,
        ))
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let workspace = Arc::clone(&self.workspace);
        Ok(workspace
            .search(Arc::clone(&self.session), params.query)
            .await)
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.workspace.change(params.event);
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        Ok(ranges::folding(&self.session, &params.text_document.uri))
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        Ok(ranges::selection(&self.session, params))
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        Ok(semantic_tokens::tokens(&self.session, &params.text_document.uri, None).map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let (uri, range) = (params.text_document.uri, Some(params.range));
        Ok(semantic_tokens::tokens(&self.session, &uri, range).map(Into::into))
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        formatting::format(&self.session, &params.text_document.uri, None)
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        formatting::format(&self.session, &params.text_document.uri, Some(params.range))
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        Ok(inlay_hints::inlay_hints(&self.session, params))
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        Ok(code_lens::code_lenses(
            &self.session,
            &params.text_document.uri,
        ))
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        Ok(code_actions::code_actions(&self.session, params))
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.session, params).await.map(Some)
    }
}
