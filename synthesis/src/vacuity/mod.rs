//! Wins that mean nothing.
//!
//! A verdict is about the formula, and its author believes that it is about their problem. Each
//! way in which the two can part is a question to the solver about a variant, so a finding is
//! never a guess from syntax. Syntax only tells which questions arise.

pub(crate) mod assumptions;
mod claims;
mod guess;
pub(crate) mod idle;
mod patience;
mod pending;
mod pins;
mod responses;
pub(crate) mod shape;

use ltlf_problem::{ClauseId, Formula, Goal, Node, Problem, Quantifier, Traces};

use crate::budget::{Budget, Exhausted};
use crate::question::subset::Subset;
use crate::question::{Oracle, assumptions_of};
pub use claims::{counter_example, ruled_out_by, witness};
pub use guess::Guess;
pub use pending::Pending;
pub use pins::{Pin, PinCause};

/// One question about a win.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// Does any trace satisfy the assumptions?
    Contradiction,
    /// Do the assumptions force an input to one value, although none says so?
    Pinning,
    /// Does the controller win only by making an assumption false?
    Breaking,
    /// Does it win by stopping while an assumption is still open?
    Stopping,
    /// Does it win by stopping before any response is due?
    Idling,
    /// Does it finish sooner only by leaving a response undone?
    Pending,
    /// Does it meet a goal without ever knowing when?
    Guessing,
}

/// A doubt that was confirmed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vacuity {
    /// No trace satisfies these assumptions.
    Contradiction(Subset<ClauseId>),
    /// The assumptions force inputs to one value.
    Pinned(Pin),
    /// The controller can make these assumptions false, and does not win once they are taken away.
    Breaks(Subset<ClauseId>),
    /// The controller loses once the end of the trace no longer breaks these assumptions.
    Stops(Subset<ClauseId>),
    /// The controller can stop after one step, before any of these requirements has asked for its
    /// response, and no other requirement makes it go on.
    Idles(Vec<ClauseId>),
    /// The controller finishes sooner only by leaving a response undone.
    Pending(Pending),
    /// The controller meets a goal, but cannot tell when.
    Guesses(Guess),
}

impl Vacuity {
    /// The question that it answers.
    pub fn doubt(&self) -> Doubt {
        match self {
            Vacuity::Contradiction(_) => Doubt::Contradiction,
            Vacuity::Pinned(_) => Doubt::Pinning,
            Vacuity::Breaks(_) => Doubt::Breaking,
            Vacuity::Stops(_) => Doubt::Stopping,
            Vacuity::Idles(_) => Doubt::Idling,
            Vacuity::Pending(_) => Doubt::Pending,
            Vacuity::Guesses(_) => Doubt::Guessing,
        }
    }

    /// The clauses that it is about; at least one.
    pub fn clauses(&self) -> &[ClauseId] {
        match self {
            Vacuity::Contradiction(clauses)
            | Vacuity::Breaks(clauses)
            | Vacuity::Stops(clauses)
            | Vacuity::Pinned(Pin { clauses, .. }) => &clauses.members,
            Vacuity::Idles(clauses) | Vacuity::Pending(Pending { clauses, .. }) => clauses,
            Vacuity::Guesses(guess) => std::slice::from_ref(&guess.clause),
        }
    }

    /// Whether it makes the win suspect. If not, a sound model may well have it.
    pub fn is_suspect(&self) -> bool {
        match self {
            Vacuity::Pinned(pin) => pin.cause != PinCause::Start,
            Vacuity::Guesses(_) => false,
            _ => true,
        }
    }
}

impl Doubt {
    /// Those that may arise about a win of `problem`.
    pub fn about(problem: &Problem) -> Vec<Doubt> {
        use Doubt::*;
        let mut all = Vec::new();
        if !assumptions_of(problem).is_empty() {
            all.extend([Contradiction, Pinning, Breaking, Stopping]);
        }
        all.extend([Idling, Pending, Guessing]);
        let is_about_the_end = |doubt: &Doubt| matches!(doubt, Stopping | Idling | Pending);
        let ends = problem.traces == Traces::Finite;
        all.retain(|doubt| applies(problem) && (ends || !is_about_the_end(doubt)));
        all
    }

    /// How many subformulas of `clause` could give rise to this doubt. An edit that lowers the
    /// number has touched a cause.
    pub fn causes_in(self, problem: &Problem, clause: ClauseId) -> usize {
        let root = problem.clauses[clause.index()].formula;
        match self {
            Doubt::Guessing => guess::goals(problem, root).len(),
            _ if problem.traces == Traces::Infinite => 0,
            Doubt::Idling if !shape::has_always(&problem.formulas, root) => {
                let counts = |formula, sign: bool| match problem.formulas[formula] {
                    Node::WeakNext(body) => sign && body != Formula::FALSE,
                    _ => false,
                };
                shape::tally(&problem.formulas, root, counts, |_, _| false)
            }
            Doubt::Idling | Doubt::Pending => {
                let responses = responses::of(problem, root);
                let counts = |formula, _| responses.contains(&formula);
                shape::tally(&problem.formulas, root, counts, |_, _| false)
            }
            _ => patience::open_ends(&problem.formulas, root),
        }
    }
}

/// What one round of questions has shown about a win.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Examination {
    /// The doubts that were confirmed, the gravest first.
    pub found: Vec<Vacuity>,
    /// Those that were neither confirmed nor ruled out.
    pub unsettled: Vec<Doubt>,
}

impl Examination {
    /// Asks all that applies to `problem`, which must be realizable. After
    /// [`Oracle::next_round`], asking again may settle more.
    ///
    /// A question is left out once a graver finding explains what it would show.
    pub fn of(oracle: &mut Oracle, problem: &Problem) -> Examination {
        let mut examination = Examination::of_warnings(oracle, problem);
        if examination.is_suspect() != Some(true) && applies(problem) {
            examination.note(Doubt::Guessing, guess::find(oracle, problem));
        }
        examination
    }

    /// Whether the win is suspect; `None` if that depends on what is unsettled.
    pub fn is_suspect(&self) -> Option<bool> {
        let is_open = self.unsettled.iter().any(|&doubt| doubt != Doubt::Guessing);
        let is_suspect = self.found.iter().any(Vacuity::is_suspect);
        (is_suspect || !is_open).then_some(is_suspect)
    }

    /// Leaves out the question whose answer never makes a win suspect.
    pub fn of_warnings(oracle: &mut Oracle, problem: &Problem) -> Examination {
        let mut all = Examination::default();
        if !applies(problem) {
            return all;
        }
        let goals = [Goal::Main, Goal::Backup];
        for goal in goals {
            let found = assumptions::contradiction(oracle, problem, goal);
            all.note(
                Doubt::Contradiction,
                found.map(|found| found.map(Vacuity::Contradiction)),
            );
        }
        if !all.found.is_empty() {
            return all;
        }
        all.note(Doubt::Pinning, pins::find(oracle, problem));
        let is_finite = problem.traces == Traces::Finite;
        // The questions that are cheap, or do not arise for most problems, go first.
        if is_finite && all.is_suspect() != Some(true) {
            all.note(Doubt::Stopping, patience::find(oracle, problem));
        }
        let mut is_honest = all.is_suspect() != Some(true);
        let idles = is_finite.then(|| idle::find(oracle, problem));
        let pending = (is_finite && is_honest).then(|| pending::find(oracle, problem));
        for goal in goals {
            let found = assumptions::breaking(oracle, problem, goal);
            is_honest &= !matches!(found, Some(Some(_)));
            all.note(
                Doubt::Breaking,
                found.map(|found| found.map(Vacuity::Breaks)),
            );
        }
        if let (true, Some(idles), Some(pending)) = (is_honest, idles, pending) {
            all.note(Doubt::Idling, idles.map(|found| found.map(Vacuity::Idles)));
            all.note(Doubt::Pending, pending);
        }
        all
    }

    fn note(&mut self, doubt: Doubt, answer: Option<impl IntoIterator<Item = Vacuity>>) {
        match answer {
            Some(found) => self.found.extend(found),
            None if self.unsettled.contains(&doubt) => {}
            None => self.unsettled.push(doubt),
        }
    }
}

/// Under an existential quantifier a clause has no meaning of its own.
pub(crate) fn applies(problem: &Problem) -> bool {
    let mut quantifiers = problem.quantifiers.iter();
    quantifiers.all(|&(quantifier, _)| quantifier == Quantifier::Forall)
}

/// Whether the win of a realizable problem draws a warning; `None` if this round cannot tell.
pub(crate) fn is_suspect(oracle: &mut Oracle, problem: &Problem) -> Option<bool> {
    Examination::of_warnings(oracle, problem).is_suspect()
}

/// Whether `problem`, which must be realizable, is won in a way that can hardly be meant.
pub fn win_is_suspect(problem: &Problem, budget: &Budget) -> Result<bool, Exhausted> {
    let mut oracle = Oracle::new(budget);
    loop {
        if let Some(answer) = is_suspect(&mut oracle, problem) {
            return Ok(answer);
        }
        if !oracle.next_round() {
            return Err(budget.spend(0, 0).err().unwrap_or(Exhausted::Memory));
        }
    }
}
