//! Simple assumptions that would make an unrealizable problem realizable.

use std::mem::discriminant;

use ltlf_problem::{Formula, Formulas, Goal, Node, Problem, Role, Section, SignalId, Traces};
use serde::{Deserialize, Serialize};

use super::{Approach, Explanation};
use crate::belief::promises::has_worlds;
use crate::belief::{Coding, Notation};
use crate::question::Oracle;
use crate::question::{Variant, clauses_where, used_signals};
use crate::vacuity::is_suspect;

const MOST_OFFERED: usize = 3;
/// The number of pairs grows with the square of this.
const MOST_SIGNALS_TRIED: usize = 24;
/// For finding candidates, and as much for checking them. An assumption is the last fix to be
/// named, so it gets less if there is another.
const WORK: u64 = 4 << 20;

/// An assumption of a simple shape about the environment's signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Assumption {
    /// `G !(a & b)`
    NeverBoth(SignalId, SignalId),
    /// `G a | G !a`
    Constant(SignalId),
    /// `F a` or `F !a`
    Eventually(SignalId, bool),
    /// `G a` or `G !a`
    Always(SignalId, bool),
}

impl Assumption {
    /// Adds its formula to `arena`. It has no `X`, and so means the same in every dialect.
    pub fn formula(self, arena: &mut Formulas) -> Formula {
        let mut literal = |signal, value: bool| {
            let atom = arena.add(Node::Signal(signal));
            if value {
                atom
            } else {
                arena.add(Node::Not(atom))
            }
        };
        let node = match self {
            Assumption::Always(a, value) => Node::Always(literal(a, value)),
            Assumption::Eventually(a, value) => Node::Eventually(literal(a, value)),
            Assumption::NeverBoth(a, b) => {
                let both = Node::And(literal(a, true), literal(b, true));
                let both = arena.add(both);
                Node::Always(arena.add(Node::Not(both)))
            }
            Assumption::Constant(a) => Node::Or(
                Assumption::Always(a, true).formula(arena),
                Assumption::Always(a, false).formula(arena),
            ),
        };
        arena.add(node)
    }
}

/// A candidate, as the finding that it becomes.
#[derive(Clone, Copy)]
enum Candidate {
    Simple(Assumption),
    /// `G F a` or `G F !a`
    Recurring(SignalId, bool),
}

impl Candidate {
    fn added_to(self, problem: &Problem) -> Variant {
        Variant::of(problem).adding(Section::Assumption, |arena| match self {
            Candidate::Simple(assumption) => assumption.formula(arena),
            Candidate::Recurring(signal, value) => recurrence(arena, signal, value),
        })
    }

    /// What the environment must still be able to do under it. Else it does not limit a signal but
    /// silences it: a request that must end, and need not be granted, can never be made.
    fn freedoms(self) -> Vec<Vec<Candidate>> {
        match self {
            Candidate::Simple(Assumption::Constant(a)) => {
                let stays = |value| vec![Candidate::Simple(Assumption::Always(a, value))];
                vec![stays(true), stays(false)]
            }
            Candidate::Recurring(a, value) => vec![vec![self, Candidate::Recurring(a, !value)]],
            _ => vec![vec![self]],
        }
    }

    /// Whether it adds nothing to advice that has been given.
    fn is_covered_by(self, earlier: Candidate) -> bool {
        use {Assumption::*, Candidate::*};
        match (self, earlier) {
            // Fixing a signal for good is the bluntest advice: it is for when nothing else helps.
            (Simple(Always(..)), _) | (Recurring(..), Recurring(..)) => true,
            (Recurring(..), Simple(Eventually(..))) => true,
            (Simple(a), Simple(b)) => discriminant(&a) == discriminant(&b),
            _ => false,
        }
    }
}

/// Adds to `arena` the formula that `signal` has `value` again and again.
pub fn recurrence(arena: &mut Formulas, signal: SignalId, value: bool) -> Formula {
    let once = Assumption::Eventually(signal, value).formula(arena);
    arena.add(Node::Always(once))
}

pub(super) fn find(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if found.core().is_empty() || !has_worlds(problem) || !oracle.is_first_round() {
        return;
    }
    let has_fix = found.approach == Some(Approach::TakesLonger) || found.reveal_is_sound;
    if has_fix && !oracle.is_of_use(WORK / 4) {
        return;
    }
    let aside = || match has_fix {
        true => oracle.aside(WORK / 8, WORK / 4),
        false => oracle.for_extras(WORK),
    };
    let candidates = candidates(&mut aside(), problem, found);
    let (oracle, mut offered) = (&mut aside(), Vec::new());
    for candidate in candidates {
        if offered.len() == MOST_OFFERED || oracle.is_spent() {
            break;
        }
        if !offered.iter().any(|&other| candidate.is_covered_by(other))
            && works(oracle, problem, candidate) == Some(true)
        {
            offered.push(candidate);
        }
    }
    for candidate in offered {
        match candidate {
            Candidate::Simple(assumption) => found.helpful_assumptions.push(assumption),
            Candidate::Recurring(a, value) => found.helpful_recurrences.push((a, value)),
        }
    }
}

/// Whether `candidate` makes `problem` realizable without handing the controller a way out.
fn works(oracle: &mut Oracle, problem: &Problem, candidate: Candidate) -> Option<bool> {
    let fixed = candidate.added_to(problem);
    if !oracle.realizable(&fixed)? {
        return Some(false);
    }
    for conduct in candidate.freedoms() {
        let tied = (conduct.iter()).fold(Variant::of(problem), |p, more| more.added_to(&p));
        let assumed = clauses_where(&tied, |c| c.section.is_assumption() && c.goal == Goal::Main);
        if oracle.realizable(&tied.breaking(&assumed))? {
            return Some(false);
        }
    }
    Some(!is_suspect(oracle, &fixed)?)
}

/// The assumptions that are worth a try, the mildest first.
fn candidates(oracle: &mut Oracle, problem: &Problem, found: &Explanation) -> Vec<Candidate> {
    let core = found.core();
    let conflict = Variant::of(problem).requiring(core);
    let core_formulas = || core.iter().map(|id| problem.clauses[id.index()].formula);
    let in_core = problem.formulas.signals(core_formulas());
    let mut signals = [Role::Input, Role::Hidden]
        .map(|r| used_signals(&conflict, r))
        .concat();
    // A promise about one bit of a number or an index is none that the user would make.
    let declared = Notation::declared(problem);
    let notation = found.play.as_ref().map_or(&declared, |play| &play.notation);
    let values =
        (notation.quantities.iter()).filter(|q| !matches!(q.coding, Coding::Flag | Coding::Set));
    let is_bit = |signal| values.clone().any(|value| value.bits.contains(&signal));
    signals.retain(|&id| problem.signals[id.index()].read_as.is_none() && !is_bit(id));
    signals.sort_by_key(|signal| (!in_core.contains(signal), *signal));
    signals.truncate(MOST_SIGNALS_TRIED);

    // Most shapes follow from some `G a` or `G !a`, and cannot help where that does not.
    let mut fixed: Vec<(SignalId, bool)> = signals
        .iter()
        .flat_map(|&a| [(a, true), (a, false)])
        .collect();
    fixed.retain(|&(a, value)| {
        oracle.realizable(&Candidate::Simple(Assumption::Always(a, value)).added_to(problem))
            == Some(true)
    });
    // A sensor answers to the outputs, so it can be promised to fire, but hardly to stay as it is.
    let sensors = sensors(problem);
    let mut steerable = fixed.clone();
    steerable.retain(|(signal, _)| !sensors.contains(signal));
    let pairs = || {
        signals
            .iter()
            .flat_map(|&a| signals.iter().map(move |&b| (a, b)))
    };

    let mut all = Vec::new();
    let apart = |&(a, b): &_| a < b && [a, b].iter().all(|&s| steerable.contains(&(s, false)));
    all.extend(
        pairs()
            .filter(apart)
            .map(|(a, b)| Assumption::NeverBoth(a, b)),
    );
    let steady = |&&a: &_| steerable.contains(&(a, true)) && steerable.contains(&(a, false));
    all.extend(
        signals
            .iter()
            .filter(steady)
            .map(|&a| Assumption::Constant(a)),
    );
    // Unless the core may be waiting for `a`, `F a` only helps the controller to stop too soon.
    let goal = |formula| match problem.formulas[formula] {
        Node::Eventually(goal) | Node::Until(_, goal) => Some(goal),
        _ => None,
    };
    let parts = problem.formulas.subformulas(core_formulas());
    let awaited = problem.formulas.signals(parts.into_iter().filter_map(goal));
    let is_awaited = |a| awaited.contains(a) || !awaited.is_empty() && !in_core.contains(a);
    let coming = fixed.iter().filter(|(a, _)| is_awaited(a));
    all.extend(coming.map(|&(a, value)| Assumption::Eventually(a, value)));
    let mut all: Vec<Candidate> = all.into_iter().map(Candidate::Simple).collect();
    if problem.traces == Traces::Infinite {
        all.extend(fixed.iter().map(|&(a, to)| Candidate::Recurring(a, to)));
    }
    all.extend((steerable.iter()).map(|&(a, to)| Candidate::Simple(Assumption::Always(a, to))));
    all
}

/// The visible inputs that an assumption ties to both an output and a hidden signal.
fn sensors(problem: &Problem) -> Vec<SignalId> {
    let role = |id: &SignalId| problem.signals[id.index()].role;
    let assumptions = problem.clauses.iter().filter(|c| c.section.is_assumption());
    let read = assumptions.map(|clause| problem.formulas.signals([clause.formula]));
    let ties = |read: &Vec<SignalId>| {
        [Role::Output, Role::Hidden].map(|r| read.iter().any(|id| role(id) == r)) == [true; 2]
    };
    let tied = read.filter(ties).flatten();
    tied.filter(|id| role(id) == Role::Input).collect()
}
