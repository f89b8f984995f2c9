//! A nondeterministic automaton for a term, with sets of its states as diagrams.
//!
//! A state is a set of *obligations*, terms that must hold from the next step, and a guess of those
//! signals of the next step that stand under an `X`. A state with more obligations accepts fewer
//! traces, so sets are kept closed upwards. A set then reads as a formula over the obligations, and
//! its successors are that formula with each obligation expanded by one step.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::budget::Budget;
use crate::infinite::order;
use crate::infinite::term::{Atom, Term, Terms, View, deeper};

/// What a variable of the diagrams stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::infinite) enum Meaning {
    Letter(Atom),
    Guess(Atom),
    Obligation(Term),
}

/// The successor functions.
struct Steps {
    any: Substitution,
    /// For each acceptance set: it does not put off its `U`, and leaves nothing transient to do.
    accepting: Vec<Substitution>,
    hidden: Bdd,
}

pub(in crate::infinite) struct Expansion {
    pub(in crate::infinite) diagrams: Diagrams,
    pub(in crate::infinite) meanings: Vec<Meaning>,
    vars: FxHashMap<Meaning, Var>,
    hidden: Vec<Var>,
    /// The `U`s that can be asked for again and again; each has an acceptance set.
    recurring: Vec<Term>,
    /// The obligations that an accepting run can be rid of for good.
    transient: Vec<Var>,
    /// For each variable, the acceptance sets that can still matter to it.
    concerns: Vec<Vec<usize>>,
    expansions: FxHashMap<(Term, Tense), Bdd>,
    closures: FxHashMap<Bdd, Bdd>,
    steps: Option<Steps>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tense {
    /// From this step on, perhaps with one `U` that may not be put off.
    Now(Option<Term>),
    Later,
}

impl Expansion {
    pub(in crate::infinite) fn new(
        terms: &Terms,
        root: Term,
        is_hidden: impl Fn(Atom) -> bool,
        budget: &Budget,
    ) -> Expansion {
        let subterms = terms.subterms([root]);
        let meanings = layout(terms, root, &subterms);
        let repeated = subterms.iter().filter_map(|&term| match terms.view(term) {
            View::Release(_, b) => Some(b),
            _ => None,
        });
        let repeated = terms.subterms(repeated);
        let is_until = |term: &Term| matches!(terms.view(*term), View::Until(..));
        let recurring: Vec<Term> = repeated.iter().copied().filter(is_until).collect();
        let mut concerns: FxHashMap<Term, Vec<usize>> = FxHashMap::default();
        for &term in subterms.iter().filter(|&&term| !terms.is_bounded(term)) {
            let operands = terms.operands(term);
            let below = operands.iter().filter_map(|operand| concerns.get(operand));
            let mut sets: Vec<usize> = below.flatten().copied().collect();
            sets.extend(recurring.binary_search(&term).ok());
            sets.sort_unstable();
            sets.dedup();
            concerns.insert(term, sets);
        }
        let vars_where = |holds: &dyn Fn(Meaning) -> bool| {
            let all = 0..meanings.len() as Var;
            all.filter(|&var| holds(meanings[var as usize])).collect()
        };
        let is_transient = |term: Term| {
            !matches!(terms.view(term), View::Release(..)) && repeated.binary_search(&term).is_err()
        };
        Expansion {
            diagrams: Diagrams::new(budget),
            vars: meanings.iter().copied().zip(0..).collect(),
            hidden: vars_where(&|m| matches!(m, Meaning::Letter(atom) if is_hidden(atom))),
            transient: vars_where(&|m| matches!(m, Meaning::Obligation(t) if is_transient(t))),
            concerns: (meanings.iter())
                .map(|meaning| match meaning {
                    Meaning::Obligation(term) => concerns.remove(term).unwrap_or_default(),
                    _ => Vec::new(),
                })
                .collect(),
            meanings,
            recurring,
            expansions: FxHashMap::default(),
            closures: FxHashMap::default(),
            steps: None,
        }
    }

    /// The initial states. What was computed before the budget ran out is kept for the next call.
    pub(super) fn prepare(&mut self, terms: &Terms, root: Term) -> Limited<Bdd> {
        let any = self.substitution(terms, None, Bdd::TRUE)?;
        let settled = (self.diagrams).cube(self.transient.iter().map(|&var| (var, false)))?;
        let mut accepting = Vec::new();
        for set in 0..self.recurring.len().max(1) {
            accepting.push(self.substitution(terms, self.recurring.get(set).copied(), settled)?);
        }
        let hidden = self.diagrams.var_set(self.hidden.iter().copied())?;
        let initial = self.expand(terms, root, Tense::Later)?;
        self.expansions = FxHashMap::default();
        self.steps = Some(Steps {
            any,
            accepting,
            hidden,
        });
        Ok(initial)
    }

    fn substitution(
        &mut self,
        terms: &Terms,
        due: Option<Term>,
        fix: Bdd,
    ) -> Limited<Substitution> {
        let mut pairs = Vec::new();
        for var in 0..self.meanings.len() {
            let image = match self.meanings[var] {
                Meaning::Letter(_) => continue,
                Meaning::Guess(atom) => self.variable(Meaning::Letter(atom))?,
                Meaning::Obligation(term) => self.expand(terms, term, Tense::Now(due))?,
            };
            pairs.push((var as Var, self.diagrams.restrict(image, fix)?));
        }
        Ok(self.diagrams.substitution(pairs))
    }

    fn variable(&mut self, meaning: Meaning) -> Limited<Bdd> {
        self.diagrams.variable(self.vars[&meaning])
    }

    fn expand(&mut self, terms: &Terms, term: Term, tense: Tense) -> Limited<Bdd> {
        let tense = match tense {
            Tense::Now(_) if terms.is_bounded(term) => Tense::Now(None),
            _ => tense,
        };
        if let Some(&known) = self.expansions.get(&(term, tense)) {
            return Ok(known);
        }
        self.diagrams.step()?;
        let result = deeper(|| self.expand_anew(terms, term, tense))?;
        self.expansions.insert((term, tense), result);
        Ok(result)
    }

    fn expand_anew(&mut self, terms: &Terms, term: Term, tense: Tense) -> Limited<Bdd> {
        let mut of = |term: Term| self.expand(terms, term, tense);
        match (terms.view(term), tense) {
            (View::Constant(value), _) => Ok(Bdd::constant(value)),
            (View::Literal(atom, value), _) => {
                let meaning = match tense {
                    Tense::Now(_) => Meaning::Letter(atom),
                    Tense::Later => Meaning::Guess(atom),
                };
                Ok(self.variable(meaning)?.negated_if(!value))
            }
            (View::And(parts), _) => {
                let parts = parts.into_iter().map(of).collect::<Limited<Vec<_>>>()?;
                self.diagrams.and_all(Bdd::TRUE, &parts)
            }
            (View::Or(parts), _) => {
                let parts = parts.into_iter().map(|part| Ok(!of(part)?));
                let parts = parts.collect::<Limited<Vec<_>>>()?;
                Ok(!self.diagrams.and_all(Bdd::TRUE, &parts)?)
            }
            (_, Tense::Later) => self.variable(Meaning::Obligation(term)),
            (View::Next(a), _) => self.expand(terms, a, Tense::Later),
            (View::Until(_, b), Tense::Now(due)) if due == Some(term) => of(b),
            (View::Until(a, b), _) => {
                let (a, b, again) = (of(a)?, of(b)?, self.variable(Meaning::Obligation(term))?);
                let waits = self.diagrams.and(a, again)?;
                self.diagrams.or(b, waits)
            }
            (View::Release(a, b), Tense::Now(due)) => {
                // `G F c` needs no memory of a pending `c`: its acceptance set keeps asking for one.
                let excused = terms.recurrence(term).is_some() && due != Some(b);
                let (a, b) = (of(a)?, if excused { Bdd::TRUE } else { of(b)? });
                let again = self.variable(Meaning::Obligation(term))?;
                let rest = self.diagrams.or(a, again)?;
                self.diagrams.and(b, rest)
            }
        }
    }

    /// The successors of `states` by each visible letter; with a `set`, along its edges only.
    pub(super) fn successors(&mut self, states: Bdd, set: Option<usize>) -> Limited<Bdd> {
        let steps = self.steps.as_ref().expect("the automaton is prepared");
        let step = set.map_or(&steps.any, |set| &steps.accepting[set]);
        let image = self.diagrams.compose(states, step)?;
        self.diagrams.exists(image, steps.hidden)
    }

    /// Whether a run from `states` accepts as soon as it leaves nothing transient any more.
    pub(super) fn is_weak(&self, states: Bdd) -> bool {
        let is_free = |var: Var| self.concerns[var as usize].is_empty();
        self.recurring.is_empty() || self.diagrams.support(states).into_iter().all(is_free)
    }

    /// The first acceptance set, counting round from `from`, that can still matter to `states`.
    pub(super) fn next_concern(&self, states: Bdd, from: usize) -> usize {
        if self.recurring.len() < 2 {
            return 0;
        }
        let support = self.diagrams.support(states).into_iter();
        let sets = support.flat_map(|var| &self.concerns[var as usize]);
        sets.copied()
            .min_by_key(|&set| (set < from, set))
            .unwrap_or(0)
    }

    /// `states`, and all that have more obligations than one of them.
    pub(super) fn closed_upwards(&mut self, states: Bdd) -> Limited<Bdd> {
        if states.is_constant() {
            return Ok(states);
        } else if let Some(&known) = self.closures.get(&states) {
            return Ok(known);
        }
        self.diagrams.step()?;
        let (var, (low, high)) = (self.diagrams.top(states), self.diagrams.children(states));
        let (low, mut high) = (self.closed_upwards(low)?, self.closed_upwards(high)?);
        if let Meaning::Obligation(_) = self.meanings[var as usize] {
            high = self.diagrams.or(low, high)?;
        }
        let closed = self.diagrams.branch(var, low, high)?;
        self.closures.insert(states, closed);
        Ok(closed)
    }

    /// Frees the diagrams that neither the automaton nor `roots` need.
    pub(super) fn collect_garbage(&mut self, roots: impl Iterator<Item = Bdd>) {
        let Some(steps) = &self.steps else { return };
        let own = steps.accepting.iter().chain([&steps.any]);
        let own = own.flat_map(Substitution::images).chain([steps.hidden]);
        self.closures = FxHashMap::default();
        self.diagrams.collect_garbage(own.chain(roots));
    }
}

/// The variables, top first: each obligation just above the first of its signals.
fn layout(terms: &Terms, root: Term, subterms: &[Term]) -> Vec<Meaning> {
    let atoms = order::arrange(terms, &[root]);
    let places: FxHashMap<Atom, usize> = atoms.iter().copied().zip(0..).collect();
    let mut postponed = FxHashSet::from_iter([root]);
    for &term in subterms.iter().rev() {
        match terms.view(term) {
            View::Next(a) => postponed.extend([a]),
            View::Until(..) | View::Release(..) => postponed.extend([term]),
            View::And(parts) | View::Or(parts) if postponed.contains(&term) => {
                postponed.extend(parts);
            }
            _ => {}
        }
    }
    let mut anchors: FxHashMap<Term, usize> = FxHashMap::default();
    let mut above = vec![Vec::new(); atoms.len()];
    for &term in subterms {
        let operands = terms.operands(term);
        let first = |near: bool| {
            let candidates = operands.iter().filter(|&&o| !near || terms.is_bounded(o));
            candidates.filter_map(|o| anchors.get(o).copied()).min()
        };
        let anchor = match terms.view(term) {
            View::Constant(_) => continue,
            View::Literal(atom, _) => places[&atom],
            View::And(_) | View::Or(_) => first(false).unwrap_or(0),
            // A chain such as `(a U b) U c` stays narrow with each link beside its own signal.
            _ => {
                let anchor = first(true).or(first(false)).unwrap_or(0);
                above[anchor].extend(postponed.contains(&term).then_some(term));
                anchor
            }
        };
        anchors.insert(term, anchor);
    }
    let blocks = atoms.into_iter().zip(above).map(|(atom, obligations)| {
        let obligations = obligations.into_iter().rev().map(Meaning::Obligation);
        obligations.chain([Meaning::Letter(atom), Meaning::Guess(atom)])
    });
    blocks.flatten().collect()
}
