//! Replaces the current play.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::game::{Game, PATH};
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::play::Named;
use crate::lsp::session::Session;

pub(in crate::lsp::handlers) const PARAMS: Shape = Shape::Object(&[shape::URI, PATH]);

#[derive(Deserialize)]
pub(in crate::lsp::handlers) struct Params {
    uri: Url,
    path: Vec<Named>,
}

pub(in crate::lsp::handlers) async fn handle(
    session: &Session,
    Params { uri, path }: Params,
) -> Result<Value> {
    let _turn = session.turn(&uri).await?;
    let game = Game::of(session, &uri).await?;
    path.iter().try_for_each(|step| game.check(step))?;
    game.choose(&path).await?.show().await
}
