//! The handshake.

use tower_lsp::lsp_types::{
    InitializeParams, InitializeResult, PositionEncodingKind, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::protocol::text::Encoding;
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[
    // Only there does tower-lsp leave them as JSON, rather than refuse what it does not know.
    Field::OrElse("capabilities", Shape::Inside("experimental"), "{}"),
    Field::Optional("initializationOptions", Shape::Any),
    Field::Optional("rootUri", Shape::Uri),
    Field::Optional("workspaceFolders", shape::FOLDERS),
]);

/// `announce` offers the standard requests.
pub(super) fn handle(
    session: &Session,
    params: InitializeParams,
    announce: fn(&mut ServerCapabilities, Support),
) -> InitializeResult {
    let client = Support::of(&params.capabilities.experimental.unwrap_or_default());
    session.begin(client, params.initialization_options.unwrap_or_default());
    let folders = params.workspace_folders.into_iter().flatten();
    for folder in folders.map(|folder| folder.uri).chain(params.root_uri) {
        session.workspace.add(&folder);
    }

    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let mut capabilities = ServerCapabilities {
        position_encoding: Some(match client.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }),
        text_document_sync: Some(sync.into()),
        ..Default::default()
    };
    announce(&mut capabilities, client);
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo {
            name: env!("CARGO_PKG_NAME").to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        }),
    }
}
