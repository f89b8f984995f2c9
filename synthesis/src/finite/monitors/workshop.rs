//! Building the monitors in an order of the variables that keeps them small.

use ltlf_problem::Problem;

use super::places::{Order, Places};
use super::plan::Plan;
use super::registers::{self, Monitor};
use super::{Hidden, Monitors, lookahead, relation};
use crate::bdd::{self, Bdd, Diagrams, Limited};
use crate::budget::Budget;
use crate::encoding::indices::{self, Indexed};
use crate::encoding::order::{self, Layout, Variable};
use crate::encoding::term::{Term, Terms};
use crate::finite::arena::Owner;

const FIRST_EFFORT: u64 = if cfg!(test) { 16 } else { 200_000 };
const EFFORT_PER_VARIABLE: u64 = if cfg!(test) { 1 } else { 1000 };
const SIFTING_SHARE: u64 = 2;

/// The monitors of `root`, in the better of two first orders: by index, and by locality.
///
/// Whenever both take too long, each starts again in the order that suits what it has built.
pub(in crate::finite) fn build(
    problem: &Problem,
    (terms, root): (&Terms, Term),
    hidden: Hidden,
    budget: &Budget,
) -> Limited<Monitors> {
    let mut split = terms.clone();
    let split_root = lookahead::split_cases(&mut split, root, budget)?;
    let signal = |variable| match variable {
        Variable::Now(signal) => Some(signal),
        _ => None,
    };
    let variables = order::variables(problem, terms, &[root], Layout::Local);
    let signals = Vec::from_iter(variables.into_iter().filter_map(signal));
    let (terms, root) = (&split, split_root);
    let by_index = indices::arrange(problem, &signals);
    let (mut drafts, mut budget) = (Vec::new(), budget.clone());
    for signals in by_index.into_iter().chain([Indexed { signals, shared: 0 }]) {
        let plan = Plan::new(problem, terms, root, hidden, signals, &budget)?;
        budget = budget.less_memory(plan.diagrams.bytes());
        drafts.push(Draft {
            problem,
            terms,
            order: Order::new(&plan),
            plan,
        });
    }
    let variables = drafts.iter().map(|draft| draft.places().owners.len());
    let variables = variables.max().unwrap_or(0);
    let mut effort = FIRST_EFFORT + EFFORT_PER_VARIABLE * variables as u64;
    bdd::with_stack(variables, || {
        loop {
            let (mut best, mut unfinished) = (None::<(usize, Monitors)>, Vec::new());
            let mut beside = budget.clone();
            for draft in &drafts {
                let mut diagrams = Diagrams::new(&beside);
                match draft.attempt(&mut diagrams, effort)? {
                    Attempt::Built(mut monitors) => {
                        budget.count_state();
                        // An order that takes much longer is unlikely to be better.
                        effort = effort.min(2 * monitors.diagrams.steps());
                        beside = beside.less_memory(monitors.diagrams.bytes());
                        let size = monitors.size();
                        if best.as_ref().is_none_or(|best| size < best.0) {
                            best = Some((size, *monitors));
                        }
                    }
                    Attempt::Unfinished(products) => {
                        beside = beside.less_memory(diagrams.bytes());
                        unfinished.push((diagrams, products));
                    }
                }
            }
            if let Some((_, mut monitors)) = best {
                monitors.diagrams.set_budget(&budget);
                return Ok(monitors);
            }
            for (draft, (mut diagrams, products)) in drafts.iter_mut().zip(unfinished) {
                let blocks = draft.places().blocks;
                let positions = diagrams.sift(&products, &blocks, SIFTING_SHARE * effort)?;
                draft.order = draft.order.rearranged(&positions);
            }
            effort *= 3;
        }
    })
}

struct Draft<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    plan: Plan,
    order: Order,
}

enum Attempt {
    Built(Box<Monitors>),
    /// With the diagrams that it came to.
    Unfinished(Vec<Bdd>),
}

impl Draft<'_> {
    fn places(&self) -> Places {
        Places::new(&self.plan, &self.order, |signal| {
            Owner::of(self.problem, signal)
        })
    }

    /// Monitors that get built take over the `diagrams`.
    fn attempt(&self, diagrams: &mut Diagrams, effort: u64) -> Limited<Attempt> {
        let places = self.places();
        let tree = registers::monitors(&self.plan, self.terms, &places, diagrams)?;
        diagrams.products = Some(tree.iter().flat_map(Monitor::diagrams).collect());
        let built = diagrams.within(effort, |d| {
            let steps = relation::steps(d, &tree, 0, Bdd::TRUE)?;
            Ok((steps, relation::accepting(d, &tree, 0, Bdd::TRUE)?))
        })?;
        let products = diagrams.products.take().unwrap_or_default();
        let Some((steps, accepting)) = built else {
            return Ok(Attempt::Unfinished(products));
        };
        let diagrams = std::mem::replace(diagrams, Diagrams::new(&Budget::default()));
        let monitors = Monitors::new(
            self.problem,
            diagrams,
            places.owners,
            tree,
            steps,
            accepting,
        )?;
        Ok(Attempt::Built(Box::new(monitors)))
    }
}
