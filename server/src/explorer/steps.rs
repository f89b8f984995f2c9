//! One step of a play.

use ltlf_problem::Role;
use ltlf_synthesis::{Breach, Step, value_of};
use serde_json::{Value as Json, json};

use super::{View, list};

impl View<'_> {
    pub(super) fn step(&self, step: &Step) -> Json {
        let hidden = self.problem.signals_with(Role::Hidden);
        let known = hidden
            .filter(|&id| self.is_written(id))
            .map(|id| (self.name(id), value_of(&step.knowledge.known, id)));
        json!({
            "inputs": self.bits(&step.inputs),
            "outputs": self.bits(&step.outputs),
            "known": known.collect::<Json>(),
            "belief": self.belief(&step.belief),
            "stop": step.breach.as_ref().map_or(json!({"wins": true}), |b| self.breach(b)),
        })
    }

    fn breach(&self, breach: &Breach) -> Json {
        json!({
            "wins": false,
            "history": list(&breach.history, |values| self.bits(values)),
            "broken": self.quote(self.explainer.culprit(breach)),
        })
    }
}
