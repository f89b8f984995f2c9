//! Lists the belief states one step after a path.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::game::{Game, PATH};
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::play::Named;
use crate::lsp::session::Session;
use crate::worker::{Event, Task};

pub(in crate::lsp::handlers) const PARAMS: Shape = Shape::Object(&[shape::URI, PATH]);

/// The most successors that are listed for one belief state.
const MOST_SUCCESSORS: usize = 32;

#[derive(Deserialize)]
pub(in crate::lsp::handlers) struct Params {
    uri: Url,
    path: Vec<Named>,
}

pub(in crate::lsp::handlers) async fn handle(
    session: &Session,
    Params { uri, path }: Params,
) -> Result<Value> {
    let mut game = Game::of(session, &uri).await?;
    path.iter().try_for_each(|step| game.check(step))?;
    let task = Task::Successors {
        moves: game.solved.moves(&path),
        limit: MOST_SUCCESSORS,
    };
    let pick = |event| match event {
        Event::Successors(successors) => Some(successors),
        _ => None,
    };
    let successors = game.compute(task, pick).await?;
    game.write(move |explorer, _, version| Some(explorer.successors(version, &successors)))
        .await
}
