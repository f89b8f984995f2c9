//! Controllers that save a step by stopping while a response is owed.

use std::collections::BTreeMap;

use ltlf_problem::{ClauseId, Formula, Node, Problem, Section, SignalId};
use rustc_hash::FxHashSet;

use super::shape::{ends_within, occurrences};
use super::{Vacuity, responses};
use crate::question::{Oracle, Variant, requirements_of, without};

/// Responses that the controller could give, and finishes sooner by not giving.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pending {
    /// The requirements that have them.
    pub clauses: Vec<ClauseId>,
    /// The fewest steps that do if it gives them, in the worst of the plays that trigger one.
    /// If it does not, fewer do.
    pub steps: usize,
}

/// The requirements that have responses, and these.
struct Responses<'a> {
    problem: &'a Problem,
    by_clause: BTreeMap<ClauseId, FxHashSet<Formula>>,
}

pub(super) fn find(oracle: &mut Oracle, problem: &Problem) -> Option<Option<Vacuity>> {
    let with_responses = |id: ClauseId| {
        let found = responses::of(problem, problem.clauses[id.index()].formula);
        (!found.is_empty()).then_some((id, found))
    };
    let requirements = requirements_of(problem).into_iter();
    let by_clause = requirements.filter_map(with_responses).collect();
    let responses = Responses { problem, by_clause };
    let given = responses.that_can_be_given(oracle)?;
    if given.is_empty() {
        return Some(None);
    }
    let controller = oracle.controller(&responses.insisting(&given))?;
    let Some(most) = controller.and_then(|controller| controller.steps) else {
        return Some(None);
    };
    // The longest play may be one that owes nothing, so each requirement's plays are tried too.
    let mut plays = [None].into_iter().chain(given.iter().copied().map(Some));
    plays.try_fold(None, |found, trigger| match found {
        None => responses.saved_step(oracle, &given, trigger, most),
        found => Some(found),
    })
}

impl Responses<'_> {
    fn insisting(&self, clauses: &[ClauseId]) -> Variant {
        Variant::of(self.problem).rewriting(clauses, |arena, id, root| {
            responses::insisted(arena, root, &self.by_clause[&id])
        })
    }

    /// Requirements whose responses a controller can all give, with those that they trigger.
    fn that_can_be_given(&self, oracle: &mut Oracle) -> Option<Vec<ClauseId>> {
        let all: Vec<ClauseId> = self.by_clause.keys().copied().collect();
        if all.is_empty() || self.can_give(oracle, &all)? {
            return Some(all);
        }
        let signals: Vec<_> = all.iter().map(|&id| self.signals(id)).collect();
        let mut given = Vec::new();
        for first in 0..all.len() {
            // A rule of movement hands its response on for ever, and so is never given in full.
            let mut chain = vec![first];
            for at in 0.. {
                let Some(&link) = chain.get(at) else { break };
                let follows = |next: &usize| !signals[link].0.is_disjoint(&signals[*next].1);
                let more = (0..all.len()).filter(|next| !chain.contains(next));
                chain.extend(more.filter(follows).collect::<Vec<_>>());
            }
            let mut tried: Vec<ClauseId> = chain.iter().map(|&at| all[at]).collect();
            tried.extend(&given);
            tried.sort_unstable();
            tried.dedup();
            if self.can_give(oracle, &tried)? {
                given = tried;
            }
        }
        Some(given)
    }

    fn can_give(&self, oracle: &mut Oracle, clauses: &[ClauseId]) -> Option<bool> {
        oracle.realizable(&self.insisting(clauses))
    }

    /// The signals that the responses of a clause may set, and those that may trigger them.
    fn signals(&self, id: ClauseId) -> (FxHashSet<SignalId>, FxHashSet<SignalId>) {
        let (arena, responses) = (&self.problem.formulas, &self.by_clause[&id]);
        let root = self.problem.clauses[id.index()].formula;
        let outside = occurrences(arena, root, |formula, _| responses.contains(&formula));
        let triggers = outside.into_iter().filter_map(|(f, sign)| match arena[f] {
            Node::Signal(signal) if !sign => Some(signal),
            _ => None,
        });
        let set = arena.signals(responses.iter().copied());
        (set.into_iter().collect(), triggers.collect())
    }

    /// Whether dropping some of the `given` responses shortens the plays that `trigger` one of a
    /// requirement's, or else all plays. With all of them given, `most` steps are enough.
    fn saved_step(
        &self,
        oracle: &mut Oracle,
        given: &[ClauseId],
        trigger: Option<ClauseId>,
        most: usize,
    ) -> Option<Option<Vacuity>> {
        let wins_within = |oracle: &mut Oracle, dropped: &[ClauseId], steps: usize| {
            let bounded = self.insisting(&without(given, dropped));
            oracle.realizable(&bounded.adding(Section::Guarantee, |arena| {
                let exempt = trigger.map_or(Formula::FALSE, |id| {
                    let root = self.problem.clauses[id.index()].formula;
                    responses::untriggered(arena, root, &self.by_clause[&id])
                });
                let in_time = ends_within(arena, steps);
                arena.add(Node::Or(exempt, in_time))
            }))
        };
        let suspects = trigger.map_or(given.to_vec(), |id| vec![id]);
        let (mut enough, mut too_few) = (most, 0);
        let mut tried = most - 1;
        // The first try mostly settles it; the rest is a bisection.
        while too_few + 1 < enough {
            if tried + 1 == enough && !wins_within(oracle, &suspects, tried)? {
                return Some(None);
            }
            match wins_within(oracle, &[], tried)? {
                true => enough = tried,
                false => too_few = tried,
            }
            tried = too_few.midpoint(enough);
        }
        if too_few == 0 || !wins_within(oracle, &suspects, too_few)? {
            return Some(None);
        }
        let saves =
            |oracle: &mut Oracle, dropped: &[ClauseId]| wins_within(oracle, dropped, too_few);
        let mut clauses = suspects.clone();
        clauses.retain(|&id| saves(oracle, &[id]) == Some(true));
        if clauses.is_empty() {
            clauses = oracle.minimize(suspects, saves).members;
        }
        let steps = enough;
        Some(Some(Vacuity::Pending(Pending { clauses, steps })))
    }
}
