//! Building the monitors in an order of the variables that keeps them small.

use ltlf_problem::Problem;

use super::places::{Order, Places};
use super::plan::Plan;
use super::registers::{self, Monitor};
use super::{Hidden, Monitors, lookahead, relation};
use crate::bdd::{self, Bdd, Diagrams, Limited, Var};
use crate::budget::Budget;
use crate::encoding::indices::{self, Indexed};
use crate::encoding::order::{self, Layout, Variable};
use crate::encoding::term::{Term, Terms};
use crate::finite::arena::Owner;

const FIRST_EFFORT: u64 = if cfg!(test) { 16 } else { 200_000 };
const EFFORT_PER_TERM: u64 = if cfg!(test) { 1 } else { 200 };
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
    let signal = |variable| match variable {
        Variable::Now(signal) => Some(signal),
        _ => None,
    };
    let variables = order::variables(problem, terms, &[root], Layout::Local);
    let signals = Vec::from_iter(variables.into_iter().filter_map(signal));
    let by_index = indices::arrange(problem, &signals);
    let orders = by_index.into_iter().chain([Indexed { signals, shared: 0 }]);
    let mut drafts = Vec::from_iter(orders.map(|signals| Draft {
        signals,
        planned: None,
        unfinished: None,
    }));

    let mut terms = terms.clone();
    let root = lookahead::split_cases(&mut terms, root, budget)?;
    let mut effort = FIRST_EFFORT + EFFORT_PER_TERM * terms.count() as u64;
    loop {
        let mut best = None::<(usize, Monitors)>;
        for at in 0..drafts.len() {
            let held = best.as_ref().map_or(0, |best| best.1.diagrams.bytes());
            let beside = budget.less_memory(held + drafts.iter().map(Draft::bytes).sum::<usize>());
            let (began, slice) = (budget.progress().work(), beside.with_work(effort));
            let attempt = drafts[at].attempt(problem, (&terms, root), hidden, &slice);
            if let Some(mut monitors) = budget.unless_spent(attempt)? {
                budget.count_state();
                monitors.diagrams.set_budget(budget);
                // An order that takes much longer is unlikely to be better.
                effort = effort.min(2 * (budget.progress().work() - began));
                let size = monitors.size();
                if best.as_ref().is_none_or(|best| size < best.0) {
                    best = Some((size, monitors));
                }
            }
        }
        if let Some((_, monitors)) = best {
            return Ok(monitors);
        }
        let beside = budget.less_memory(drafts.iter().map(Draft::bytes).sum());
        for draft in &mut drafts {
            draft.sift(SIFTING_SHARE * effort, &beside)?;
        }
        effort *= 3;
    }
}

/// One first order, and how far it has come.
struct Draft {
    signals: Indexed,
    planned: Option<(Plan, Order)>,
    unfinished: Option<Unfinished>,
}

/// What an attempt had built when its budget ran out.
struct Unfinished {
    diagrams: Diagrams,
    products: Vec<Bdd>,
    blocks: Vec<Vec<Var>>,
    variables: usize,
}

impl Draft {
    fn bytes(&self) -> usize {
        let plan = self.planned.iter().map(|planned| &planned.0.diagrams);
        let rest = self.unfinished.iter().map(|rest| &rest.diagrams);
        plan.chain(rest).map(Diagrams::bytes).sum()
    }

    fn attempt(
        &mut self,
        problem: &Problem,
        (terms, root): (&Terms, Term),
        hidden: Hidden,
        budget: &Budget,
    ) -> Limited<Monitors> {
        let (plan, order) = match &self.planned {
            Some(planned) => planned,
            None => {
                let plan = Plan::new(problem, terms, root, hidden, self.signals.clone(), budget)?;
                let order = Order::new(&plan);
                self.planned.insert((plan, order))
            }
        };
        let places = Places::new(plan, order, |signal| Owner::of(problem, signal));
        let variables = places.owners.len();
        bdd::with_stack(variables, || {
            let mut diagrams = Diagrams::new(budget);
            let tree = registers::monitors(plan, terms, &places, &mut diagrams)?;
            diagrams.products = Some(tree.iter().flat_map(Monitor::diagrams).collect());
            let d = &mut diagrams;
            let built = relation::steps(d, &tree, 0, Bdd::TRUE)
                .and_then(|steps| Ok((steps, relation::accepting(d, &tree, 0, Bdd::TRUE)?)));
            let products = diagrams.products.take().unwrap_or_default();
            match built {
                Ok((steps, accepting)) => {
                    Monitors::new(problem, diagrams, places.owners, tree, steps, accepting)
                }
                Err(limit) => {
                    self.unfinished = Some(Unfinished {
                        diagrams,
                        products,
                        blocks: places.blocks,
                        variables,
                    });
                    Err(limit)
                }
            }
        })
    }

    fn sift(&mut self, effort: u64, budget: &Budget) -> Limited<()> {
        if let (Some((_, order)), Some(mut rest)) = (&mut self.planned, self.unfinished.take()) {
            rest.diagrams.set_budget(budget);
            let sift = || rest.diagrams.sift(&rest.products, &rest.blocks, effort);
            *order = order.rearranged(&bdd::with_stack(rest.variables, sift)?);
        }
        Ok(())
    }
}
