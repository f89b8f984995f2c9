//! Starts an empty play, the telling one, or one against a secret.

use ltlf_problem::Role;
use ltlf_synthesis::Player;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::game::{Game, VALUES};
use crate::lsp::protocol::errors;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::report::play::{CurrentPlay, Named};
use crate::lsp::session::Session;
use crate::worker::{Event, Task};

pub(in crate::lsp::handlers) const PARAMS: Shape = Shape::Object(&[
    shape::URI,
    Field::OrElse("telling", Shape::Flag, "false"),
    Field::IfPresent("secret", VALUES),
]);

#[derive(Deserialize)]
pub(in crate::lsp::handlers) struct Params {
    uri: Url,
    telling: bool,
    secret: Option<Named>,
}

pub(in crate::lsp::handlers) async fn handle(session: &Session, params: Params) -> Result<Value> {
    let uri = &params.uri;
    let _turn = session.turn(uri).await?;
    let game = match params.secret {
        Some(secret) => against(Game::of(session, uri).await?, &secret).await?,
        None if params.telling => {
            session.set_play(uri, |play| *play = CurrentPlay::default());
            Game::with_play(session, uri).await?
        }
        None => Game::of(session, uri).await?.choose(&[]).await?,
    };
    game.show().await
}

async fn against<'a>(mut game: Game<'a>, secret: &Named) -> Result<Game<'a>> {
    if game.solved.strategy.player() == Player::Environment {
        let message = "There is no controller to keep a secret from: the file is unrealizable.";
        return Err(errors::failed(message));
    }
    let task = Task::Secret(game.resolve(secret, Role::Hidden)?);
    let pick = |event| match event {
        Event::Secret(play) => Some(play),
        _ => None,
    };
    match game.compute(task, pick).await? {
        Some(play) => Ok(game.adopt(play)),
        None => Err(errors::failed("The assumptions rule out this secret.")),
    }
}
