//! The current play.

use serde_json::Value;
use tower_lsp::jsonrpc::Result;

use super::game::Game;
use crate::lsp::handlers::target::{TARGET, Target};
use crate::lsp::protocol::shape::Shape;
use crate::lsp::session::Session;

pub(in crate::lsp::handlers) const PARAMS: Shape = TARGET;

pub(in crate::lsp::handlers) async fn handle(
    session: &Session,
    Target { uri }: Target,
) -> Result<Value> {
    let _turn = session.turn(&uri).await?;
    Game::with_play(session, &uri).await?.show().await
}
