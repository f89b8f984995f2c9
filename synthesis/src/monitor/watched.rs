//! The formulas that a judgement of a run follows, and their states at its start.

use ltlf_problem::{Clause, ClauseId, Formula, Formulas, Goal, Node, Problem, Role, Section};

use super::progression::{Progression, SPARE};
use super::terms::{Side, Terms};
use crate::bdd::{Bdd, Limited};
use crate::budget::Budget;

/// A position in the list of states.
pub(super) type Slot = usize;

/// The slot of all the premises together: the hidden histories that fit.
pub(super) const FITTING: Slot = 0;

pub(super) struct Requirement {
    /// `None` if the user did not write it.
    pub(super) clause: Option<ClauseId>,
    /// It fails. If it reads hidden signals, so that they matter, its assumptions hold as well.
    pub(super) failure: Slot,
    /// The assumptions on which it depends.
    pub(super) scope: Slot,
    /// Whether it reads an auxiliary signal whose value is a guess about the future.
    pub(super) is_guessing: bool,
}

pub(super) struct Watched {
    pub(super) requirements: Vec<Requirement>,
    /// Each premise that the user wrote, on its own.
    pub(super) premises: Vec<(ClauseId, Slot)>,
}

/// What is followed, and where it starts.
pub(super) struct Start {
    pub(super) progression: Progression,
    pub(super) watched: Watched,
    pub(super) states: Vec<Bdd>,
    /// The premises, and if [`SPARE`] holds, the requirements too.
    pub(super) world: Bdd,
}

/// Whether `clause` tells possible hidden histories from impossible ones.
///
/// A misreading may break what the main goal assumes of the readings. The backup goal is there for
/// that very case, so such an assumption does not count.
pub(super) fn premise_test(problem: &Problem) -> impl Fn(&Clause) -> bool {
    let has_backup = problem.clauses.iter().any(|c| c.goal == Goal::Backup);
    move |clause| {
        clause.section.is_assumption()
            && (!has_backup || clause.goal == Goal::Backup || reads_hidden(problem, clause))
    }
}

fn reads_hidden(problem: &Problem, clause: &Clause) -> bool {
    let mut signals = problem.formulas.signals([clause.formula]).into_iter();
    signals.any(|signal| problem.signals[signal.index()].role == Role::Hidden)
}

/// Whether an auxiliary signal may depend on later steps. If none does, each is tied to the step
/// before by `G` and a single `X`.
fn has_guesses(problem: &Problem) -> bool {
    let formulas = &problem.formulas;
    let is_guess = |conjunct: Formula| {
        let body = match formulas[conjunct] {
            Node::Always(body) => body,
            _ => conjunct,
        };
        let is_auxiliary =
            |f| matches!(formulas[f], Node::Signal(s) if problem.signals[s.index()].auxiliary);
        let is_memory =
            |f| is_auxiliary(f) || matches!(formulas[f], Node::Not(a) if is_auxiliary(a));
        (formulas.subformulas([body]).into_iter()).any(|part| match formulas[part] {
            Node::WeakNext(a) | Node::StrongNext(a) => !is_memory(a) && a != Formula::TRUE,
            Node::Eventually(_) | Node::Always(_) => true,
            Node::Until(..) | Node::Release(..) | Node::WeakUntil(..) => true,
            _ => false,
        })
    };
    let implicit = problem.clauses.iter().filter(|clause| clause.implicit);
    (implicit.flat_map(|clause| formulas.conjuncts(clause.formula))).any(is_guess)
}

fn assumptions_of(
    problem: &Problem,
    goal: Goal,
    section: Section,
) -> impl Iterator<Item = &Clause> {
    let clauses = problem.clauses.iter();
    clauses.filter(move |c| c.section.is_assumption() && c.goal == goal && c.section < section)
}

fn conjunction<'a>(formulas: &mut Formulas, clauses: impl Iterator<Item = &'a Clause>) -> Formula {
    formulas.all(clauses.map(|clause| clause.formula))
}

impl Start {
    pub(super) fn of(problem: &Problem, budget: &Budget) -> Limited<Start> {
        let (mut formulas, mut terms) = (problem.formulas.clone(), Terms::default());
        let (is_premise, has_guesses) = (premise_test(problem), has_guesses(problem));
        let clauses = || (0..).map(ClauseId).zip(&problem.clauses);
        // Each slot starts as the conjunction of its terms.
        let mut slots = Vec::new();
        let mut slot = |parts: Vec<usize>| {
            slots.push(parts);
            slots.len() - 1
        };

        let fitting = conjunction(
            &mut formulas,
            problem.clauses.iter().filter(|c| is_premise(c)),
        );
        let fitting = terms.of(&formulas, fitting, true, Side::Hoped);
        slot(vec![fitting]);
        let written = clauses().filter(|(_, clause)| is_premise(clause) && !clause.implicit);
        let alone = |(id, clause): (ClauseId, &Clause)| {
            (
                id,
                slot(vec![terms.of(&formulas, clause.formula, true, Side::Hoped)]),
            )
        };
        let premises = written.map(alone).collect();

        let (mut requirements, mut asked) = (Vec::new(), Vec::new());
        let sections = [Section::Preset, Section::Guarantee];
        for (goal, section) in [Goal::Main, Goal::Backup]
            .into_iter()
            .flat_map(|g| sections.map(|s| (g, s)))
        {
            let members = || clauses().filter(|(_, c)| c.goal == goal && c.section == section);
            if members().next().is_none() {
                continue;
            }
            let assumed = conjunction(&mut formulas, assumptions_of(problem, goal, section));
            let assumed = terms.of(&formulas, assumed, true, Side::Hoped);
            let scope = slot(vec![assumed]);
            for (id, clause) in members() {
                let mut failure = vec![terms.of(&formulas, clause.formula, false, Side::Feared)];
                failure.extend(reads_hidden(problem, clause).then_some(assumed));
                let mut read = formulas.signals([clause.formula]).into_iter();
                requirements.push(Requirement {
                    clause: (!clause.implicit).then_some(id),
                    failure: slot(failure),
                    scope,
                    is_guessing: has_guesses && read.any(|s| problem.signals[s.index()].auxiliary),
                });
            }
            let doubtful = assumptions_of(problem, goal, section).filter(|c| !is_premise(c));
            let doubtful = conjunction(&mut formulas, doubtful);
            let all = conjunction(&mut formulas, members().map(|(_, clause)| clause));
            asked.push(formulas.add(Node::Implies(doubtful, all)));
        }
        let asked = formulas.all(asked);
        let asked = terms.of(&formulas, asked, true, Side::Hoped);

        let mut p = Progression::new(problem, terms, budget)?;
        let mut states = Vec::new();
        for parts in slots {
            let both = |all, part| p.promise(part).and_then(|part| p.diagrams.and(all, part));
            states.push(parts.into_iter().try_fold(Bdd::TRUE, both)?);
        }
        let (spare, asked) = (p.diagrams.variable(SPARE)?, p.promise(asked)?);
        let asked = p.diagrams.or(!spare, asked)?;
        Ok(Start {
            world: p.diagrams.and(states[FITTING], asked)?,
            progression: p,
            watched: Watched {
                requirements,
                premises,
            },
            states,
        })
    }
}
