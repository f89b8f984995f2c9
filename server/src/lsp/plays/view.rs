//! Plays as JSON, with names and ranges in place of ids. `docs/protocol.md` has the shapes.

use ltlf_grammar::Specification;
use ltlf_problem::{ClauseId, Role, Signal, SignalId};
use ltlf_synthesis::{
    Belief, Breach, Obligation, Step, Successor, Successors, Values, World, value_of,
};
use serde_json::{Map, Value, json};
use tower_lsp::lsp_types::Range;

use super::current::{Named, named};
use crate::explanation::Explainer;
use crate::lsp::document::OpenDocument;
use crate::lsp::snapshot::File;

pub(super) struct View<'a> {
    file: &'a File,
    specification: &'a Specification,
    explainer: Explainer<'a>,
}

pub(super) fn current_play(document: &OpenDocument) -> Option<Value> {
    let view = View::of(document)?;
    let (play, selected) = document.current_play()?;
    let problem = view.specification.problem();
    let chosen = document.play.chosen.as_ref().map_or(0, Vec::len);
    Some(present_only(json!({
        "version": view.file.version,
        "winner": play.winner,
        "semantics": problem.semantics,
        "signals": list(&problem.signals, |signal| view.signal(signal)),
        "start": view.belief(&play.start),
        "steps": list(&play.steps, |step| view.step(step)),
        "selected": selected,
        "over": play.over,
        "opening": play.opening.as_ref().map(|values| view.values(values)),
        "dropped": chosen.saturating_sub(play.steps.len()),
    })))
}

impl View<'_> {
    pub(super) fn of(document: &OpenDocument) -> Option<View<'_>> {
        Some(View {
            file: &document.snapshot.file,
            specification: document.snapshot.specification()?,
            explainer: document.solving.explainer(&document.snapshot)?,
        })
    }

    pub(super) fn successors(&self, successors: &Successors) -> Value {
        let successor = |next: &Successor| {
            let (when, step) = (self.values(&next.when), self.step(&next.step));
            json!({"when": when, "step": step, "over": next.over})
        };
        json!({
            "version": self.file.version,
            "moves": list(&successors.moves, successor),
            "more": successors.more,
        })
    }

    fn signal(&self, signal: &Signal) -> Value {
        present_only(json!({
            "name": signal.name,
            "label": signal.label,
            "role": signal.role,
            "readAs": signal.read_as.map(|reading| self.name(reading)),
        }))
    }

    fn step(&self, step: &Step) -> Value {
        let known = |id| {
            (
                self.name(id).to_owned(),
                json!(value_of(&step.knowledge.known, id)),
            )
        };
        let hidden = self.specification.problem().signals_with(Role::Hidden);
        json!({
            "inputs": self.values(&step.inputs),
            "outputs": self.values(&step.outputs),
            "known": hidden.map(known).collect::<Map<_, _>>(),
            "belief": self.belief(&step.belief),
            "stop": step.breach.as_ref().map_or(json!({"wins": true}), |b| self.breach(b)),
        })
    }

    fn breach(&self, breach: &Breach) -> Value {
        let clause = self.explainer.culprit(breach);
        let broken =
            json!({"text": self.explainer.clause_text(clause), "range": self.range(clause)});
        json!({"wins": false, "history": self.history(&breach.history), "broken": broken})
    }

    fn belief(&self, belief: &Belief) -> Value {
        let obligation = |obligation: &Obligation| {
            let text = self.explainer.obligation_text(obligation);
            json!({"text": text, "range": self.range(obligation.clause)})
        };
        let world = |world: &World| {
            let obligations = list(&world.obligations, obligation);
            json!({"history": self.history(&world.history), "obligations": obligations, "more": world.more_obligations})
        };
        json!({
            "id": format!("{:x}", belief.id),
            "summary": self.explainer.belief_summary(belief),
            "count": belief.count,
            "capped": belief.capped,
            "worlds": list(&belief.worlds, world),
        })
    }

    fn history(&self, history: &[Values]) -> Vec<Named> {
        history.iter().map(|values| self.values(values)).collect()
    }

    fn values(&self, values: &Values) -> Named {
        named(self.specification.problem(), values)
    }

    fn name(&self, signal: SignalId) -> &str {
        &self.specification.problem().signals[signal.index()].name
    }

    fn range(&self, clause: ClauseId) -> Range {
        self.file.text.range(self.specification.clause(clause).span)
    }
}

fn list<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

/// `object` without its fields that are `null`.
fn present_only(mut object: Value) -> Value {
    if let Value::Object(fields) = &mut object {
        fields.retain(|_, value| !value.is_null());
    }
    object
}
