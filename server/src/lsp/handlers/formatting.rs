//! Formatting.

use ltlf_grammar::FormatError;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{DocumentFormattingParams, OneOf, Range, ServerCapabilities, TextEdit};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::errors;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;

pub(super) const PARAMS: Shape = Shape::Object(&[shape::DOCUMENT, OPTIONS]);

/// The client's tab size is ignored, so that the editor and `fmt --check` agree.
pub(super) const OPTIONS: Field =
    Field::Fixed("options", r#"{"tabSize": 2, "insertSpaces": true}"#);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.document_formatting_provider = Some(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let answer = |snapshot: &Snapshot| format(snapshot, None);
    let edits = session.on_snapshot(&params.text_document.uri, answer);
    edits.await?.transpose()
}

/// Formats `range`, or else the whole document.
pub(super) fn format(snapshot: &Snapshot, range: Option<Range>) -> Option<Result<Vec<TextEdit>>> {
    let (analysis, text) = (&snapshot.analysis, &snapshot.file.text);
    let formatted = match range {
        Some(range) => analysis.format_range(text.span(range)),
        None => analysis.format(),
    };
    let convert =
        |edit: ltlf_grammar::TextEdit| TextEdit::new(text.range(edit.location.span), edit.text);
    match formatted {
        Ok(formatted) => Some(Ok(formatted.edits.into_iter().map(convert).collect())),
        // The errors are in view already, and a message on each save would only nag.
        Err(FormatError::Invalid) => None,
        Err(error) => Some(Err(errors::failed(format!(
            "The file was not formatted: {error}."
        )))),
    }
}
