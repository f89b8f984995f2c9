//! On a signal: its values along the play, or what the controller can tell of them.

use ltlf_problem::{Role, SignalId};
use ltlf_synthesis::{Step, value_of};

use super::{Focus, MOST_ROWS};
use crate::explanation::Explainer;

use crate::explanation::page::Page;
use crate::explanation::phrase::{code, count};
use crate::explanation::story::window;

const MOST_COLUMNS: usize = 8;

impl Explainer<'_> {
    pub(super) fn signal(&self, page: &mut Page, focus: Focus, named: &[SignalId]) -> Option<()> {
        let &first = named.first()?;
        let signal = self.reading_of(first).unwrap_or(first);
        let bits = self.siblings(signal);
        let name = format!(
            "**{}**",
            code(self.bus_of(signal).unwrap_or(self.label(signal)))
        );
        let real = |bit| {
            (self.problem.signals_with(Role::Hidden)).find(|&s| self.reading_of(s) == Some(bit))
        };
        let play = self.play_name(focus.play);
        let is_hidden = self.role(signal) == Role::Hidden;
        page.say(match self.role(signal) {
            Role::Hidden => format!("{name} is hidden. What the controller can tell, on {play}:"),
            Role::Input if real(signal).is_some() => format!(
                "{name} is unreliable. What the controller reads and what may really be so, on {play}:"
            ),
            Role::Input => format!("{name} is an observable input. What the controller sees, on {play}:"),
            Role::Output => format!("{name} is an output. What the controller sets, on {play}:"),
        });

        let at = bits.iter().position(|&bit| bit == signal).unwrap_or(0);
        let shown = &bits[window(bits.len(), at, MOST_COLUMNS)];
        let columns: Vec<SignalId> = shown
            .iter()
            .flat_map(|&bit| [Some(bit), real(bit)])
            .flatten()
            .collect();
        let heading = |&column: &SignalId| match (self.reading_of(column), real(column)) {
            (Some(reading), _) => format!("{} really", code(self.label(reading))),
            (None, Some(_)) => format!("{} as read", code(self.label(column))),
            (None, None) => code(self.label(column)),
        };
        let mut headings = self.step_headings();
        headings.extend(columns.iter().map(heading));
        headings.push("that is".to_owned());
        let row = |(number, step): (usize, &Step)| {
            let mut row = self.step_cells(focus.label(number), step);
            row.extend(
                columns
                    .iter()
                    .map(|&column| self.value_cell(step, column).to_owned()),
            );
            if is_hidden && !step.knowledge.consistent {
                row.push(self.knowledge_text(focus.play, &step.knowledge));
            } else if is_hidden {
                row.extend(self.alternatives(focus.play, &step.knowledge, &bits));
            }
            row
        };
        page.table(headings, focus.steps(MOST_ROWS).map(row).collect());
        page.say(focus.omissions(MOST_ROWS));
        if shown.len() < bits.len() {
            page.say(format!("The bus has {}.", count(bits.len(), "bit")));
        }
        if is_hidden {
            page.say(self.outcome(focus.play, focus.selected));
        }
        Some(())
    }

    fn value_cell(&self, step: &Step, signal: SignalId) -> &'static str {
        let values = match self.role(signal) {
            Role::Input => &step.inputs,
            Role::Output => &step.outputs,
            Role::Hidden if step.knowledge.consistent => &step.knowledge.known,
            Role::Hidden => return "–",
        };
        match value_of(values, signal) {
            Some(true) => "**yes**",
            Some(false) => "no",
            None => "?",
        }
    }
}
