//! Model checking: strategies against the formula as it was written, and traces that satisfy one.
//!
//! A mistake in an engine must not be able to vouch for itself, so this module has its own automaton
//! and its own searches. It borrows an order of the signals, on which no answer depends, and the
//! list of the clauses that define memories.

mod behaviour;
mod blame;
mod cycles;
mod model;
mod tableau;

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use self::blame::Plays;
use self::tableau::{Slot, Tableau};
use super::term::Terms;
use super::{goal, memories, order};
use crate::bdd::{self, Bdd, Limited};
use crate::budget::Budget;
use crate::machine::Player;
use crate::strategy::Strategy;

/// A goal has its initial conditions and its assumptions.
const NESTED_ASSUMPTIONS: usize = 2;

/// The values of some signals in each step, ordered by signal.
pub(crate) type Valuations = Vec<Vec<(SignalId, bool)>>;

/// Whether `strategy` wins on infinite traces. It must be well formed, and never stop.
pub(crate) fn wins(problem: &Problem, strategy: &Strategy, budget: &Budget) -> Limited<bool> {
    let (mut formulas, whole) = problem.whole_formula();
    let order = behaviour::order(strategy, &signal_order(problem, &formulas, whole));
    let is_hidden = |signal: &SignalId| problem.signals[signal.index()].role == Role::Hidden;
    let memories = memories::of(problem);
    let is_free = |s: &SignalId| is_hidden(s) && memories.iter().all(|memory| memory.signal != *s);
    let (role, threats) = match strategy.player() {
        Player::Controller => (Role::Output, failures(&mut formulas, whole)),
        Player::Environment if !formulas.signals([whole]).iter().any(is_free) => {
            // Only one history of a play can break the formula: that in which the memories are right.
            let right = memories.iter().map(|m| problem.clauses[m.clause].formula);
            let kept = formulas.all(right.chain([whole]));
            (Role::Input, successes(&mut formulas, kept))
        }
        Player::Environment => {
            let broken = formulas.add(Node::Not(whole));
            return with_stack(&formulas, &order, || {
                let mut tableau = Tableau::new(&formulas, broken, &order, budget)?;
                let own = problem.signals_with(Role::Input);
                let (start, steps) = behaviour::constraints(&mut tableau, strategy, own)?;
                let (model, bits) = tableau.into_model()?;
                let bits_where = |holds: &dyn Fn(&Slot) -> bool| {
                    order.iter().filter(|s| holds(s)).map(|s| bits[s]).collect()
                };
                let plays = Plays {
                    model,
                    visible: bits_where(&|slot| matches!(slot, Slot::Signal(s) if !is_hidden(s))),
                    latches: bits_where(&|slot| matches!(slot, Slot::Latch(_))),
                };
                plays.all_fair(start, &steps)
            });
        }
    };
    with_stack(&formulas, &order, || {
        for threat in threats {
            let mut tableau = Tableau::new(&formulas, threat, &order, budget)?;
            let own = problem.signals_with(role);
            let (start, steps) = behaviour::constraints(&mut tableau, strategy, own)?;
            tableau.initial = tableau.diagrams.and(tableau.initial, start)?;
            tableau.constraints.extend(steps);
            if cycles::has_fair_path(&mut tableau.into_model()?.0)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

/// A trace that satisfies `root`: all the signals in each step, and the step at which it loops.
///
/// `formulas` is over the signals of `problem`, whose clauses play no part.
pub(crate) fn satisfying_lasso(
    problem: &Problem,
    formulas: &Formulas,
    root: Formula,
    budget: &Budget,
) -> Limited<Option<(Valuations, usize)>> {
    history_on_lasso(problem, formulas, root, &[Vec::new()], 0, budget)
}

/// As [`satisfying_lasso`], among the traces that have the `given` values.
///
/// Those repeat from `loop_start`, which must be one of their steps. The result may unroll them.
pub(crate) fn history_on_lasso(
    problem: &Problem,
    formulas: &Formulas,
    root: Formula,
    given: &[Vec<(SignalId, bool)>],
    loop_start: usize,
    budget: &Budget,
) -> Limited<Option<(Valuations, usize)>> {
    let width = behaviour::width(given.len());
    let signals = signal_order(problem, formulas, root)
        .into_iter()
        .map(Slot::Signal);
    let order: Vec<Slot> = (0..width).map(Slot::Latch).chain(signals).collect();
    with_stack(formulas, &order, || {
        let mut tableau = Tableau::new(formulas, root, &order, budget)?;
        let mut steps = Bdd::FALSE;
        for (at, values) in given.iter().enumerate() {
            let next = if at + 1 < given.len() {
                at + 1
            } else {
                loop_start
            };
            let (here, next) = (
                tableau.number(at, width, false)?,
                tableau.number(next, width, true)?,
            );
            let values = tableau.values(values)?;
            let step = tableau.diagrams.and(values, next)?;
            steps = tableau.diagrams.ite(here, step, steps)?;
        }
        let start = tableau.number(0, width, false)?;
        tableau.initial = tableau.diagrams.and(tableau.initial, start)?;
        tableau.constraints.push(steps);
        let (mut model, bits) = tableau.into_model()?;
        let fair = cycles::fair_states(&mut model)?;
        let lasso = model.lasso(fair)?;
        let values = |state: Bdd| {
            let chosen = model.diagrams.pick(state).unwrap_or_default();
            let signals = (0..problem.signals.len() as u32).map(SignalId);
            let place = |s| model.places[bits[&Slot::Signal(s)] as usize] as usize;
            signals.map(|s| (s, chosen[place(s)].1)).collect()
        };
        Ok(lasso.map(|(path, start)| shortened(path.into_iter().map(values).collect(), start)))
    })
}

/// The same trace, with the shortest loop and the earliest start for it.
fn shortened(mut steps: Valuations, mut start: usize) -> (Valuations, usize) {
    let length = steps.len() - start;
    let repeats = |period: &usize| {
        length.is_multiple_of(*period)
            && steps[start..]
                .iter()
                .zip(&steps[start + period..])
                .all(|(a, b)| a == b)
    };
    let period = (1..length).find(repeats).unwrap_or(length);
    steps.truncate(start + period);
    while start > 0 && steps[start - 1] == steps[steps.len() - 1] {
        steps.pop();
        start -= 1;
    }
    (steps, start)
}

fn with_stack<T>(formulas: &Formulas, order: &[Slot], work: impl FnOnce() -> T) -> T {
    bdd::with_stack(2 * order.len() + formulas.count().min(100_000), work)
}

/// All the signals of `problem`, with those that `root` ties together close to each other.
fn signal_order(problem: &Problem, formulas: &Formulas, root: Formula) -> Vec<SignalId> {
    let mut terms = Terms::new();
    let root = goal::translate(&mut terms, formulas, root);
    let atoms = order::arrange(&terms, &[root]).into_iter();
    let mut seen = FxHashSet::default();
    let all = atoms.chain(0..problem.signals.len() as u32);
    all.filter(|&atom| seen.insert(atom))
        .map(SignalId)
        .collect()
}

/// The ways to satisfy `whole`: by breaking an assumption, or by meeting all that follows from it.
fn successes(formulas: &mut Formulas, whole: Formula) -> Vec<Formula> {
    let (mut ways, mut parts) = (Vec::new(), formulas.conjuncts(whole));
    for _ in 0..NESTED_ASSUMPTIONS {
        let Some(&Node::Implies(assumed, required)) = parts.last().map(|&last| &formulas[last])
        else {
            break;
        };
        parts.pop();
        for failure in failures(formulas, assumed) {
            ways.push(formulas.all(parts.iter().copied().chain([failure])));
        }
        parts.extend(formulas.conjuncts(required));
    }
    ways.push(formulas.all(parts));
    ways
}

/// The ways to break `whole`, which are much cheaper to rule out one by one.
///
/// Invariants that look only a few steps ahead are so cheap that they stay together.
fn failures(formulas: &mut Formulas, whole: Formula) -> Vec<Formula> {
    let mut is_near: FxHashMap<Formula, bool> = FxHashMap::default();
    for formula in formulas.subformulas([whole]) {
        use Node::{Always, Eventually, Release, Until, WeakUntil};
        let node = formulas[formula];
        let is_far = matches!(
            node,
            Eventually(_) | Always(_) | Until(..) | Release(..) | WeakUntil(..)
        );
        is_near.insert(formula, !is_far && node.operands().all(|f| is_near[&f]));
    }
    let mut failures = Vec::new();
    let mut pending = vec![(Formula::TRUE, whole)];
    while let Some((assumed, required)) = pending.pop() {
        let (mut cases, mut first, mut invariants) = (Vec::new(), Vec::new(), Vec::new());
        for part in formulas.conjuncts(required) {
            match formulas[part] {
                _ if is_near[&part] => first.push(part),
                Node::Implies(more, rest) => pending.push((formulas.all([assumed, more]), rest)),
                Node::Always(body) => {
                    for part in formulas.conjuncts(body) {
                        match is_near[&part] {
                            true => invariants.push(part),
                            false => cases.push(formulas.add(Node::Always(part))),
                        }
                    }
                }
                _ => cases.push(part),
            }
        }
        if !invariants.is_empty() {
            let body = formulas.all(invariants);
            first.push(formulas.add(Node::Always(body)));
        }
        cases.extend((!first.is_empty()).then(|| formulas.all(first)));
        for case in cases {
            let broken = formulas.add(Node::Not(case));
            failures.push(formulas.all([assumed, broken]));
        }
    }
    failures
}
