//! Adds a step to the current play.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::game::{Game, VALUES};
use crate::lsp::protocol::errors;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::report::play::Named;
use crate::lsp::session::Session;

pub(in crate::lsp::handlers) const PARAMS: Shape = Shape::Object(&[
    shape::URI,
    Field::Essential("values", VALUES),
    Field::Optional("after", Shape::Count),
]);

#[derive(Deserialize)]
pub(in crate::lsp::handlers) struct Params {
    uri: Url,
    values: Named,
    after: Option<usize>,
}

pub(in crate::lsp::handlers) async fn handle(session: &Session, params: Params) -> Result<Value> {
    let _turn = session.turn(&params.uri).await?;
    let game = Game::with_play(session, &params.uri).await?;
    game.check(&params.values)?;
    let (mut steps, is_over) = game.steps();
    let after = params.after.unwrap_or(usize::MAX);
    if is_over && after >= steps.len() {
        return Err(errors::failed(
            "The controller has stopped: the play is over.",
        ));
    }
    steps.truncate(after);
    steps.push(params.values);
    game.choose(&steps).await?.show().await
}
