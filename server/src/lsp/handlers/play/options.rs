//! The user's legal moves after a path, and what one particular move would break.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::game::{Game, PATH, VALUES};
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::report::play::{Named, losers_role};
use crate::lsp::session::Session;
use crate::worker::{Event, Task};

pub(in crate::lsp::handlers) const PARAMS: Shape =
    Shape::Object(&[shape::URI, PATH, Field::IfPresent("values", VALUES)]);

#[derive(Deserialize)]
pub(in crate::lsp::handlers) struct Params {
    uri: Url,
    path: Vec<Named>,
    #[serde(default)]
    values: Named,
}

pub(in crate::lsp::handlers) async fn handle(session: &Session, params: Params) -> Result<Value> {
    let mut game = Game::of(session, &params.uri).await?;
    params.path.iter().try_for_each(|step| game.check(step))?;
    let role = losers_role(game.solved.strategy.player());
    let task = Task::Options {
        moves: game.solved.moves(&params.path),
        draft: game.resolve(&params.values, role)?,
    };
    let pick = |event| match event {
        Event::Options(options) => Some(options),
        _ => None,
    };
    let options = game.compute(task, pick).await?;
    game.write(move |explorer, _, version| Some(explorer.options(version, &options)))
        .await
}
