//! Checks a counter-strategy.
//!
//! In general that is as hard as solving the problem. But a counter-strategy that refutes a few of
//! the formula's conjuncts refutes the formula, so two proofs take turns: one on the whole formula,
//! and one on a selection of conjuncts that grows with each play that satisfies the selection.

use ltlf_problem::{Formula, Formulas, Node, Problem, Role};

use super::cases::Values;
use super::controller;
use super::search::{Finding, Plays, Search};
use crate::bdd::Limited;
use crate::{Budget, Exhausted, Machine, Move, Player, Reaction, Target};

/// The work of the first turn. Each round doubles it.
const FIRST_TURN: u64 = 1 << 12;
/// Conjunctions are split below this many implications and `G`s.
const SPLIT_DEPTH: usize = 3;

/// Whether no controller can stop and satisfy the formula against `machine`.
pub(super) fn wins(problem: &Problem, machine: &Machine, budget: &Budget) -> Limited<bool> {
    let (formulas, root) = problem.whole_formula();
    let mut whole = Proof::new(problem, machine, (&formulas, root), budget);
    let mut selection = Selection::new(problem, machine, formulas, root, budget);
    let mut work = FIRST_TURN;
    loop {
        match whole.resume(budget, work)? {
            Some(Finding::Unbeaten) => return Ok(true),
            Some(Finding::BeatenBy(_)) => return Ok(false),
            Some(Finding::Doubtful) if whole.nothing_hidden => return Ok(false),
            Some(Finding::Doubtful) | None => {}
        }
        if let Some(wins) = unless_spent(selection.resume(&budget.with_work(2 * work)), budget)? {
            return Ok(wins);
        }
        work = work.saturating_mul(2).min(u64::MAX / 2);
    }
}

/// The result of a turn, or `None` if the turn ran out of work while `budget` has more.
fn unless_spent<T>(turn: Limited<T>, budget: &Budget) -> Limited<Option<T>> {
    match turn {
        Err(Exhausted::Work) => budget.spend(0, 0).map(|()| None),
        other => other.map(Some),
    }
}

/// Both kinds of search on one formula.
struct Proof<'a> {
    merged: Option<Search<'a>>,
    apart: Search<'a>,
    nothing_hidden: bool,
}

impl<'a> Proof<'a> {
    fn new(
        problem: &'a Problem,
        machine: &'a Machine,
        formula: (&Formulas, Formula),
        budget: &Budget,
    ) -> Proof<'a> {
        let search = |plays| Search::new(problem, machine, formula, plays, budget);
        Proof {
            merged: Some(search(Plays::Merged)),
            apart: search(Plays::Apart),
            nothing_hidden: problem.signals_with(Role::Hidden).next().is_none(),
        }
    }

    /// Gives each search a turn of `work`, until one finds something. Doubt is reported once.
    fn resume(&mut self, budget: &Budget, work: u64) -> Limited<Option<Finding>> {
        if let Some(merged) = &mut self.merged
            && let Some(finding) = unless_spent(merged.resume(&budget.with_work(work)), budget)?
        {
            self.merged = None;
            return Ok(Some(finding));
        }
        unless_spent(self.apart.resume(&budget.with_work(work)), budget)
    }
}

/// The proof on some of the conjuncts.
struct Selection<'a> {
    problem: &'a Problem,
    machine: &'a Machine,
    formulas: Formulas,
    conjuncts: Vec<Formula>,
    /// How many of the plays found so far broke each conjunct.
    breaches: Vec<usize>,
    selected: Vec<usize>,
    proof: Proof<'a>,
    work: u64,
    /// A play that satisfies the selection, and has yet to be tried on the other conjuncts.
    play: Option<Machine>,
}

impl<'a> Selection<'a> {
    fn new(
        problem: &'a Problem,
        machine: &'a Machine,
        mut formulas: Formulas,
        root: Formula,
        budget: &Budget,
    ) -> Selection<'a> {
        let conjuncts = split(&mut formulas, root, SPLIT_DEPTH);
        Selection {
            problem,
            machine,
            proof: Proof::new(problem, machine, (&formulas, Formula::TRUE), budget),
            formulas,
            breaches: vec![0; conjuncts.len()],
            conjuncts,
            selected: Vec::new(),
            work: FIRST_TURN,
            play: None,
        }
    }

    /// Whether the counter-strategy wins, going on from where the last budget ran out.
    fn resume(&mut self, budget: &Budget) -> Limited<bool> {
        loop {
            // Checks that are too small to consult the budget themselves must still add up.
            budget.spend(0, 0)?;
            if let Some(play) = &self.play {
                let order: Vec<usize> = (0..play.states.len()).collect();
                let conjuncts = (&self.formulas, self.conjuncts.as_slice());
                let broken =
                    controller::broken(self.problem, play, &order, conjuncts, usize::MAX, budget)?;
                if !self.select_one_of(&broken, budget) {
                    return Ok(false);
                }
                self.play = None;
            }
            match self.proof.resume(budget, self.work)? {
                Some(Finding::Unbeaten) => return Ok(true),
                Some(Finding::BeatenBy(steps)) => self.play = Some(replay(steps)),
                Some(Finding::Doubtful) => {}
                None => self.work = self.work.saturating_mul(2),
            }
        }
    }

    /// Every play breaks a conjunct that the proof needs, so those are broken the most often.
    fn select_one_of(&mut self, broken: &[usize], budget: &Budget) -> bool {
        for &conjunct in broken {
            self.breaches[conjunct] += 1;
        }
        let Some(&chosen) = broken
            .iter()
            .max_by_key(|&&conjunct| self.breaches[conjunct])
        else {
            return false;
        };
        self.selected.push(chosen);
        self.selected.sort_unstable();
        let selected = self.selected.iter().map(|&index| self.conjuncts[index]);
        let root = self.formulas.all(selected);
        self.proof = Proof::new(self.problem, self.machine, (&self.formulas, root), budget);
        self.work = FIRST_TURN;
        true
    }
}

/// Formulas whose conjunction means the same as `formula`.
fn split(formulas: &mut Formulas, formula: Formula, depth: usize) -> Vec<Formula> {
    let mut parts = Vec::new();
    for conjunct in formulas.conjuncts(formula) {
        let node = formulas[conjunct];
        let (Node::Implies(_, inner) | Node::Always(inner), 1..) = (node, depth) else {
            parts.push(conjunct);
            continue;
        };
        for part in split(formulas, inner, depth - 1) {
            parts.push(formulas.add(match node {
                Node::Implies(premise, _) => Node::Implies(premise, part),
                _ => Node::Always(part),
            }));
        }
    }
    parts
}

/// A machine that sets the observable signals as in `steps`, and then stops.
fn replay(steps: Vec<Values>) -> Machine {
    let length = steps.len();
    let targets = (1..length).map(Target::State).chain([Target::Stop]);
    let moves = steps
        .into_iter()
        .zip(targets)
        .map(|(set, to)| Move { set, to });
    Machine {
        player: Player::Controller,
        states: (0..length).collect(),
        reactions: moves.map(Reaction::Move).collect(),
    }
}
