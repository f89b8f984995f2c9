//! The one way in which engines and explanations turn formulas on finite traces into diagrams.
//!
//! A formula becomes a normal form (`term`, `translate`), gets a variable order (`order`), and is
//! read as diagrams (`encoder`). [`Encoded`] does all three at once. The verifier has its own way.

pub(crate) mod encoder;
mod locality;
pub(crate) mod order;
pub(crate) mod term;
mod translate;

use ltlf_problem::{Formula, Formulas, Problem, SignalId};

use self::encoder::{Encoder, Reading, Rule};
use self::order::{Layout, Variable};
use self::term::{Shape, Terms};
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::budget::Budget;

/// Several formulas over the signals of a problem, in one store of diagrams.
pub(crate) struct Encoded {
    pub(crate) diagrams: Diagrams,
    /// Each formula as a state: a function of state variables, which says that the formula holds
    /// from the coming step on.
    pub(crate) states: Vec<Bdd>,
    /// One for each state variable. Composing a state with them moves it on by a step.
    pub(crate) rules: Vec<Rule>,
    /// The variable for each signal's value in this step.
    pub(crate) signals: Vec<Var>,
    /// Every variable is below this number. Variable 0, at the top, is left to the caller.
    pub(crate) var_count: Var,
}

impl Encoded {
    /// Encodes `roots`, which are in `formulas`. The stack must suffice: see [`crate::bdd::with_stack`].
    pub(crate) fn new(
        problem: &Problem,
        formulas: &Formulas,
        roots: &[Formula],
        budget: &Budget,
    ) -> Limited<Encoded> {
        let mut terms = Terms::new();
        let mut done = vec![None; formulas.count()];
        let translate = |&root| terms.translate(formulas, root, &mut done);
        let mut wanted: Vec<_> = roots.iter().map(translate).collect();
        let ids = (0..problem.signals.len() as u32).map(SignalId);
        wanted.extend(ids.clone().map(|id| terms.intern(Shape::Signal(id))));
        let mut order = vec![Variable::Spare];
        order.extend(order::variables(problem, &terms, &wanted, Layout::Local));
        let mut encoder = Encoder::new(&order);
        encoder.diagrams.set_budget(budget);
        let states = (wanted[..roots.len()].iter())
            .map(|&root| encoder.read(&terms, root, Reading::State))
            .collect::<Limited<_>>()?;
        Ok(Encoded {
            states,
            rules: encoder.rules(&terms)?,
            signals: ids
                .filter_map(|id| encoder.var(Variable::Now(id)))
                .collect(),
            var_count: order.len() as Var,
            diagrams: encoder.diagrams,
        })
    }
}
