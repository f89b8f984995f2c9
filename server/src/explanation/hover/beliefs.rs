//! On the head of a specification: its belief states, as possible worlds.

use ltlf_problem::Role;
use ltlf_synthesis::{Belief, World};

use super::{Focus, MOST_ROWS};
use crate::explanation::Explainer;
use crate::explanation::page::{Page, led_by};
use crate::explanation::phrase::code;
use crate::explanation::story::{share, worlds};

const MOST_STEPS: usize = 4;

impl Explainer<'_> {
    pub(super) fn beliefs(&self, page: &mut Page, focus: Focus) {
        let has_hidden = self.problem.signals_with(Role::Hidden).next().is_some();
        let play = self.play_name(focus.play);
        page.say(match has_hidden {
            true => format!(
                "**Belief states** of the controller, on {play}. A possible world stands for the \
                 hidden histories that fit what it has seen and leave the same to do."
            ),
            false => format!("**Belief states** of the controller, on {play}. Nothing is hidden."),
        });
        let mut headings = self.step_headings();
        let context = headings.len();
        headings.extend(["possible world", "promised next", "left to do"].map(String::from));

        let steps: Vec<_> = focus.steps(MOST_STEPS).collect();
        let mut beliefs = Vec::new();
        if steps.first().is_none_or(|&(number, _)| number == 1) {
            let mut lead = vec![String::new(); context];
            lead[0] = "start".to_owned();
            beliefs.push((lead, &focus.play.start));
        }
        let worlds_in_a_step = MOST_ROWS / steps.len().max(1);
        for (number, step) in steps {
            beliefs.push((self.step_cells(focus.label(number), step), &step.belief));
        }
        let mut rows = Vec::new();
        for (lead, belief) in beliefs {
            let mut worlds = self.belief_rows(belief, worlds_in_a_step);
            if !has_hidden {
                worlds.iter_mut().for_each(|cells| cells[0].clear());
            }
            rows.extend(led_by(lead, worlds));
        }
        page.table(headings, rows);
        page.say(focus.omissions(MOST_STEPS));
        page.say(self.outcome(focus.play, focus.selected));
    }

    /// At most `most` rows: the first worlds, and a count of the others.
    fn belief_rows(&self, belief: &Belief, most: usize) -> Vec<Vec<String>> {
        let all_fit = belief.count <= most.min(belief.worlds.len()) && !belief.capped;
        let shown = belief
            .worlds
            .iter()
            .take(if all_fit { most } else { most - 1 });
        let mut rows: Vec<Vec<String>> = shown.map(|world| self.world_cells(world)).collect();
        if rows.is_empty() {
            rows.push(vec![
                "none".to_owned(),
                String::new(),
                self.belief_summary(belief),
            ]);
        } else if !all_fit {
            let (others, failing) = match (belief.capped, belief.failing) {
                (true, _) => (worlds(belief), String::new()),
                (false, failing) => (
                    format!("{} in all", worlds(belief)),
                    match failing {
                        0 => "nothing fails".to_owned(),
                        some => format!("a requirement fails in {}", share(some, belief)),
                    },
                ),
            };
            rows.push(vec![format!("… {others}"), String::new(), failing]);
        }
        rows
    }

    fn world_cells(&self, world: &World) -> Vec<String> {
        let promises: Vec<String> = world.promises.iter().map(|text| code(text)).collect();
        vec![
            self.history(&world.history),
            promises.join(", "),
            self.obligations_cell(world),
        ]
    }
}
