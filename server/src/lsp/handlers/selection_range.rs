//! Selection ranges.

use ltlf_grammar::editing;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, SelectionRange, SelectionRangeParams, ServerCapabilities};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;

pub(super) const PARAMS: Shape = Shape::Object(&[
    shape::DOCUMENT,
    Field::Essential("positions", Shape::All(&shape::POSITION)),
]);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.selection_range_provider = Some(true.into());
}

pub(super) async fn handle(
    session: &Session,
    params: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    let answer = move |snapshot: &Snapshot| selections(snapshot, &params.positions);
    session.on_snapshot(&params.text_document.uri, answer).await
}

fn selections(snapshot: &Snapshot, positions: &[Position]) -> Option<Vec<SelectionRange>> {
    let text = &snapshot.file.text;
    let offsets: Vec<usize> = positions
        .iter()
        .map(|&position| text.offset(position))
        .collect();
    let chains = editing::selections(&snapshot.analysis, &offsets)
        .into_iter()
        .map(|spans| {
            spans
                .into_iter()
                .rfold(None, |parent: Option<SelectionRange>, span| {
                    Some(SelectionRange {
                        range: text.range(span),
                        parent: parent.map(Box::new),
                    })
                })
        });
    chains.collect()
}
