//! Short labels inside the text: the step count, the core, and how a play that is explored stands.

use ltlf_synthesis::{Belief, Left, Play, Standing};

use super::Explainer;
use super::phrase::count;
use super::story::share;

impl Explainer<'_> {
    /// The labels, each with the offset that it follows, in order.
    pub(crate) fn inlay_hints(&self, play: Option<&Play>, selected: usize) -> Vec<(usize, String)> {
        let head = self.specification.anchor().end;
        let end = |clause| self.specification.clause(clause).span.end;
        let mut hints = Vec::new();
        if let Some(steps) = self.explanation.steps {
            hints.push((head, format!("stops within {}", count(steps, "step"))));
        }
        let core = self.explanation.core();
        for (place, &clause) in (1..).zip(core) {
            hints.push(match core.len() {
                1 => (end(clause), "conflict: cannot be met".to_owned()),
                all => (end(clause), format!("conflict {place} of {all}")),
            });
        }
        // Until the user takes a play in hand, its details would only be clutter.
        let explored = play.filter(|play| selected < play.steps.len() || !self.is_telling(play));
        if let Some(play) = explored.filter(|play| (1..=play.steps.len()).contains(&selected)) {
            let belief = play.belief_after(selected);
            hints.push((
                head,
                format!("step {selected}: {}", self.belief_summary(belief)),
            ));
            let same_clause =
                |a: &Standing, b: &Standing| a.obligation.clause == b.obligation.clause;
            for ways in belief.standings.chunk_by(same_clause) {
                let label = format!("step {selected}: {}", standing_label(belief, ways));
                hints.push((end(ways[0].obligation.clause), label));
            }
        }
        hints.sort_by_key(|&(offset, _)| offset);
        hints
    }
}

fn standing_label(belief: &Belief, ways: &[Standing]) -> String {
    let failing = || ways.iter().filter(|way| way.obligation.fails);
    let broken = failing().filter(|way| way.obligation.left == Left::Impossible);
    let (state, affected) = match (
        broken.map(|way| way.worlds).sum(),
        failing().map(|way| way.worlds).sum(),
    ) {
        (0, 0) if ways.iter().all(|way| way.obligation.left == Left::Nothing) => {
            return "met".to_owned();
        }
        (0, 0) => return "holds so far".to_owned(),
        (0, unmet) => ("not met yet", unmet),
        (broken, _) => ("broken", broken),
    };
    let is_exact =
        ways.iter().map(|way| way.worlds).sum::<usize>() == belief.count && !belief.capped;
    match affected {
        _ if !is_exact => format!("{state} in some worlds"),
        all if all == belief.count => state.to_owned(),
        some => format!("{state} in {}", share(some, belief)),
    }
}
