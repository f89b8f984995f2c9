//! A replay as JSON. Scripts rely on these names.
//!
//! The steps come before the outcome, so that none has to be kept.

use std::io::{self, Write};

use ltlf_problem::{Problem, Role, SignalId};
use ltlf_synthesis::{Coding, Known, Notation, Quantity, RunMonitor, value_of};
use serde_json::{Map, Value, json};

use super::{End, Printer, name};
use crate::cli::report::Report;
use crate::log::{self, Row};

pub(super) struct Json<'a> {
    problem: Option<&'a Problem>,
    /// The start of the object, until it is written.
    opening: Option<String>,
    has_play: bool,
}

impl<'a> Json<'a> {
    pub(super) fn new(report: &'a Report, log: &str, has_play: bool) -> Json<'a> {
        let problem = report.specification().map(|found| found.problem());
        let (file, log, traces) = (
            json!(report.file),
            json!(log),
            json!(problem.map(|p| p.traces)),
        );
        let play = if has_play { "\"play\":[" } else { "" };
        Json {
            problem,
            opening: Some(format!(
                "{{\"file\":{file},\"log\":{log},\"traces\":{traces},{play}"
            )),
            has_play,
        }
    }
}

impl Printer for Json<'_> {
    fn step(
        &mut self,
        out: &mut dyn Write,
        notation: &Notation,
        row: &Row,
        monitor: &RunMonitor,
    ) -> io::Result<()> {
        let problem = self.problem.expect("only a specification has steps");
        let name_of = |signal: SignalId| problem.signals[signal.index()].name.as_str();
        let visible = |role| -> Value {
            let own = row
                .values
                .iter()
                .filter(|(s, _)| problem.signals[s.index()].role == role);
            own.map(|&(signal, value)| (name_of(signal), value))
                .collect()
        };
        let (mut values, mut certain, mut possible) = (Map::new(), Map::new(), Map::new());
        for variable in &problem.variables {
            if variable
                .bits
                .iter()
                .all(|&bit| value_of(&row.values, bit).is_some())
            {
                let value = variable.decode(|bit| value_of(&row.values, bit) == Some(true));
                values.insert(variable.name.clone(), json!(value));
            }
        }
        for ((_, quantity), known) in notation.with_role(Role::Hidden).zip(monitor.known()) {
            let bit = |&bit: &SignalId| {
                (
                    name_of(bit).to_owned(),
                    json!(value_of(&known.certain, bit)),
                )
            };
            certain.extend(quantity.bits.iter().map(bit));
            if let Some(all) = declared_values(quantity, known) {
                if let Some([only]) = all.as_deref() {
                    values.insert(quantity.name.clone(), json!(only));
                }
                possible.insert(quantity.name.clone(), json!(all));
            }
        }
        let step = json!({
            "inputs": visible(Role::Input),
            "outputs": visible(Role::Output),
            "values": values,
            "known": certain,
            "possible": possible,
            "outcome": name(monitor.judgement().outcome),
        });
        out.write_all(self.opening.take().as_deref().unwrap_or(",").as_bytes())?;
        Ok(serde_json::to_writer(out, &step)?)
    }

    fn end(&mut self, out: &mut dyn Write, end: &End) -> io::Result<()> {
        let fields = match end {
            End::Invalid(reason) => json!({"outcome": "invalid", "step": null, "reason": reason}),
            End::Unknown(reason) => json!({"outcome": "unknown", "step": null, "reason": reason}),
            End::Judged {
                specification,
                judgement,
                row,
            } => {
                let sources = judgement.clauses.iter().map(|&id| specification.clause(id));
                let clauses: Value = sources
                    .map(|s| json!({"line": s.line, "text": s.text}))
                    .collect();
                let sentences = [
                    vec![log::sentence(judgement, specification)],
                    log::remarks(judgement),
                ];
                json!({
                    "outcome": name(judgement.outcome),
                    "step": judgement.step,
                    "row": row,
                    "steps": judgement.steps,
                    "clauses": clauses,
                    "summary": sentences.concat().join(" "),
                    "complete": !judgement.is_shortsighted,
                })
            }
        };
        let opening = self.opening.take().unwrap_or_default();
        let closing = if self.has_play { "]," } else { "" };
        writeln!(out, "{opening}{closing}{}", &fields.to_string()[1..])
    }
}

/// For a number or a name: the values that it may have, unless they are many.
fn declared_values(quantity: &Quantity, known: &Known) -> Option<Option<Vec<ltlf_problem::Value>>> {
    let Coding::Declared(variable) = &quantity.coding else {
        return None;
    };
    let decode = |bits: &Vec<_>| variable.decode(|bit| value_of(bits, bit) == Some(true));
    Some(known.possible.as_ref().map(|all| {
        let mut values: Vec<_> = all.iter().filter_map(decode).collect();
        values.sort_unstable();
        values.dedup();
        values
    }))
}
