//! Selects the step that hovers and inlay hints describe.

use serde::Deserialize;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;

pub(in crate::lsp::handlers) const PARAMS: Shape =
    Shape::Object(&[shape::URI, Field::Essential("step", Shape::Count)]);

#[derive(Deserialize)]
pub(in crate::lsp::handlers) struct Params {
    uri: Url,
    step: usize,
}

pub(in crate::lsp::handlers) async fn handle(
    session: &Session,
    Params { uri, step }: Params,
) -> Result<()> {
    let _turn = session.turn(&uri).await?;
    session.set_play(&uri, |play| play.selected = Some(step));
    Ok(())
}
