//! Possible histories and what can still be met, by enumeration.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use ltlf_problem::{Clause, ClauseId, Goal, Problem, Role, Section};
use ltlf_synthesis::{Purpose, Values, purposes};

use crate::support::*;

pub(super) fn valuation(values: &Values) -> Valuation {
    (values.iter()).fold(Valuation::default(), |all, &(signal, value)| {
        all.with(signal, value)
    })
}

pub(super) fn with_history(observed: &[Valuation], history: &[Values]) -> Vec<Valuation> {
    assert_eq!(observed.len(), history.len());
    let steps = observed.iter().zip(history);
    steps
        .map(|(&seen, hidden)| seen | valuation(hidden))
        .collect()
}

/// Every way to set the signals with `role`.
pub(super) fn moves(problem: &Problem, role: Role) -> Vec<Values> {
    let values = |all: Valuation| {
        let signals = problem.signals_with(role);
        signals.map(|id| (id, all.get(id))).collect()
    };
    valuations(problem, role).into_iter().map(values).collect()
}

/// With a backup goal, not every assumption tells which worlds are possible.
pub(super) fn has_one_goal(problem: &Problem) -> bool {
    problem.clauses.iter().all(|c| c.goal == Goal::Main)
}

/// Some clauses, and the traces that can still be continued to satisfy them.
pub(super) struct Prospect<'a> {
    problem: &'a Problem,
    game: Game,
    letters: Vec<Valuation>,
    answers: RefCell<HashMap<usize, bool>>,
}

impl<'a> Prospect<'a> {
    pub(super) fn of(problem: &'a Problem, wanted: impl Fn(ClauseId) -> bool) -> Prospect<'a> {
        let mut alone = problem.clone();
        alone.clauses = ((0..).map(ClauseId).zip(&problem.clauses))
            .filter(|&(id, _)| wanted(id))
            .map(|(_, clause)| Clause::new(Section::Guarantee, clause.formula))
            .collect();
        for signal in &mut alone.signals {
            signal.role = Role::Output;
        }
        Prospect {
            problem,
            game: Game::new(&alone),
            letters: valuations(&alone, Role::Output),
            answers: RefCell::default(),
        }
    }

    pub(super) fn of_assumptions(problem: &'a Problem) -> Prospect<'a> {
        Prospect::of(problem, |id| {
            problem.clauses[id.index()].section.is_assumption()
        })
    }

    pub(super) fn of_rules(problem: &'a Problem) -> Prospect<'a> {
        let purposes = purposes(problem);
        Prospect::of(problem, |id| purposes[id.index()] == Some(Purpose::Rule))
    }

    fn state(&self, trace: &[Valuation]) -> usize {
        (trace.iter()).fold(0, |state, &letter| self.game.after(state, letter))
    }

    /// Whether `trace`, or some longer one, satisfies the clauses.
    pub(super) fn is_open(&self, trace: &[Valuation]) -> bool {
        let start = self.state(trace);
        let mut answers = self.answers.borrow_mut();
        *answers.entry(start).or_insert_with(|| {
            let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
            while let Some(state) = pending.pop() {
                let next = self.letters.iter().map(|&l| self.game.after(state, l));
                pending.extend(next.filter(|&next| seen.insert(next)));
            }
            seen.into_iter().any(|state| self.game.may_stop(state))
        })
    }

    /// Whether some continuation of `trace` meets the clauses for the first time after `steps` more.
    pub(super) fn is_first_met_after(&self, trace: &[Valuation], steps: usize) -> bool {
        let mut states = BTreeSet::from([self.state(trace)]);
        for _ in 0..steps {
            let unmet = states.iter().filter(|&&state| !self.game.may_stop(state));
            let next = |&state| self.letters.iter().map(move |&l| self.game.after(state, l));
            states = unmet.flat_map(next).collect();
        }
        states.into_iter().any(|state| self.game.may_stop(state))
    }

    /// The full traces that look like `observed` and are open.
    pub(super) fn histories(&self, observed: &[Valuation]) -> Vec<Vec<Valuation>> {
        let mut histories = hidden_histories(self.problem, observed);
        histories.retain(|history| self.is_open(history));
        histories
    }
}
