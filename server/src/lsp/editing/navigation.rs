//! Definition, references, highlights and renaming.

use std::sync::Arc;

use ltlf_grammar::editing::{self, Reference};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams, GotoDefinitionParams,
    GotoDefinitionResponse, Location, PrepareRenameResponse, ReferenceParams, RenameParams,
    TextDocumentPositionParams, WorkspaceEdit,
};

use super::View;
use crate::lsp::errors;
use crate::lsp::session::Session;

pub(in crate::lsp) fn definition(
    session: &Arc<Session>,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (view, cursor) = View::at(session, &params.text_document_position_params)?;
    let declaration = editing::definition(view.analysis(), cursor)?;
    view.snapshot.location(&declaration).map(Into::into)
}

pub(in crate::lsp) fn references(
    session: &Arc<Session>,
    params: ReferenceParams,
) -> Option<Vec<Location>> {
    let (view, cursor) = View::at(session, &params.text_document_position)?;
    let all = editing::references(view.analysis(), cursor).into_iter();
    let wanted =
        all.filter(|reference| params.context.include_declaration || !reference.is_declaration);
    wanted
        .map(|reference| view.snapshot.location(&reference.location))
        .collect()
}

pub(in crate::lsp) fn highlights(
    session: &Arc<Session>,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let (view, cursor) = View::at(session, &params.text_document_position_params)?;
    let highlight = |reference: Reference| DocumentHighlight {
        range: view.text.range(reference.location.span),
        kind: Some(match reference.is_declaration {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    };
    let all = editing::references(view.analysis(), cursor).into_iter();
    Some(
        all.filter(|reference| reference.location.source == view.source)
            .map(highlight)
            .collect(),
    )
}

pub(in crate::lsp) fn prepare_rename(
    session: &Arc<Session>,
    place: TextDocumentPositionParams,
) -> Option<PrepareRenameResponse> {
    let (view, cursor) = View::at(session, &place)?;
    let name = editing::rename_target(view.analysis(), cursor)?;
    Some(PrepareRenameResponse::Range(view.text.range(name.span)))
}

pub(in crate::lsp) fn rename(
    session: &Arc<Session>,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>> {
    let Some((view, cursor)) = View::at(session, &params.text_document_position) else {
        return Ok(None);
    };
    // The old name might stay behind in a `.part` file that cannot be read.
    view.snapshot.part.as_ref().map_err(errors::failed)?;
    let edits = editing::rename(view.analysis(), cursor, params.new_name.trim());
    let edits = edits.map_err(|refusal| errors::failed(refusal.to_string()))?;
    Ok(Some(
        view.snapshot.workspace_edit(&edits, session.support()),
    ))
}
