//! One step of a play, and the moves that may follow it.

use ltlf_problem::{Role, SignalId};
use ltlf_synthesis::{Breach, Notation, Options, Possible, Step, Successor, Successors, Values};
use serde_json::{Value as Json, json};

use super::quantities::readings;
use super::{View, list};

const VISIBLE: [Role; 2] = [Role::Input, Role::Output];

impl View<'_> {
    pub(crate) fn successors(&self, version: i32, successors: &Successors) -> Json {
        let successor = |next: &Successor| {
            let step = self.step(&successors.notation, &next.step);
            json!({"when": self.bits(&next.when), "step": step, "over": next.over})
        };
        json!({
            "version": version,
            "moves": list(&successors.moves, successor),
            "more": successors.more,
        })
    }

    pub(crate) fn options(&self, version: i32, options: &Options) -> Json {
        let notation = &options.notation;
        let legal = |when| json!({"when": self.bits(when), "values": self.of_move(notation, when)});
        let usable = |possible: &Possible| {
            let quantity = &notation.quantities[possible.quantity];
            let values = possible.readings.as_ref()?.iter();
            let encoded = values.filter_map(|value| quantity.encode(value));
            Some((&quantity.name, list(encoded, |bits| self.bits(&bits))))
        };
        json!({
            "version": version,
            "legal": list(options.legal.iter().map(Values::as_slice), legal),
            "more": options.more,
            "usable": options.usable.iter().filter_map(usable).collect::<Json>(),
            "broken": list(&options.broken, |&clause| self.quote(clause)),
        })
    }

    pub(super) fn step(&self, notation: &Notation, step: &Step) -> Json {
        let knowledge = self.knowledge(notation, &step.knowledge);
        // Once something is broken no output makes a difference, though any may be to blame.
        let idle = step.idle.iter().filter(|_| !self.is_breached(&step.belief));
        let stop = step.breach.as_ref().map(|b| self.breach(notation, b));
        json!({
            "inputs": self.bits(&step.inputs),
            "outputs": self.bits(&step.outputs),
            "known": knowledge["known"],
            "values": readings(notation, &VISIBLE, &step.observed()),
            "idle": list(idle, |&at| json!(notation.quantities[at].name)),
            "knowledge": knowledge,
            "broken": list(&step.broken, |&clause| self.quote(clause)),
            "belief": self.belief(notation, &step.belief),
            "stop": stop.unwrap_or(json!({"wins": true})),
        })
    }

    /// The values of one player's move.
    pub(super) fn of_move(&self, notation: &Notation, bits: &[(SignalId, bool)]) -> Json {
        let role = bits
            .first()
            .map(|(bit, _)| self.problem.signals[bit.index()].role);
        readings(notation, role.as_slice(), bits)
    }

    fn breach(&self, notation: &Notation, breach: &Breach) -> Json {
        let (history, values) = self.history(notation, &breach.history);
        let broken = self.quote(self.explainer.culprit(breach));
        json!({"wins": false, "history": history, "values": values, "broken": broken})
    }
}
