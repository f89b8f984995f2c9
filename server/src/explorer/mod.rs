//! What the explorer shows of a play: JSON with names and ranges in place of ids.
//!
//! `docs/protocol.md` has the shapes. Nothing here solves anything or knows LSP's types.

mod beliefs;
mod quantities;
mod steps;

use std::ops::Range;

use ltlf_grammar::Specification;
use ltlf_problem::{ClauseId, Problem, Signal, SignalId};
use ltlf_synthesis::Play;
use serde::Serialize;
use serde_json::{Value as Json, json};

use crate::explanation::Explainer;

/// Where the user stands in a play.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    /// The version of the document.
    pub(crate) version: i32,
    /// The step that hovers describe; 0 is the start.
    pub(crate) selected: usize,
    /// How many of the user's steps no longer fitted after an edit.
    pub(crate) dropped: usize,
}

/// Writes the plays of one specification.
pub(crate) struct View<'a> {
    specification: &'a Specification,
    problem: &'a Problem,
    explainer: &'a Explainer<'a>,
    range: Box<dyn Fn(Range<usize>) -> Json + 'a>,
}

impl<'a> View<'a> {
    /// `range` converts a place in the text to the client's positions.
    pub(crate) fn new<R: Serialize>(
        specification: &'a Specification,
        explainer: &'a Explainer<'a>,
        range: impl Fn(Range<usize>) -> R + 'a,
    ) -> View<'a> {
        View {
            specification,
            problem: specification.problem(),
            explainer,
            range: Box::new(move |span| json!(range(span))),
        }
    }

    pub(crate) fn play(&self, play: &Play, cursor: Cursor) -> Json {
        let signals = self.problem.signals.iter().filter(|s| !s.auxiliary);
        let notation = &play.notation;
        let initial = play.initial.as_ref().map(|k| self.knowledge(notation, k));
        present_only(json!({
            "version": cursor.version,
            "winner": play.winner,
            "semantics": self.problem.semantics,
            "traces": self.problem.traces,
            "signals": list(signals, |signal| self.signal(signal)),
            "quantities": list(&notation.quantities, |quantity| self.quantity(quantity)),
            "initial": initial.unwrap_or(json!({"known": {}, "possible": {}})),
            "start": self.belief(notation, &play.start),
            "steps": list(&play.steps, |step| self.step(notation, step)),
            "selected": cursor.selected,
            "over": play.over,
            "opening": play.opening.as_ref().map(|bits| self.bits(bits)),
            "openingValues": play.opening.as_ref().map(|bits| self.of_move(notation, bits)),
            "dropped": cursor.dropped,
            "loop": play.loop_start,
            "loopText": self.explainer.loop_text(play),
            "key": self.explainer.key(play),
            "recorded": play.recorded,
            "judged": play.judged,
        }))
    }

    fn signal(&self, signal: &Signal) -> Json {
        present_only(json!({
            "name": signal.name,
            "label": signal.label,
            "role": signal.role,
            "readAs": signal.read_as.map(|reading| self.name(reading)),
        }))
    }

    /// The values of the user's own signals, by name.
    fn bits(&self, values: &[(SignalId, bool)]) -> Json {
        let written = values.iter().filter(|&&(id, _)| self.is_written(id));
        written.map(|&(id, value)| (self.name(id), value)).collect()
    }

    fn is_written(&self, signal: SignalId) -> bool {
        !self.problem.signals[signal.index()].auxiliary
    }

    fn name(&self, signal: SignalId) -> &str {
        &self.problem.signals[signal.index()].name
    }

    /// `text`, with the place of the clause that it is about.
    fn about(&self, clause: ClauseId, text: String) -> Json {
        json!({"text": text, "range": (self.range)(self.specification.clause(clause).span)})
    }

    fn quote(&self, clause: ClauseId) -> Json {
        self.about(clause, self.explainer.clause_text(clause))
    }
}

fn list<T>(items: impl IntoIterator<Item = T>, convert: impl FnMut(T) -> Json) -> Json {
    items.into_iter().map(convert).collect()
}

/// `object` without its fields that are `null`.
fn present_only(mut object: Json) -> Json {
    if let Json::Object(fields) = &mut object {
        fields.retain(|_, value| !value.is_null());
    }
    object
}
