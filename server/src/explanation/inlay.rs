//! Short labels inside the text: the step count, the core, and how a play that is explored stands.

use ltlf_synthesis::Play;

use super::Explainer;
use super::phrase::count;
use super::state::state;

impl Explainer<'_> {
    /// The labels, each with the offset that it follows, in order.
    pub(crate) fn inlay_hints(&self, play: Option<&Play>, selected: usize) -> Vec<(usize, String)> {
        let head = self.specification.anchor().end;
        let end = |clause| self.specification.clause(clause).span.end;
        let mut hints = Vec::new();
        if let Some(steps) = self.explanation.steps {
            hints.push((head, format!("stops within {}", count(steps, "step"))));
        }
        for &clause in self.stakes() {
            let others = self.other_stakes(clause);
            let label = match others.iter().all(|&id| self.own_line(id).is_some()) {
                _ if others.is_empty() => "cannot be met".to_owned(),
                true => format!("conflicts with {}", self.mentions(&others)),
                false => format!(
                    "conflicts with {}",
                    count(others.len(), "other requirement")
                ),
            };
            hints.push((end(clause), label));
        }
        for rule in self.rules() {
            hints.push((end(rule), "a rule that it must keep".to_owned()));
        }
        // Until the user takes a play in hand, its details would only be clutter.
        let explored = play.filter(|play| selected < play.steps.len() || !self.is_telling(play));
        let has_step = |play: &&Play| play.judged && (1..=play.steps.len()).contains(&selected);
        if let Some(play) = explored.filter(has_step) {
            let belief = play.belief_after(selected);
            hints.push((
                head,
                format!("step {selected}: {}", self.belief_summary(belief)),
            ));
            for tally in &belief.tallies {
                let label = format!("step {selected}: {}", state(tally, belief));
                hints.push((end(tally.clause), label));
            }
        }
        hints.sort_by_key(|&(offset, _)| offset);
        hints
    }
}
