//! The fields that `explain --format json` adds. Scripts rely on their names.

use ltlf_problem::{ClauseId, Role, SignalId};
use ltlf_synthesis::{Breach, Failure, Reveal, Step, Suspicion, Values, Verdict, value_of};
use serde_json::{Map, Value, json};

use super::Explainer;

impl Explainer<'_> {
    pub(crate) fn json(&self) -> Map<String, Value> {
        let explanation = self.explanation;
        let mut fields = Map::new();
        let mut add = |name: &str, value: Value| fields.insert(name.to_owned(), value);
        add("summary", json!(self.summary()));
        if let Some(steps) = explanation.steps {
            add("steps", json!(steps));
        }
        if let Some(conflict) = &explanation.conflict {
            add("core", self.clauses_json(&conflict.core.members));
            add("core_is_minimal", json!(conflict.core.minimal));
            if let Some(failure) = &conflict.failure {
                add("failure", json!(kind(failure)));
            }
        }
        match &explanation.reveal {
            Reveal::Undecided => {}
            Reveal::Useless => drop(add("reveal", Value::Null)),
            Reveal::Helps(signals) => {
                add("reveal", self.names_json(&signals.members));
                add("reveal_is_minimal", json!(signals.minimal));
            }
        }
        if let Some(enough) = explanation.realizable_as_mealy {
            add("realizable_as_mealy", json!(enough));
        }
        if explanation.verdict == Verdict::Realizable {
            let suspicions = explanation.suspicions.iter();
            add(
                "suspicions",
                suspicions.map(|s| self.suspicion_json(s)).collect(),
            );
            add(
                "unneeded_assumptions",
                self.clauses_json(&self.unneeded_assumptions()),
            );
            add(
                "hideable_inputs",
                self.names_json(&explanation.hideable_inputs),
            );
        } else {
            let assumptions = explanation.helpful_assumptions.iter();
            add(
                "assume",
                assumptions.map(|&a| self.assumption_text(a)).collect(),
            );
        }
        if let Some(play) = &explanation.play {
            add(
                "play",
                play.steps.iter().map(|step| self.step_json(step)).collect(),
            );
        }
        add("complete", json!(explanation.complete));
        fields
    }

    fn step_json(&self, step: &Step) -> Value {
        let known = |signal| (self.name(signal), value_of(&step.knowledge.known, signal));
        let hidden = self.problem.signals_with(Role::Hidden);
        let breach = |breach: &Breach| {
            let history: Value = breach.history.iter().map(|v| self.values_json(v)).collect();
            json!({"broken": self.clause_json(self.culprit(breach)), "history": history})
        };
        json!({
            "inputs": self.values_json(&step.inputs),
            "outputs": self.values_json(&step.outputs),
            "known": hidden.map(known).collect::<Value>(),
            "worlds": (!step.belief.capped).then_some(step.belief.count),
            "breach": step.breach.as_ref().map(breach),
        })
    }

    fn suspicion_json(&self, suspicion: &Suspicion) -> Value {
        let (code, clauses, message) = self.suspicion_in_words(suspicion);
        json!({"code": code, "message": message, "clauses": self.clauses_json(clauses)})
    }

    fn clause_json(&self, clause: ClauseId) -> Value {
        let source = self.specification.clause(clause);
        json!({"line": source.line, "text": source.text})
    }

    fn clauses_json(&self, clauses: &[ClauseId]) -> Value {
        clauses
            .iter()
            .map(|&clause| self.clause_json(clause))
            .collect()
    }

    fn name(&self, signal: SignalId) -> &str {
        &self.problem.signals[signal.index()].name
    }

    fn names_json(&self, signals: &[SignalId]) -> Value {
        signals.iter().map(|&signal| self.name(signal)).collect()
    }

    fn values_json(&self, values: &Values) -> Value {
        values
            .iter()
            .map(|&(signal, value)| (self.name(signal), value))
            .collect()
    }
}

fn kind(failure: &Failure) -> &'static str {
    match failure {
        Failure::Contradiction(_) => "contradiction",
        Failure::LacksInformation(_) => "lacks-information",
        Failure::MovesTooEarly => "moves-too-early",
        Failure::LacksInformationAndMovesTooEarly(_) => "lacks-information-and-moves-too-early",
        Failure::Forced => "forced",
    }
}
