//! Two hidden histories that look the same and need different outputs.
//!
//! The search goes back along the best try to the latest step at which the history that defeats it
//! could still be won, had the controller known it. A controller that bets on that history is
//! defeated by another, and the solver then shows that no controller wins both.

use std::cmp::Reverse;

use ltlf_problem::{
    Clause, Formula, Formulas, Goal, Node, Role, Section, Semantics, SignalId, Traces,
};

use super::blame::focused;
use super::telling::strategy_of;
use super::{Approach, Explanation, Failure, Twin, Twins, separation};
use crate::belief::tracker::Tracker;
use crate::belief::{Purpose, Values, purposes};
use crate::budget::Budget;
use crate::machine::merge::Reactions;
use crate::machine::{Move, Player, Reaction, Target};
use crate::play::duel::Duel;
use crate::play::{Opponent, observe};
use crate::question::{Oracle, Variant};
use crate::strategy::{Steps, Strategy};

/// For the whole search. Without twins there is still a story.
const WORK: u64 = 9 << 20;
/// The histories that are tried in pairs at one step.
const MOST_HISTORIES: usize = 4;

type History = Vec<Values>;

pub(super) fn find(oracle: &Oracle, whole: Opponent, found: &Explanation) -> Option<Twins> {
    let (conflict, play) = found.conflict.as_ref().zip(found.play.as_ref())?;
    if !matches!(conflict.failure, Some(Failure::LacksInformation(_)))
        || whole.problem.traces == Traces::Infinite
    {
        return None;
    }
    let problem = &focused(whole.problem, &conflict.core.members);
    let mut search = Search {
        oracle: oracle.for_extras(WORK),
        opponent: Opponent { problem, ..whole },
        trace: play.steps.iter().map(|step| step.observed()).collect(),
    };
    let breach = match **problem == *whole.problem {
        true => play.steps.last()?.breach.clone()?,
        false => {
            let replayed = |budget: &Budget| observe(problem, &search.trace, budget);
            search.oracle.attempt(2, replayed)?.steps.pop()?.breach?
        }
    };
    let mut steps = (0..search.trace.len()).rev();
    let mut twins = steps.find_map(|step| search.at(step, &breach.history))?;
    // If only time is short, whether they could be told apart is beside the point.
    if found.approach != Some(Approach::TakesLonger) {
        let [one, other] = twins.sides.each_ref().map(|side| &side.history);
        let mut both = search.knowing(one.len() - 1, &[one, other]);
        let hidden = Vec::from_iter(one.iter().map(|step| search.with_role(step, Role::Hidden)));
        let is_first = script(&mut both.0.formulas, &hidden, Node::WeakNext);
        twins.inseparable = separation::obstacles(&mut search.oracle, problem, &both, is_first);
    }
    Some(twins)
}

struct Search<'a> {
    oracle: Oracle,
    opponent: Opponent<'a>,
    /// The inputs and outputs of the best try.
    trace: Vec<Values>,
}

impl Search<'_> {
    /// Twins that both fit the steps before `step`, starting from the history `seed`.
    fn at(&mut self, step: usize, seed: &[Values]) -> Option<Twins> {
        let mut history = seed[..=step].to_vec();
        let mut winnable: Vec<(History, Strategy)> = Vec::new();
        while winnable.len() < MOST_HISTORIES && !self.oracle.is_spent() {
            let at_once = self.winning_at_once(&history);
            let controller = at_once.or_else(|| self.honest_controller(step, &[&history]))?;
            for (other, for_other) in &winnable {
                let both = self.knowing(step, &[other, &history]);
                let refute =
                    |budget: &Budget| strategy_of(Player::Environment, &both, Steps::ANY, budget);
                if let Some(counter) = self.oracle.attempt(2, refute).flatten() {
                    let pair = [(other, for_other), (&history, &controller)];
                    return self.told_apart(Opponent::new(&both, &counter), pair);
                }
            }
            winnable.push((history, controller));
            let all: Vec<&History> = winnable.iter().map(|(history, _)| history).collect();
            let for_all = match &winnable[..] {
                [(_, only)] => only.clone(),
                _ => self.honest_controller(step, &all)?,
            };
            let duel = |budget: &Budget| self.opponent.duel((&for_all).into(), &[], budget);
            let breach = self.oracle.attempt(1, duel)??.breach?;
            history = breach.history.get(..=step)?.to_vec();
        }
        None
    }

    /// A controller that follows the best try, and wins in the last step of `history` if that is
    /// the true one. This is the usual bet, and far easier to find than to solve for.
    fn winning_at_once(&mut self, history: &History) -> Option<Strategy> {
        let (problem, step) = (self.opponent.problem, history.len() - 1);
        let outputs = Vec::from_iter(problem.signals_with(Role::Output));
        let unseen = Vec::from_iter(history.iter().map(|at| self.with_role(at, Role::Hidden)));
        let opening = match problem.semantics {
            Semantics::Mealy => self.with_role(&self.trace[step], Role::Input),
            Semantics::Moore => Vec::new(),
        };
        let played = &self.trace[..step];
        let last = self.oracle.attempt(1, |budget| {
            let trace =
                (played.iter().zip(&unseen)).map(|(seen, unseen)| [&seen[..], unseen].concat());
            Tracker::ask_after(problem, trace, budget, |tracker, at| {
                tracker.finishing_move(at, &[&opening[..], &unseen[step]].concat(), &outputs)
            })
        })??;
        let mut reactions = Reactions::default();
        let state = |(at, values): (usize, &Values)| {
            let set = values
                .iter()
                .copied()
                .filter(|(id, _)| outputs.contains(id))
                .collect();
            let to = if at == step {
                Target::Stop
            } else {
                Target::State(at + 1)
            };
            reactions.add(Reaction::Move(Move { set, to }))
        };
        let states = played
            .iter()
            .chain([&last])
            .enumerate()
            .map(state)
            .collect();
        Some(Strategy::Machine(
            reactions.into_machine(Player::Controller, states),
        ))
    }

    /// A controller for these histories, unless it wins by making them impossible.
    fn honest_controller(&mut self, step: usize, histories: &[&History]) -> Option<Strategy> {
        let problem = self.knowing(step, histories);
        // What it does for one history is told to the user, so it should not dawdle.
        let steps = match histories {
            [_] => Steps::FewIfOver(step + 1),
            _ => Steps::ANY,
        };
        self.oracle.attempt(2, |budget| {
            let Some(controller) = strategy_of(Player::Controller, &problem, steps, budget)? else {
                return Ok(None);
            };
            let is_honest = Opponent::new(&problem, &controller).has_honest_play(budget)?;
            Ok(is_honest.then_some(controller))
        })?
    }

    /// What the controller for each history does, and how it fares under the other.
    fn told_apart(
        &mut self,
        opponent: Opponent,
        pair: [(&History, &Strategy); 2],
    ) -> Option<Twins> {
        let purposes = purposes(self.opponent.problem);
        let [one, other] = pair.map(|(history, controller)| {
            let duel = |budget: &Budget| opponent.duel(controller.into(), &[], budget);
            let Duel { steps, breach } = self.oracle.attempt(1, duel)??;
            let mut breach = breach?;
            // Once it sees that its bet is lost, a controller may do anything.
            (breach.broken).retain(
                |id| matches!(purposes.get(id.index()), Some(&Some(p)) if p != Purpose::Rule),
            );
            (breach.broken).sort_by_key(|id| Reverse(purposes[id.index()]));
            let &clause = breach.broken.first()?;
            let fatal = |budget: &Budget| {
                self.opponent
                    .fatal_step(clause, &steps, &breach.history, budget)
            };
            Some(Twin {
                history: history.clone(),
                fatal: self.oracle.attempt(1, fatal)?,
                steps,
                breach,
            })
        });
        let (one, other) = one.zip(other)?;
        let outputs = |step: &Values| self.with_role(step, Role::Output);
        let same = one.steps.iter().zip(&other.steps);
        Some(Twins {
            parting: same.take_while(|(a, b)| outputs(a) == outputs(b)).count(),
            sides: [one, other],
            inseparable: None,
        })
    }

    /// The problem in which the best try has been played up to `step`, and the hidden signals have
    /// one of `histories`, which include that step.
    fn knowing(&self, step: usize, histories: &[&History]) -> Variant {
        let problem = self.opponent.problem;
        let seen_first = usize::from(problem.semantics == Semantics::Mealy);
        let part = |steps: &[Values], role| {
            Vec::from_iter(steps.iter().map(|step| self.with_role(step, role)))
        };
        let mut outputs = part(&self.trace[..step], Role::Output);
        // The step has to take place, whatever is set in it.
        outputs.push(Vec::new());
        let inputs = part(&self.trace[..step + seen_first], Role::Input);
        let Variant(mut known) = Variant::of(problem).adding(Section::Preset, |arena| {
            script(arena, &outputs, Node::StrongNext)
        });
        let arena = &mut known.formulas;
        let mut scripted = |history| script(arena, &part(history, Role::Hidden), Node::WeakNext);
        let either = Vec::from_iter(histories.iter().map(|history| scripted(history)));
        let (either, seen) = (arena.any(either), script(arena, &inputs, Node::WeakNext));
        let assumed = arena.all([seen, either]);
        for goal in [Goal::Main, Goal::Backup] {
            if problem.clauses.iter().any(|clause| clause.goal == goal) {
                let mut clause = Clause::new(Section::Initially, assumed);
                clause.goal = goal;
                known.add_clause(clause);
            }
        }
        Variant(known)
    }

    /// The memory of a past operator is left out: it may follow from outputs that are still to be chosen.
    fn with_role(&self, step: &Values, role: Role) -> Values {
        let signals = &self.opponent.problem.signals;
        let is_wanted = |(id, _): &(SignalId, bool)| {
            signals[id.index()].role == role && !signals[id.index()].auxiliary
        };
        step.iter().copied().filter(is_wanted).collect()
    }
}

/// The formula that the first steps have these values.
fn script(arena: &mut Formulas, steps: &[Values], next: fn(Formula) -> Node) -> Formula {
    let mut rest = None;
    for values in steps.iter().rev() {
        let mut parts = Vec::from_iter(rest.map(|rest| arena.add(next(rest))));
        for &(signal, value) in values {
            let atom = arena.add(Node::Signal(signal));
            parts.push(if value {
                atom
            } else {
                arena.add(Node::Not(atom))
            });
        }
        rest = Some(arena.all(parts));
    }
    rest.unwrap_or(Formula::TRUE)
}
