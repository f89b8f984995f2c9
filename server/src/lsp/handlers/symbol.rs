//! Searching the declarations in the workspace.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    OneOf, ServerCapabilities, SymbolInformation, WorkspaceFoldersServerCapabilities,
    WorkspaceServerCapabilities, WorkspaceSymbolParams,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{Field, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[Field::OrElse("query", Shape::Text, r#""""#)]);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.workspace_symbol_provider = Some(OneOf::Left(true));
    server.workspace = Some(WorkspaceServerCapabilities {
        workspace_folders: Some(WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        file_operations: None,
    });
}

pub(super) async fn handle(
    session: &Session,
    params: WorkspaceSymbolParams,
) -> Result<Option<Vec<SymbolInformation>>> {
    session.search(params.query).await.map(Some)
}
