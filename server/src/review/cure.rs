//! From a suspect win to the operators that cause it, and to a fix that was shown to work.

use ltlf_grammar::variants::{Aim, Rewrite, rewrites, rewritten, with_expectation};
use ltlf_grammar::{Analysis, Expectation, Fix};
use ltlf_problem::{Clause, ClauseId, Formulas, Node, Problem};
use ltlf_synthesis::{Doubt, Examination, Oracle, PinCause, Vacuity};

use super::codes::draws_warning;
use super::effort;

/// Mending one mistake may uncover the next. A fix goes on for this many.
const MOST_MISTAKES: usize = 6;

/// A finding, and what is known about mending it.
pub(super) struct Cure {
    pub(super) vacuity: Vacuity,
    /// The operators in its clauses that may cause it; `None` until they have been looked for.
    pub(super) causes: Option<Vec<Rewrite>>,
    /// Whether rewriting them was seen to make the finding go, though it may leave another.
    pub(super) is_traced: bool,
    /// Only one that leaves no warning.
    pub(super) fix: Option<Fix>,
    /// Whether more work would change nothing.
    pub(super) is_settled: bool,
}

impl Cure {
    pub(super) fn new(vacuity: Vacuity) -> Cure {
        Cure {
            vacuity,
            causes: None,
            is_traced: false,
            fix: None,
            is_settled: false,
        }
    }

    pub(super) fn locate(&mut self, oracle: &mut Oracle, analysis: &Analysis) {
        if self.causes.is_none() {
            self.causes = mended(oracle, analysis, &self.vacuity, Vec::new());
        }
    }

    pub(super) fn prove(&mut self, oracle: &mut Oracle, analysis: &Analysis) {
        if !self.is_settled {
            self.is_settled = self.try_rewrites(oracle, analysis).is_some();
        }
    }

    /// Solves the text with its causes rewritten, and then with those of any warning that is left.
    fn try_rewrites(&mut self, oracle: &mut Oracle, analysis: &Analysis) -> Option<()> {
        let specification = analysis.specification()?;
        let mut chosen = self.causes.clone()?;
        let (mut last, mut done) = (self.vacuity.clone(), 0);
        for _ in 0..MOST_MISTAKES {
            if chosen.len() == done {
                break;
            }
            done = chosen.len();
            effort::pay_for_reading(oracle, analysis)?;
            let (edits, after) = rewritten(analysis, &chosen);
            let problem = after.specification()?.problem();
            let fix = |outcome: &str| Fix::new(title(&chosen) + outcome, edits.clone());
            if !oracle.realizable(problem)? {
                if may_turn_verdict(problem, &last) {
                    let fix = fix(", after which no controller exists");
                    let verdict = Expectation::Unrealizable;
                    self.is_traced = true;
                    self.fix = Some(with_expectation(specification, fix, verdict));
                }
                break;
            }
            let left = Examination::of(oracle, problem);
            let is_same = |other: &Vacuity| {
                other.doubt() == self.vacuity.doubt()
                    && (other.clauses().iter()).any(|id| self.vacuity.clauses().contains(id))
            };
            let is_cured =
                !left.found.iter().any(is_same) && !left.unsettled.contains(&self.vacuity.doubt());
            self.is_traced |= is_cured;
            let mut all = left.found.iter();
            let next = all.find(|other| draws_warning(analysis, other) || is_same(other));
            self.fix = (is_cured && next.is_none()).then(|| fix(""));
            let Some(next) = next else {
                return left.is_suspect().filter(|_| is_cured).map(drop);
            };
            last = next.clone();
            chosen = mended(oracle, analysis, next, chosen.clone())?;
        }
        Some(())
    }
}

fn title(rewrites: &[Rewrite]) -> String {
    match rewrites.len() - 1 {
        0 => rewrites[0].title.clone(),
        1 => format!("{}, and mend one more operator", rewrites[0].title),
        more => format!("{}, and mend {more} more operators", rewrites[0].title),
    }
}

/// Whether a loss is the truth that `vacuity` hid. It is not if it only comes from asking, in every
/// step, for a further one.
fn may_turn_verdict(problem: &Problem, vacuity: &Vacuity) -> bool {
    let is_about_responses = matches!(vacuity.doubt(), Doubt::Idling | Doubt::Pending);
    !is_about_responses || !(to_mend(problem, vacuity).iter()).any(|&id| repeats(problem, id))
}

fn repeats(problem: &Problem, clause: ClauseId) -> bool {
    let (arena, root) = (&problem.formulas, problem.clauses[clause.index()].formula);
    let mut parts = arena.subformulas([root]).into_iter();
    parts.any(|part| matches!(arena[part], Node::Always(_)))
}

/// The clauses of `vacuity` that a fix goes for.
fn to_mend(problem: &Problem, vacuity: &Vacuity) -> Vec<ClauseId> {
    let mut clauses = vacuity.clauses().to_vec();
    // If the controller idles although it has a goal, the goal is at fault, and not its rules.
    if vacuity.doubt() == Doubt::Idling && !clauses.iter().all(|&id| repeats(problem, id)) {
        clauses.retain(|&id| !repeats(problem, id));
    }
    clauses
}

/// `chosen`, and each further rewrite that takes a cause of `vacuity` out of one of its clauses.
fn mended(
    oracle: &mut Oracle,
    analysis: &Analysis,
    vacuity: &Vacuity,
    mut chosen: Vec<Rewrite>,
) -> Option<Vec<Rewrite>> {
    let doubt = vacuity.doubt();
    let aim = match vacuity {
        Vacuity::Pinned(pin) if pin.cause != PinCause::EndOfTrace => return Some(chosen),
        Vacuity::Idles(_) | Vacuity::Pending(_) => Aim::Response,
        Vacuity::Guesses(_) => Aim::LastStep,
        _ => Aim::Patience,
    };
    let mut current = match chosen.is_empty() {
        true => analysis.clone(),
        false => rewritten(analysis, &chosen).1,
    };
    for clause in to_mend(analysis.specification()?.problem(), vacuity) {
        let mut causes = doubt.causes_in(current.specification()?.problem(), clause);
        if causes == 0 {
            continue;
        }
        for rewrite in rewrites(analysis, clause, aim) {
            if causes == 0 || chosen.iter().any(|other| other.clashes_with(&rewrite)) {
                continue;
            }
            effort::pay_for_reading(oracle, analysis)?;
            chosen.push(rewrite);
            let (_, trial) = rewritten(analysis, &chosen);
            let old = current.specification()?.problem();
            let new = trial.specification().map(|new| new.problem());
            let new = new.filter(|new| spares_the_rest(old, new, doubt, clause));
            match new.map(|new| doubt.causes_in(new, clause)) {
                Some(fewer) if fewer < causes => (causes, current) = (fewer, trial),
                _ => drop(chosen.pop()),
            }
        }
    }
    Some(chosen)
}

/// Whether a rewrite for `target`, which may be in a shared definition, has left the other player's
/// clauses as they were, and has given none of this player's a new cause for `doubt`.
fn spares_the_rest(old: &Problem, new: &Problem, doubt: Doubt, target: ClauseId) -> bool {
    let sections = |problem: &Problem| Vec::from_iter(problem.clauses.iter().map(|c| c.section));
    if sections(old) != sections(new) || old.signals != new.signals {
        return false;
    }
    let mut arena = Formulas::default();
    let [before, after] = [old, new].map(|problem| {
        let roots: Vec<_> = problem.clauses.iter().map(|c| c.formula).collect();
        arena.import(&problem.formulas, &roots, |signal| signal)
    });
    let side = |clause: &Clause| clause.section.is_assumption();
    let mut clauses = (0..).map(ClauseId).zip(&old.clauses);
    clauses.all(|(id, clause)| {
        before[id.index()] == after[id.index()]
            || side(clause) == side(&old.clauses[target.index()])
                && doubt.causes_in(new, id) <= doubt.causes_in(old, id)
    })
}
