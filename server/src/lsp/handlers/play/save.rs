//! The current play as a log, which `replay` and `ltlf/play/trace` read.

use ltlf_synthesis::Step;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;

use super::game::Game;
use crate::log;
use crate::lsp::handlers::target::Target;
use crate::lsp::session::Session;

pub(in crate::lsp::handlers) async fn handle(
    session: &Session,
    Target { uri }: Target,
) -> Result<Value> {
    let _turn = session.turn(&uri).await?;
    let game = Game::with_play(session, &uri).await?;
    game.write(|_, view, _| {
        let (problem, (play, _)) = (
            view.snapshot.specification()?.problem(),
            view.current_play()?,
        );
        Some(json!({"text": log::write(problem, play.steps.iter().map(Step::observed))}))
    })
    .await
}
