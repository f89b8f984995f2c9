//! How requirements stand in a belief state. What is left of one is its line and its state.

use ltlf_problem::{ClauseId, Role, Traces};
use ltlf_synthesis::{Belief, Breach, Left, Obligation, Purpose, Tally};

use super::Explainer;
use super::phrase::{count, listed, number, plain};

impl Explainer<'_> {
    /// The requirement to name for a breach: an illegal move, else a danger, else a goal.
    pub(crate) fn culprit(&self, breach: &Breach) -> ClauseId {
        let culprit = breach.broken.iter().min_by_key(|&&id| self.rank(id));
        *culprit.expect("a breach breaks something")
    }

    /// The requirements with the lowest rank are named first.
    pub(super) fn rank(&self, clause: ClauseId) -> impl Ord + use<> {
        let gravity = match self.purpose(clause) {
            Some(Purpose::Rule) => 0,
            Some(Purpose::Danger) => 1,
            _ => 2,
        };
        let is_beside = !self.explanation.core().contains(&clause);
        let is_implicit = self.problem.clauses[clause.index()].implicit;
        (is_implicit, gravity == 2, is_beside, gravity, clause)
    }

    /// One short line, in plain text.
    pub(crate) fn belief_summary(&self, belief: &Belief) -> String {
        plain(&self.belief_text(belief))
    }

    /// The gravest things first: "line 26 broken in 2 of 4 worlds".
    pub(super) fn belief_text(&self, belief: &Belief) -> String {
        if belief.count == 0 && !belief.capped {
            return "an assumption is broken".to_owned();
        } else if belief.worlds.first().is_some_and(|w| w.history.is_empty()) {
            return "everything is still to do".to_owned();
        }
        let mut open: Vec<&Tally> = belief.tallies.iter().filter(|t| t.broken > 0).collect();
        if open.is_empty() {
            open.extend(belief.tallies.iter().filter(|tally| tally.pending > 0));
        }
        open.sort_by_cached_key(|tally| self.rank(tally.clause));
        let brief = |tally: &&Tally| match tally.broken {
            0 => format!("pending{}", time_left(tally, belief)),
            _ => state(tally, belief),
        };
        let states: Vec<String> = open.iter().map(brief).collect();
        let clauses: Vec<ClauseId> = open.iter().map(|tally| tally.clause).collect();
        match &states[..] {
            [] if belief.capped => "too many worlds to count".to_owned(),
            [] => "all holds so far".to_owned(),
            [first, others @ ..] if others.iter().all(|other| other == first) => {
                // They need not be broken in the same worlds.
                let each = if !others.is_empty() && first.contains(" in ") {
                    "each "
                } else {
                    ""
                };
                format!("{} {each}{first}", self.mentions(&clauses))
            }
            _ => {
                let line = |(&id, state)| format!("{} {state}", self.mention(id));
                listed(
                    &Vec::from_iter(clauses.iter().zip(&states).map(line)),
                    "; ",
                    2,
                )
            }
        }
    }

    /// What is left of a requirement in one world, in plain text.
    pub(crate) fn obligation_text(&self, obligation: &Obligation) -> String {
        let state = match (&obligation.left, obligation.fails) {
            (Left::Impossible, true) => "is broken",
            (Left::Impossible, false) => "allows no further step",
            (Left::Nothing, true) => "needs one more step",
            (Left::Nothing, false) => "is met",
            (_, true) => "is pending",
            (Left::Formula(_), false) if self.problem.traces == Traces::Infinite => "is under way",
            (_, false) => "still applies",
        };
        plain(&format!("{} {state}", self.mention(obligation.clause)))
    }

    /// ", such as `w={0}`", if the requirement of `tally` is broken in only some worlds.
    pub(super) fn instance(&self, tally: &Tally, belief: &Belief) -> String {
        let witness = tally.witness.as_deref().unwrap_or_default();
        let history = self.wording().history(witness, Role::Hidden, |_| true);
        match history.is_empty() || tally.broken == belief.count && !belief.capped {
            true => String::new(),
            false => format!(", such as with {history}"),
        }
    }
}

/// How `clause` stands in `belief`.
pub(super) fn tally_of(belief: &Belief, clause: ClauseId) -> Tally {
    match belief.tallies.binary_search_by_key(&clause, |t| t.clause) {
        Ok(at) => belief.tallies[at].clone(),
        Err(_) => Tally::new(clause),
    }
}

/// "pending, 2 steps left".
pub(super) fn state(tally: &Tally, belief: &Belief) -> String {
    match tally {
        _ if belief.count == 0 && !belief.capped => "void: an assumption is broken".to_owned(),
        Tally { broken: 1.., .. } => format!("broken{}", share(tally.broken, belief)),
        Tally { pending: 1.., .. } => {
            format!(
                "pending{}{}",
                share(tally.pending, belief),
                time_left(tally, belief)
            )
        }
        _ if belief.capped => "holds in the worlds that were followed".to_owned(),
        _ if tally.done == belief.count => "met".to_owned(),
        _ => "holds so far".to_owned(),
    }
}

fn time_left(tally: &Tally, belief: &Belief) -> String {
    let left = tally.steps_left.filter(|_| !belief.capped);
    left.map_or_else(String::new, |steps| {
        format!(", {} left", count(steps, "step"))
    })
}

/// " in 1 of 2 worlds"; nothing if it is all of them.
pub(super) fn share(some: usize, belief: &Belief) -> String {
    match belief.capped {
        true => " in some worlds".to_owned(),
        false if some == belief.count => String::new(),
        false => format!(" in {} of {}", number(some), count(belief.count, "world")),
    }
}
