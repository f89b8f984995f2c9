//! Variants of a problem. Clauses and signals keep their ids in all but [`Variant::aiming_at`].

use ltlf_problem::{
    Clause, ClauseId, Formula, Formulas, Node, Problem, Role, Section, Semantics, SignalId,
};

/// A problem on its way to becoming a question for the solver.
#[derive(Clone)]
pub(super) struct Variant(pub(super) Problem);

impl std::ops::Deref for Variant {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.0
    }
}

impl Variant {
    pub(super) fn of(problem: &Problem) -> Variant {
        Variant(problem.clone())
    }

    /// Without the requirements that are not in `kept`, which must be in order.
    pub(super) fn requiring(self, kept: &[ClauseId]) -> Variant {
        self.dropping(|id, section| !section.is_assumption() && kept.binary_search(&id).is_err())
    }

    /// Without the assumptions that are not in `kept`, which must be in order.
    pub(super) fn assuming(self, kept: &[ClauseId]) -> Variant {
        self.dropping(|id, section| section.is_assumption() && kept.binary_search(&id).is_err())
    }

    fn dropping(mut self, dropped: impl Fn(ClauseId, Section) -> bool) -> Variant {
        for (id, clause) in (0..).map(ClauseId).zip(&mut self.0.clauses) {
            if dropped(id, clause.section) {
                clause.formula = Formula::TRUE;
            }
        }
        self
    }

    /// With `signals` in another `role`.
    pub(super) fn casting(mut self, signals: &[SignalId], role: Role) -> Variant {
        for signal in signals {
            self.0.signals[signal.index()].role = role;
        }
        self
    }

    pub(super) fn mealy(mut self) -> Variant {
        self.0.semantics = Semantics::Mealy;
        self
    }

    /// With one more clause of the main goal.
    pub(super) fn adding(
        mut self,
        section: Section,
        formula: impl FnOnce(&mut Formulas) -> Formula,
    ) -> Variant {
        let formula = formula(&mut self.0.formulas);
        self.0.add_clause(Clause::new(section, formula));
        self
    }

    /// With the single requirement that `clauses` all hold, or that they do not.
    fn aiming_at(mut self, clauses: &[ClauseId], all_hold: bool) -> Variant {
        let old = std::mem::take(&mut self.0.clauses);
        self.adding(Section::Guarantee, |arena| {
            let all = arena.all(clauses.iter().map(|id| old[id.index()].formula));
            if all_hold {
                all
            } else {
                arena.add(Node::Not(all))
            }
        })
    }

    /// Realizable if some trace satisfies all of `clauses`.
    pub(super) fn satisfying(self, clauses: &[ClauseId]) -> Variant {
        let everything: Vec<SignalId> = (0..self.signals.len() as u32).map(SignalId).collect();
        self.casting(&everything, Role::Output)
            .aiming_at(clauses, true)
    }

    /// Realizable if the controller can make one of `clauses` false, whatever the environment does.
    pub(super) fn breaking(self, clauses: &[ClauseId]) -> Variant {
        self.aiming_at(clauses, false)
    }
}

/// The ids of the clauses that are `wanted`, in order.
pub(super) fn clauses_where(problem: &Problem, wanted: impl Fn(&Clause) -> bool) -> Vec<ClauseId> {
    let all = (0..).map(ClauseId).zip(&problem.clauses);
    all.filter_map(|(id, clause)| wanted(clause).then_some(id))
        .collect()
}

pub(super) fn assumptions_of(problem: &Problem) -> Vec<ClauseId> {
    clauses_where(problem, |clause| clause.section.is_assumption())
}

pub(super) fn requirements_of(problem: &Problem) -> Vec<ClauseId> {
    clauses_where(problem, |clause| !clause.section.is_assumption())
}

/// The signals with `role` that some clause mentions, in order.
pub(super) fn used_signals(problem: &Problem, role: Role) -> Vec<SignalId> {
    let mut signals = (problem.formulas).signals(problem.clauses.iter().map(|c| c.formula));
    signals.retain(|signal| problem.signals[signal.index()].role == role);
    signals.sort_unstable();
    signals
}

/// `all` but the items of `some`, which must be in order.
pub(super) fn without<T: Copy + Ord>(all: &[T], some: &[T]) -> Vec<T> {
    let others = all.iter().filter(|item| some.binary_search(item).is_err());
    others.copied().collect()
}
