//! Formatting. The client's tab size is ignored, so that the editor and `fmt --check` agree.

use std::sync::Arc;

use ltlf_grammar::FormatError;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Range, TextEdit, Url};

use crate::lsp::errors;
use crate::lsp::session::Session;

/// Formats `range`, or else the whole document.
pub(in crate::lsp) fn format(
    session: &Arc<Session>,
    uri: &Url,
    range: Option<Range>,
) -> Result<Option<Vec<TextEdit>>> {
    let Some(snapshot) = session.snapshot(uri) else {
        return Ok(None);
    };
    let (analysis, text) = (&snapshot.analysis, &snapshot.file.text);
    let edits = match range.map_or_else(
        || analysis.format(),
        |range| analysis.format_range(text.span(range)),
    ) {
        Ok(formatted) => formatted.edits.into_iter(),
        // The errors are in view already, and a message on each save would only nag.
        Err(FormatError::Invalid) => return Ok(None),
        Err(error) => {
            return Err(errors::failed(format!(
                "The file was not formatted: {error}."
            )));
        }
    };
    Ok(Some(
        edits
            .map(|edit| TextEdit::new(text.range(edit.location.span), edit.text))
            .collect(),
    ))
}
