//! Which requirements fail on an infinite trace, and what they wait for in vain.

use ltlf_problem::{ClauseId, Formula, Formulas, Node, Problem};
use rustc_hash::FxHashSet;

use super::{Awaited, Lapse};
use crate::belief::tracker::unexcused;
use crate::belief::{Values, value_of};

/// The truth of formulas in each step of a lasso.
struct Table<'a> {
    formulas: &'a Formulas,
    rows: Vec<Vec<bool>>,
    length: usize,
    loop_start: usize,
}

/// How the requirements of `problem` fail on `steps`, which give every signal.
pub(super) fn lapses(problem: &Problem, steps: &[Values], loop_start: usize) -> Vec<Lapse> {
    let table = Table::new(problem, steps, loop_start);
    let formula = |id: ClauseId| problem.clauses[id.index()].formula;
    let lapse = |clause| Lapse {
        clause,
        put_off: table.put_off(formula(clause)),
    };
    let broken = unexcused(problem, |id| table.holds(formula(id), 0));
    broken.into_iter().map(lapse).collect()
}

impl<'a> Table<'a> {
    fn new(problem: &'a Problem, steps: &[Values], loop_start: usize) -> Table<'a> {
        use Node::*;
        let formulas = &problem.formulas;
        let mut table = Table {
            rows: vec![Vec::new(); formulas.count()],
            length: steps.len(),
            loop_start,
            formulas,
        };
        for formula in formulas.subformulas(problem.clauses.iter().map(|c| c.formula)) {
            let node = formulas[formula];
            let mut row =
                vec![matches!(node, Always(_) | Release(..) | WeakUntil(..)); steps.len()];
            // Twice backwards: the first pass settles the step at which the loop starts.
            for at in (loop_start..steps.len())
                .rev()
                .chain((0..steps.len()).rev())
            {
                let (now, later) = (|f| table.holds(f, at), row[table.after(at)]);
                row[at] = match node {
                    False | True => node == True,
                    Signal(signal) => value_of(&steps[at], signal) == Some(true),
                    Not(a) => !now(a),
                    And(a, b) => now(a) && now(b),
                    Or(a, b) => now(a) || now(b),
                    Implies(a, b) => !now(a) || now(b),
                    Iff(a, b) => now(a) == now(b),
                    WeakNext(a) | StrongNext(a) => table.holds(a, table.after(at)),
                    Eventually(a) => now(a) || later,
                    Always(a) => now(a) && later,
                    Until(a, b) | WeakUntil(a, b) => now(b) || now(a) && later,
                    Release(a, b) => now(b) && (now(a) || later),
                };
            }
            table.rows[formula.index()] = row;
        }
        table
    }

    fn holds(&self, formula: Formula, at: usize) -> bool {
        self.rows[formula.index()][at]
    }

    fn after(&self, at: usize) -> usize {
        if at + 1 < self.length {
            at + 1
        } else {
            self.loop_start
        }
    }

    /// Goes down from `root`, which is false, through the parts that have the wrong value, to one
    /// that waits for something that never comes.
    fn put_off(&self, root: Formula) -> Option<Awaited> {
        use Node::*;
        let (mut pending, mut seen) = (vec![(root, true, 0)], FxHashSet::default());
        while let Some((formula, wanted, at)) = pending.pop() {
            if self.holds(formula, at) == wanted || !seen.insert((formula, wanted, at)) {
                continue;
            }
            let future = || at.min(self.loop_start)..self.length;
            match (self.formulas[formula], wanted) {
                (Eventually(goal) | Until(_, goal), true)
                | (Always(goal) | Release(_, goal), false)
                    if future().all(|step| self.holds(goal, step) != wanted) =>
                {
                    return Some(Awaited {
                        formula: goal,
                        value: wanted,
                        from: future().start,
                    });
                }
                (Always(a), true) | (Eventually(a), false) => {
                    pending.extend(future().rev().map(|step| (a, wanted, step)));
                }
                (Not(a), _) => pending.push((a, !wanted, at)),
                (And(a, b) | Or(a, b), _) => pending.extend([(b, wanted, at), (a, wanted, at)]),
                (Implies(a, b), _) => pending.extend([(a, !wanted, at), (b, wanted, at)]),
                (Iff(a, b), _) => pending.extend([a, b].map(|f| (f, !self.holds(f, at), at))),
                (WeakNext(a) | StrongNext(a), _) => pending.push((a, wanted, self.after(at))),
                _ => {}
            }
        }
        None
    }
}
