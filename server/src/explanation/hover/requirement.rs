//! On a requirement: what is left of it at each step, and in which worlds it fails.

use ltlf_problem::ClauseId;
use ltlf_synthesis::{Belief, Left, Obligation, Standing};

use super::{Focus, MOST_ROWS};
use crate::explanation::Explainer;
use crate::explanation::page::{Page, led_by};
use crate::explanation::phrase::code;
use crate::explanation::story::{share, standings};

const MOST_STEPS: usize = 8;

impl Explainer<'_> {
    pub(super) fn requirement(&self, page: &mut Page, focus: Focus, clause: ClauseId) {
        let in_core = self.explanation.core().contains(&clause);
        page.say(format!(
            "**This requirement**{} What the controller has left of it after each step, on {}:",
            if in_core {
                " is part of the conflict."
            } else {
                "."
            },
            self.play_name(focus.play)
        ));
        let mut headings = self.step_headings();

        headings.extend(["if it stops", "left to do", "in", "such as"].map(String::from));
        let ways_in_a_step = (MOST_ROWS / focus.steps(MOST_STEPS).count().max(1)).max(2);
        let mut rows = Vec::new();
        for (number, step) in focus.steps(MOST_STEPS) {
            let ways = standings(&step.belief, clause).iter().take(ways_in_a_step);
            let mut ways: Vec<Vec<String>> = ways
                .map(|way| self.standing_cells(&step.belief, way))
                .collect();
            if ways.is_empty() {
                ways.push(match step.belief.count {
                    0 => vec!["–".to_owned(), self.belief_summary(&step.belief)],
                    _ => vec!["holds".to_owned(), "all of it".to_owned()],
                });
            }
            rows.extend(led_by(self.step_cells(focus.label(number), step), ways));
        }
        page.table(headings, rows);
        page.say(focus.omissions(MOST_STEPS));
    }

    fn standing_cells(&self, belief: &Belief, standing: &Standing) -> Vec<String> {
        let Obligation { fails, left, .. } = &standing.obligation;
        let left = match (left, fails) {
            (Left::Impossible, true) => "broken for good".to_owned(),
            (Left::Impossible, false) => "stop now".to_owned(),
            (Left::Nothing, true) => "one more step".to_owned(),
            (Left::Nothing, false) => "nothing".to_owned(),
            (Left::Everything, _) => "all of it".to_owned(),
            (Left::Formula(text), _) => code(text),
        };
        let mut cells = vec![if *fails { "**fails**" } else { "holds" }.to_owned(), left];
        if belief.count > 1 || belief.capped {
            cells.push(share(standing.worlds, belief));
            cells.extend(standing.witness.iter().map(|history| self.history(history)));
        }
        cells
    }
}
