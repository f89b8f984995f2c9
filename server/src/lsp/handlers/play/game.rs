//! What the requests about plays have in common.

use std::sync::Arc;

use ltlf_problem::Role;
use ltlf_synthesis::{Play, Values};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use crate::explorer::{self, Cursor};
use crate::lsp::protocol::errors;
use crate::lsp::protocol::shape::{Field, Shape};
use crate::lsp::report::play::{CurrentPlay, Named, losers_role, steps_of};
use crate::lsp::report::view::View;
use crate::lsp::session::{Session, Solved, off_thread};
use crate::worker::{Event, Task};

pub(super) const VALUES: Shape = Shape::Dictionary(&Shape::Flag);
pub(super) const PATH: Field = Field::Essential("path", Shape::All(&VALUES));

/// A document that has a strategy.
pub(super) struct Game<'a> {
    session: &'a Session,
    uri: &'a Url,
    pub(super) solved: Solved,
    view: View,
}

impl<'a> Game<'a> {
    /// Waits for the strategy.
    pub(super) async fn of(session: &'a Session, uri: &'a Url) -> Result<Game<'a>> {
        Game::when(session, uri, |_| true).await
    }

    /// Waits for the current play as well.
    pub(super) async fn with_play(session: &'a Session, uri: &'a Url) -> Result<Game<'a>> {
        let is_settled = |view: &View| match (&view.standing.attempt, &view.play.chosen) {
            (Some(attempt), Some(_)) => view.play.replayed_in(attempt).is_some(),
            (Some(attempt), None) => view.current_play().is_some() || attempt.work().is_none(),
            (None, _) => true,
        };
        let game = Game::when(session, uri, is_settled).await?;
        match game
            .view
            .play
            .replayed
            .as_ref()
            .map(|replayed| &replayed.play)
        {
            _ if game.view.current_play().is_some() => Ok(game),
            Some(Err(failure)) => Err(session.no_result(failure.clone())),
            // No telling play was found within the limits.
            _ => game.choose(&[]).await,
        }
    }

    async fn when(
        session: &'a Session,
        uri: &'a Url,
        wanted: impl Fn(&View) -> bool,
    ) -> Result<Game<'a>> {
        let (solved, view) = session.solved_where(uri, wanted).await?;
        Ok(Game {
            session,
            uri,
            solved,
            view,
        })
    }

    /// Refuses a move that sets what the user does not.
    pub(super) fn check(&self, values: &Named) -> Result<()> {
        let role = losers_role(self.solved.strategy.player());
        self.resolve(values, role).map(drop)
    }

    /// `values` by the ids of their signals, which must have `role`.
    pub(super) fn resolve(&self, values: &Named, role: Role) -> Result<Values> {
        let problem = &self.solved.problem;
        let resolve = |(name, &value): (&String, &bool)| {
            let mut own = problem.signals_with(role);
            let id = own.find(|id| problem.signals[id.index()].name == *name);
            id.map(|id| (id, value)).ok_or_else(|| {
                Error::invalid_params(match role {
                    Role::Hidden => format!("`{name}` is not a hidden signal"),
                    _ => format!("`{name}` is not a signal that you set in this play"),
                })
            })
        };
        let mut resolved = values.iter().map(resolve).collect::<Result<Values>>()?;
        resolved.sort_unstable();
        Ok(resolved)
    }

    /// The steps of the current play, and whether it is over.
    pub(super) fn steps(&self) -> (Vec<Named>, bool) {
        let of = |(play, _): (&Play, _)| (steps_of(&self.solved.problem, play), play.over);
        self.view.current_play().map(of).unwrap_or_default()
    }

    /// Has a worker do `task`. It fails if an edit changes the problem meanwhile.
    pub(super) async fn compute<T>(
        &mut self,
        task: Task,
        pick: impl FnMut(Event) -> Option<T>,
    ) -> Result<T> {
        let session = self.session;
        let work = self.solved.compute(&session.services, task, pick);
        let (found, view) = session
            .while_same(self.uri, &self.solved.problem, work)
            .await?;
        self.view = view;
        found.map_err(|failure| session.no_result(failure))
    }

    /// Makes `steps` the current play.
    pub(super) async fn choose(mut self, steps: &[Named]) -> Result<Game<'a>> {
        let task = Task::Replay(self.solved.moves(steps));
        let play = self.compute(task, Solved::pick_play).await?;
        Ok(self.adopt(play))
    }

    /// Makes `play` the current one.
    pub(super) fn adopt(mut self, play: Play) -> Game<'a> {
        self.view.play = CurrentPlay::chosen(Arc::clone(&self.solved.problem), play);
        let chosen = self.view.play.clone();
        self.session.set_play(self.uri, |play| *play = chosen);
        self
    }

    /// The current play as JSON.
    pub(super) async fn show(self) -> Result<Value> {
        self.write(|explorer, view, version| {
            let (play, selected) = view.current_play()?;
            let chosen = view.play.chosen.as_ref().map_or(0, |steps| steps.len());
            let cursor = Cursor {
                version,
                selected,
                dropped: chosen.saturating_sub(play.steps.len()),
            };
            Some(explorer.play(play, cursor))
        })
        .await
    }

    /// What `write` makes of the document and its version, with the explorer's help.
    pub(super) async fn write(
        self,
        write: impl FnOnce(&explorer::View, &View, i32) -> Option<Value> + Send + 'static,
    ) -> Result<Value> {
        let view = self.view;
        let written = off_thread(move || {
            let (explainer, file) = (view.explainer()?, &view.snapshot.file);
            let range = |span| file.text.range(span);
            let explorer = explorer::View::new(view.snapshot.specification()?, &explainer, range);
            write(&explorer, &view, file.version?)
        });
        written.await?.ok_or_else(errors::bug)
    }
}
