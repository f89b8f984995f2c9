//! A replay as text for people.

use std::io::{self, Write};

use ltlf_problem::{Role, Value};
use ltlf_synthesis::{Coding, Known, Notation, Quantity, Reading, RunMonitor, RunOutcome, Values};

use super::{End, Printer, name};
use crate::export::spelling::alternatives;
use crate::log::{self, Row};

/// The most clauses whose text is shown.
const MOST_CLAUSES: usize = 5;

pub(super) struct Text<'a> {
    log: &'a str,
    has_steps: bool,
    outcome: RunOutcome,
}

impl Text<'_> {
    pub(super) fn new(log: &str) -> Text<'_> {
        Text {
            log,
            has_steps: false,
            outcome: RunOutcome::Undecided,
        }
    }
}

impl Printer for Text<'_> {
    fn step(
        &mut self,
        out: &mut dyn Write,
        notation: &Notation,
        row: &Row,
        monitor: &RunMonitor,
    ) -> io::Result<()> {
        let judgement = monitor.judgement();
        if self.outcome == RunOutcome::AssumptionBroken {
            return Ok(());
        }
        let visible = |role| {
            notation
                .with_role(role)
                .map(|(_, q)| is(q, &[q.read_in(&row.values)]))
                .collect()
        };
        let hidden = notation.with_role(Role::Hidden).zip(monitor.known());
        let known = hidden.flat_map(|((_, quantity), known)| knowledge(quantity, known));
        let lists: [(&str, Vec<String>); 3] = [
            ("sees", visible(Role::Input)),
            ("sets", visible(Role::Output)),
            ("can tell", known.collect()),
        ];
        let lists = lists.iter().filter(|(_, list)| !list.is_empty());
        let parts: Vec<String> = lists
            .map(|(verb, list)| format!("{verb} {}", list.join(", ")))
            .collect();
        write!(out, "step {}: {}", judgement.steps, parts.join("; "))?;
        self.has_steps = true;
        match std::mem::replace(&mut self.outcome, judgement.outcome) == judgement.outcome {
            true => writeln!(out),
            false => writeln!(out, "  [{}]", name(judgement.outcome)),
        }
    }

    fn end(&mut self, out: &mut dyn Write, end: &End) -> io::Result<()> {
        let (gap, log) = (if self.has_steps { "\n" } else { "" }, self.log);
        let (specification, judgement, row) = match end {
            End::Judged {
                specification,
                judgement,
                row,
            } => (specification, judgement, row),
            End::Unknown(reason) => return writeln!(out, "{gap}{log}: unknown: {reason}"),
            End::Invalid(reason) => {
                out.flush()?;
                return writeln!(io::stderr(), "error: {reason}");
            }
        };
        let place = judgement
            .step
            .zip(*row)
            .map(|(step, row)| format!(" in step {step} (row {row})"));
        writeln!(
            out,
            "{gap}{log}: {}{}",
            name(judgement.outcome),
            place.unwrap_or_default()
        )?;
        writeln!(out, "{}", log::sentence(judgement, specification))?;
        for &clause in judgement.clauses.iter().take(MOST_CLAUSES) {
            let source = specification.clause(clause);
            let words: Vec<&str> = source.text.split_whitespace().collect();
            writeln!(out, "  line {}: {}", source.line, words.join(" "))?;
        }
        (log::remarks(judgement).iter()).try_for_each(|remark| writeln!(out, "{remark}"))
    }
}

/// That `quantity` has one of these values.
fn is(quantity: &Quantity, readings: &[Reading]) -> String {
    let label = &quantity.label;
    match readings {
        [Reading::Flag(true)] => label.clone(),
        [Reading::Flag(false)] => format!("!{label}"),
        _ => {
            let value = |reading: &Reading| match reading {
                Reading::Value(value) => value.clone(),
                other => Value::Name(other.to_string()),
            };
            format!(
                "{label}={}",
                alternatives(&Vec::from_iter(readings.iter().map(value)))
            )
        }
    }
}

/// What is known of `quantity`, unless that is nothing.
fn knowledge(quantity: &Quantity, known: &Known) -> Vec<String> {
    let bit = |&(signal, holds): &(_, bool)| {
        let at = quantity.bits.iter().position(|&bit| bit == signal)?;
        Some(format!(
            "{}{}[{at}]",
            if holds { "" } else { "!" },
            quantity.label
        ))
    };
    let is_plain_bus = quantity.coding == Coding::Set;
    // The single bits say it all if the others are free.
    let is_product =
        |all: &[Values]| all.len().ilog2() as usize + known.certain.len() == quantity.bits.len();
    match known.possible.as_deref() {
        Some([]) => Vec::new(),
        Some(all) if all.len() == 1 || !(is_plain_bus && is_product(all)) => {
            let mut readings: Vec<Reading> =
                all.iter().map(|values| quantity.read_in(values)).collect();
            readings.sort_unstable();
            readings.dedup();
            let is_news = readings.len() == 1 || (readings.len() as u64) < quantity.size();
            Vec::from_iter(is_news.then(|| is(quantity, &readings)))
        }
        _ if matches!(quantity.coding, Coding::Declared(_)) => Vec::new(),
        _ => known.certain.iter().filter_map(bit).collect(),
    }
}
