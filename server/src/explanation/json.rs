//! The fields that `explain --format json` adds. Scripts rely on their names.

use ltlf_grammar::Code;
use ltlf_problem::{ClauseId, Role, SignalId, Traces};
use ltlf_synthesis::{
    Breach, Failure, Lapse, Play, Reveal, Step, Subset, Suspicion, Twin, Twins, Values, Verdict,
    value_of,
};
use serde_json::{Map, Value, json};

use super::Explainer;
use crate::review::Relaxation;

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
            add("rules", self.clauses_json(&self.rules()));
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
            add("hideable_inputs", self.names_json(self.hideable_inputs()));
        } else {
            let premises = self.premises();
            add(
                "assume",
                premises.iter().map(|p| self.premise_text(p)).collect(),
            );
            if let Some(nearest) = self
                .nearest
                .filter(|n| n.settled || !n.relaxations.is_empty())
            {
                add(
                    "relax",
                    nearest.relaxations.iter().map(relaxation_json).collect(),
                );
            }
            add(
                "fixes",
                self.remedies().into_iter().map(|r| r.title).collect(),
            );
        }
        if let Some(twins) = &explanation.twins {
            add("twins", self.twins_json(twins));
            if let Some(dangers) = &twins.inseparable {
                add("inseparable", self.clauses_json(dangers));
            }
        }
        add("complete", json!(explanation.complete));
        if let Some(play) = &explanation.play {
            self.play_json(play, &mut fields);
        }
        fields
    }

    fn play_json(&self, play: &Play, fields: &mut Map<String, Value>) {
        let steps = play.steps.iter().map(|step| self.step_json(play, step));
        fields.insert("play".into(), steps.collect());
        if let Some(start) = play.loop_start {
            fields.insert("loop_start".into(), json!(start + 1));
        }
        if let Some(breach) = &play.endless_breach {
            let lapse = |lapse: &Lapse| {
                let mut clause = self.clause_json(lapse.clause);
                if let Some(awaited) = lapse.put_off {
                    let text = self.awaited_text(lapse.clause, awaited);
                    clause["put_off"] = json!({"from": awaited.from + 1, "text": text});
                }
                clause
            };
            let breach = json!({
                "broken": Vec::from_iter(breach.broken.iter().map(lapse)),
                "trace": self.trace_json(&breach.steps),
                "loop_start": breach.loop_start + 1,
            });
            fields.insert("endless_breach".into(), breach);
        }
    }

    fn step_json(&self, play: &Play, step: &Step) -> Value {
        let (wording, knowledge) = (self.wording(), &step.knowledge);
        let mut json = json!({
            "inputs": self.bits_json(&step.inputs),
            "outputs": self.bits_json(&step.outputs),
            "values": wording.values_json(&step.observed(), play.judged.then_some(knowledge)),
        });
        if !play.judged {
            return json;
        }
        let known = |signal| (self.name(signal), value_of(&knowledge.known, signal));
        let hidden = self.problem.signals_with(Role::Hidden);
        json["known"] = hidden.filter(|&id| self.is_shown(id)).map(known).collect();
        json["possible"] = wording.possible_json(knowledge).into();
        json["worlds"] = json!((!step.belief.capped).then_some(step.belief.count));
        if self.problem.traces == Traces::Finite {
            json["breach"] = json!(step.breach.as_ref().map(|b| self.breach_json(b)));
        }
        json
    }

    fn breach_json(&self, breach: &Breach) -> Value {
        let broken = self.clause_json(self.culprit(breach));
        json!({"broken": broken, "history": self.trace_json(&breach.history)})
    }

    fn twins_json(&self, twins: &Twins) -> Value {
        let wording = self.wording();
        let in_values = |trace: &[Values], role| -> Value {
            trace
                .iter()
                .map(|step| wording.items_json(step, role))
                .collect()
        };
        let side = |twin: &Twin| {
            json!({
                "history": in_values(&twin.history, Role::Hidden),
                "inputs": in_values(&twin.steps, Role::Input),
                "outputs": in_values(&twin.steps, Role::Output),
                "breach": self.breach_json(&twin.breach),
            })
        };
        twins.sides.iter().map(side).collect()
    }

    fn suspicion_json(&self, suspicion: &Suspicion) -> Value {
        let (code, clauses, message) = match suspicion {
            Suspicion::ContradictoryAssumptions(Subset { members, .. }) => (
                Code::ContradictoryAssumptions,
                members,
                format!("No {} satisfies what is assumed in", self.trace_noun()),
            ),
            Suspicion::BreaksAssumptions(Subset { members, .. }) => (
                Code::BreaksAssumption,
                members,
                "The controller wins by breaking what is assumed in".to_owned(),
            ),
            Suspicion::StopsAtOnce(clauses) => (
                Code::StopsAtOnce,
                clauses,
                "The controller wins by stopping before any response is asked for by".to_owned(),
            ),
        };
        let message = format!("{message} {}.", self.mentions(clauses));
        json!({"code": code.as_str(), "message": message, "clauses": self.clauses_json(clauses)})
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

    fn bits_json(&self, values: &Values) -> Value {
        let shown = values.iter().filter(|&&(signal, _)| self.is_shown(signal));
        shown
            .map(|&(signal, value)| (self.name(signal), value))
            .collect()
    }

    fn trace_json(&self, trace: &[Values]) -> Value {
        trace.iter().map(|step| self.bits_json(step)).collect()
    }
}

fn relaxation_json(bound: &Relaxation) -> Value {
    let mut json = json!({"line": bound.line, "from": bound.from, "to": bound.to});
    if let Some((name, from, to)) = &bound.parameter {
        json["parameter"] = json!({"name": name, "from": from, "to": to});
    }
    json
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
