//! Inlay hints: the core, the step count, and the selected step of the current play.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{InlayHint, InlayHintParams, OneOf, Range, ServerCapabilities};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::view::View;
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = shape::IN_RANGE;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.inlay_hint_provider = Some(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let answer = move |view: &View| Some(hints(view, params.range));
    session.on_view(&params.text_document.uri, answer).await
}

fn hints(view: &View, range: Range) -> Vec<InlayHint> {
    let Some(explainer) = view.explainer() else {
        return Vec::new();
    };
    let text = &view.snapshot.file.text;
    let source = view.snapshot.analysis.document().text();
    let visible = text.span(range);
    let (play, selected) = view.current_play().unzip();
    let mut hints = explainer.inlay_hints(play, selected.unwrap_or(0));
    hints.retain(|(offset, _)| (visible.start..=visible.end).contains(offset));
    let convert = |(offset, label): (usize, String)| InlayHint {
        // A hint about a requirement reads better after its semicolon.
        position: text.position(offset + usize::from(source.as_bytes().get(offset) == Some(&b';'))),
        label: label.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    hints.into_iter().map(convert).collect()
}
