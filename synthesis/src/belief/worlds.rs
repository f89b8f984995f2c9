//! The possible worlds as an explicit list, each with one history that leads to it.

use std::cell::RefCell;
use std::rc::Rc;

use ltlf_problem::{ClauseId, Formula, Problem, Role, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Values;
use super::purpose::reads;
use super::split::Classes;
use super::tableau::Tableau;
use crate::bdd::{Bdd, Limited, Substitution};

/// How a requirement stands after some steps.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Duty {
    /// Whether it holds if the trace ends here; on infinite traces, whether it is unbroken so far.
    pub(super) met: bool,
    /// What it asks of the next step. Unfolded, it is equal for more formulas that mean the same:
    /// for `G F a` and `F a & G F a`, say.
    pub(super) next: Bdd,
}

impl Duty {
    /// The duty that is left by a step whose signals are all fixed.
    fn after(tableau: &mut Tableau, step: Bdd) -> Limited<Duty> {
        let next = tableau.unfold(tableau.if_continuing(step))?;
        let met = match tableau.ends {
            true => tableau.if_ending(step) == Bdd::TRUE,
            false => next != Bdd::FALSE,
        };
        Ok(Duty { met, next })
    }
}

/// The requirements, with their duties before the first step.
#[derive(Default)]
pub(super) struct Requirements {
    /// Those that read no hidden signal, and so stand the same in all worlds.
    pub(super) shared: Vec<(ClauseId, Duty)>,
    pub(super) varying: Vec<(ClauseId, Duty)>,
}

impl Requirements {
    pub(super) fn new(problem: &Problem, tableau: &mut Tableau) -> Limited<Requirements> {
        let (mut shared, mut varying) = (Vec::new(), Vec::new());
        for (id, clause) in (0..).map(ClauseId).zip(&problem.clauses) {
            if clause.section.is_assumption() || clause.implicit {
                continue;
            }
            let next = tableau.unfold(tableau.clauses[id.index()])?;
            match reads(problem, clause.formula, Role::Hidden) {
                true => &mut varying,
                false => &mut shared,
            }
            .push((id, Duty { met: true, next }));
        }
        Ok(Requirements { shared, varying })
    }
}

/// The latest step of a history. Histories share their beginnings.
pub(super) struct Moment {
    pub(super) earlier: Option<Rc<Moment>>,
    pub(super) observed: Rc<Values>,
    pub(super) hidden: Values,
    /// What this history leaves of each formula that has been asked about.
    pub(super) leftovers: RefCell<FxHashMap<Formula, Formula>>,
}

/// One group of hidden histories.
#[derive(Clone)]
pub(super) struct Group {
    /// The residual of the assumptions.
    assumed: Bdd,
    /// Whether the assumptions hold if the trace ends here. If not, no requirement counts.
    pub(super) binding: bool,
    /// The duties of [`Requirements::varying`].
    pub(super) duties: Vec<Duty>,
    pub(super) witness: Option<Rc<Moment>>,
}

impl Group {
    /// The hidden values of its witness in each step.
    pub(super) fn history(&self) -> Vec<Values> {
        let moments = std::iter::successors(self.witness.as_deref(), |at| at.earlier.as_deref());
        let mut history: Vec<Values> = moments.map(|moment| moment.hidden.clone()).collect();
        history.reverse();
        history
    }
}

/// The worlds of one situation.
#[derive(Clone)]
pub(crate) struct Worlds {
    pub(super) groups: Vec<Group>,
    /// The duties of [`Requirements::shared`].
    pub(super) shared: Vec<Duty>,
    pub(super) capped: bool,
    cap: usize,
}

impl Worlds {
    pub(super) fn start(assumed: Bdd, requirements: &Requirements, cap: usize) -> Worlds {
        let only = Group {
            assumed,
            binding: true,
            duties: requirements.varying.iter().map(|&(_, duty)| duty).collect(),
            witness: None,
        };
        Worlds {
            groups: vec![only],
            shared: requirements.shared.iter().map(|&(_, duty)| duty).collect(),
            capped: false,
            cap,
        }
    }

    /// The worlds after a step with the `observed` values, whose unfolding is given.
    pub(super) fn advance(
        &self,
        tableau: &mut Tableau,
        hidden: &[SignalId],
        observed: &Values,
        unfolding: &Substitution,
    ) -> Limited<Worlds> {
        let cube = tableau.cube(observed)?;
        let mut lists = Vec::new();
        for group in &self.groups {
            let mut list = vec![tableau.diagrams.compose(group.assumed, unfolding)?];
            for duty in &group.duties {
                list.push(tableau.diagrams.restrict(duty.next, cube)?);
            }
            lists.push(list);
        }
        let classes = Classes::of(tableau, lists, hidden, self.cap)?;

        let observed = Rc::new(observed.clone());
        let (mut groups, mut seen) = (Vec::new(), FxHashSet::default());
        for class in classes.found {
            let assumed = class.diagrams[0];
            let duties = class.diagrams[1..].iter().map(|&f| Duty::after(tableau, f));
            let duties: Vec<Duty> = duties.collect::<Limited<_>>()?;
            if tableau.is_viable(assumed)? && seen.insert((assumed, duties.clone())) {
                groups.push(Group {
                    assumed: tableau.if_continuing(assumed),
                    binding: !tableau.ends || tableau.if_ending(assumed) == Bdd::TRUE,
                    duties,
                    witness: Some(Rc::new(Moment {
                        earlier: self.groups[class.origin].witness.clone(),
                        observed: Rc::clone(&observed),
                        hidden: class.values,
                        leftovers: RefCell::default(),
                    })),
                });
            }
        }
        let shared = self.shared.iter().map(|duty| {
            let step = tableau.diagrams.restrict(duty.next, cube)?;
            Duty::after(tableau, step)
        });
        Ok(Worlds {
            groups,
            shared: shared.collect::<Limited<_>>()?,
            capped: self.capped || classes.capped,
            cap: classes.cap,
        })
    }

    /// The distinct things that requirements ask of the next step, in any world.
    pub(crate) fn demands(&self) -> Vec<Bdd> {
        let varying = self.groups.iter().flat_map(|group| &group.duties);
        let all = self.shared.iter().chain(varying).map(|duty| duty.next);
        let mut seen = FxHashSet::default();
        all.filter(|&demand| seen.insert(demand)).collect()
    }

    /// For each world, the residual of its assumptions and what is asked of the next step in it.
    pub(crate) fn prospects(&self) -> impl Iterator<Item = (Bdd, Vec<Bdd>)> {
        self.groups.iter().map(|group| {
            let duties = self.shared.iter().chain(&group.duties);
            (group.assumed, duties.map(|duty| duty.next).collect())
        })
    }

    /// How many worlds are followed.
    pub(crate) fn count(&self) -> usize {
        self.groups.len()
    }

    /// How badly the controller is doing: over all worlds, how many requirements are broken for
    /// good, and how many are not met yet.
    pub(crate) fn shortfall(&self) -> (usize, usize) {
        let duties = || (self.groups.iter()).flat_map(|g| self.shared.iter().chain(&g.duties));
        let unmet = || duties().filter(|duty| !duty.met);
        let broken = unmet().filter(|duty| duty.next == Bdd::FALSE);
        (broken.count(), unmet().count())
    }
}
