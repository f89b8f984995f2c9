//! Variants of a problem. Clauses and signals keep their ids in all but [`Variant::aiming_at`].
//!
//! Implicit clauses are part of the language, so no variant drops them, and no list has them.

use ltlf_problem::{
    Clause, ClauseId, Formula, Formulas, Goal, Node, Problem, Role, Section, Semantics, SignalId,
};

/// A problem on its way to becoming a question for the solver.
#[derive(Clone)]
pub(crate) struct Variant(pub(crate) Problem);

impl std::ops::Deref for Variant {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.0
    }
}

impl Variant {
    pub(crate) fn of(problem: &Problem) -> Variant {
        Variant(problem.clone())
    }

    /// Without the requirements that are not in `kept`, which must be in order.
    pub(crate) fn requiring(self, kept: &[ClauseId]) -> Variant {
        self.dropping(|id, section| !section.is_assumption() && kept.binary_search(&id).is_err())
    }

    /// Without the assumptions that are not in `kept`, which must be in order.
    pub(crate) fn assuming(self, kept: &[ClauseId]) -> Variant {
        self.dropping(|id, section| section.is_assumption() && kept.binary_search(&id).is_err())
    }

    fn dropping(mut self, dropped: impl Fn(ClauseId, Section) -> bool) -> Variant {
        for (id, clause) in (0..).map(ClauseId).zip(&mut self.0.clauses) {
            if !clause.implicit && dropped(id, clause.section) {
                clause.formula = Formula::TRUE;
            }
        }
        self
    }

    /// With `signals` in another `role`.
    pub(crate) fn casting(mut self, signals: &[SignalId], role: Role) -> Variant {
        for signal in signals {
            self.0.signals[signal.index()].role = role;
        }
        self
    }

    pub(crate) fn mealy(mut self) -> Variant {
        self.0.semantics = Semantics::Mealy;
        self
    }

    /// With one more clause of the main goal.
    pub(crate) fn adding(
        mut self,
        section: Section,
        formula: impl FnOnce(&mut Formulas) -> Formula,
    ) -> Variant {
        let formula = formula(&mut self.0.formulas);
        self.0.add_clause(Clause::new(section, formula));
        self
    }

    /// With the formula of each of `clauses` put through `change`.
    pub(crate) fn rewriting(
        mut self,
        clauses: &[ClauseId],
        mut change: impl FnMut(&mut Formulas, ClauseId, Formula) -> Formula,
    ) -> Variant {
        for &id in clauses {
            let clause = &mut self.0.clauses[id.index()];
            clause.formula = change(&mut self.0.formulas, id, clause.formula);
        }
        self
    }

    /// With the single requirement that `clauses` all hold, or that they do not.
    fn aiming_at(mut self, clauses: &[ClauseId], all_hold: bool) -> Variant {
        let parts = clauses.iter().map(|id| self.clauses[id.index()].formula);
        let parts: Vec<Formula> = parts.collect();
        self.0.clauses.retain(|clause| clause.implicit);
        for clause in &mut self.0.clauses {
            clause.goal = Goal::Main;
        }
        self.adding(Section::Guarantee, |arena| {
            let all = arena.all(parts);
            if all_hold {
                all
            } else {
                arena.add(Node::Not(all))
            }
        })
    }

    /// Realizable if some trace, with some values of any quantified signals, satisfies all of
    /// `clauses`.
    pub(crate) fn satisfying(self, clauses: &[ClauseId]) -> Variant {
        let Variant(mut problem) = self.aiming_at(clauses, true);
        problem.quantifiers.clear();
        for signal in &mut problem.signals {
            (signal.role, signal.auxiliary) = (Role::Output, false);
        }
        for clause in &mut problem.clauses {
            clause.section = Section::Guarantee;
        }
        Variant(problem)
    }

    /// Realizable if the controller can make one of `clauses` false, whatever the environment does.
    /// The quantifiers stay in front.
    pub(crate) fn breaking(self, clauses: &[ClauseId]) -> Variant {
        self.aiming_at(clauses, false)
    }
}

/// The ids of the user's clauses that are `wanted`, in order.
pub(crate) fn clauses_where(problem: &Problem, wanted: impl Fn(&Clause) -> bool) -> Vec<ClauseId> {
    let all = (0..).map(ClauseId).zip(&problem.clauses);
    all.filter_map(|(id, clause)| (!clause.implicit && wanted(clause)).then_some(id))
        .collect()
}

pub(crate) fn assumptions_of(problem: &Problem) -> Vec<ClauseId> {
    clauses_where(problem, |clause| clause.section.is_assumption())
}

pub(crate) fn requirements_of(problem: &Problem) -> Vec<ClauseId> {
    clauses_where(problem, |clause| !clause.section.is_assumption())
}

/// The signals with `role` that some clause mentions, in order, but for auxiliary and quantified ones.
pub(crate) fn used_signals(problem: &Problem, role: Role) -> Vec<SignalId> {
    let mut signals = (problem.formulas).signals(problem.clauses.iter().map(|c| c.formula));
    signals.retain(|&id| {
        let signal = &problem.signals[id.index()];
        let is_quantified = problem.quantifiers.iter().any(|&(_, bound)| bound == id);
        signal.role == role && !signal.auxiliary && !is_quantified
    });
    signals.sort_unstable();
    signals
}

/// `all` but the items of `some`, which must be in order.
pub(crate) fn without<T: Copy + Ord>(all: &[T], some: &[T]) -> Vec<T> {
    let others = all.iter().filter(|item| some.binary_search(item).is_err());
    others.copied().collect()
}
