//! A conjunction of terms as an automaton in which several states are active at once.
//!
//! A state is an *obligation*: a disjunction of terms that must hold from the coming step. A trace is
//! accepted if every obligation that it activates is met. Read the other way round, this is an NFA
//! for the negation, so hidden signals can be projected out of its edges.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::bdd::{Bdd, Diagrams, Limited};
use crate::encoding::encoder::{Encoder, Reading};
use crate::encoding::term::{Shape, Term, Terms};

/// Longer lists of demands are not searched for ones that others imply.
const WORTH_PRUNING: usize = 64;
/// About the memory that one term of a clause takes, with its share of the tables.
const BYTES_PER_TERM: usize = 32;

/// A position among the clauses met so far.
type Clause = usize;

/// The clause without terms, which nothing meets.
const BROKEN: Clause = 0;

/// What a term asks if the trace goes on: each clause, if this step's signals meet its guard.
type Demands = Rc<[(Clause, Bdd)]>;

/// What a step does to an obligation. The diagrams are over the signals.
#[derive(Clone)]
pub(super) struct Obligation {
    /// What it is about.
    pub(super) terms: Vec<Term>,
    /// The steps that meet it if they are the last.
    pub(super) stop: Bdd,
    /// The steps that break it if another follows.
    pub(super) fail: Bdd,
    /// The obligations that it activates, and in which steps.
    pub(super) edges: Vec<(usize, Bdd)>,
}

/// Obligation 0 is the conjunction itself. It is active in the first step, and in no other.
pub(super) type Automaton = Vec<Obligation>;

pub(super) struct Expander<'a> {
    terms: &'a Terms,
    pub(super) encoder: Encoder,
    /// The signals to project out.
    pub(super) projected: Bdd,
    clauses: IndexSet<Vec<Term>, rustc_hash::FxBuildHasher>,
    demands: FxHashMap<Term, Demands>,
    bytes: usize,
}

impl<'a> Expander<'a> {
    pub(super) fn new(terms: &'a Terms, encoder: Encoder) -> Self {
        Expander {
            terms,
            encoder,
            projected: Bdd::TRUE,
            clauses: IndexSet::from_iter([Vec::new()]),
            demands: FxHashMap::default(),
            bytes: 0,
        }
    }

    pub(super) fn automaton(&mut self, conjuncts: &[Term]) -> Limited<Automaton> {
        let mut reached = IndexSet::<Clause>::from([BROKEN]);
        let mut automaton = Vec::new();
        while let Some(&clause) = reached.get_index(automaton.len()) {
            let (terms, demands, stop) = match clause {
                BROKEN => (
                    Vec::new(),
                    self.all(conjuncts)?,
                    self.stop(conjuncts, false)?,
                ),
                _ => {
                    let terms = self.clauses[clause].clone();
                    let (demands, stop) = (self.any(&terms)?, self.stop(&terms, true)?);
                    (terms, demands, stop)
                }
            };
            let diagrams = &mut self.encoder.diagrams;
            let stop = diagrams.forall(stop, self.projected)?;
            let (mut fail, mut edges) = (Bdd::FALSE, Vec::new());
            for &(target, guard) in demands.iter() {
                let guard = diagrams.exists(guard, self.projected)?;
                match target {
                    BROKEN => fail = guard,
                    _ => edges.push((reached.insert_full(target).0, guard)),
                }
            }
            self.bytes += BYTES_PER_TERM * edges.len();
            automaton.push(Obligation {
                terms,
                stop,
                fail,
                edges,
            });
        }
        Ok(automaton)
    }

    /// The last steps that meet all the `terms`, or `any` of them.
    fn stop(&mut self, terms: &[Term], any: bool) -> Limited<Bdd> {
        let read = |term: &Term| {
            self.encoder
                .read(self.terms, term.negated_if(any), Reading::Stopping)
        };
        let parts = terms.iter().map(read).collect::<Limited<Vec<_>>>()?;
        Ok((self.encoder.diagrams.and_all(Bdd::TRUE, &parts)?).negated_if(any))
    }

    fn of(&mut self, term: Term) -> Limited<Demands> {
        if let Some(known) = self.demands.get(&term) {
            return Ok(Rc::clone(known));
        }
        let need = self.encoder.stack_need();
        let demands = stacker::maybe_grow(need, 4 * need, || self.expand(term))?;
        self.bytes += BYTES_PER_TERM * demands.len();
        self.demands.insert(term, Rc::clone(&demands));
        Ok(demands)
    }

    fn expand(&mut self, term: Term) -> Limited<Demands> {
        let (terms, negated) = (self.terms, term.is_negated());
        self.encoder.diagrams.step()?;
        match &terms[term] {
            _ if terms.is_propositional(term) => {
                let holds = self.encoder.read(terms, term, Reading::Stopping)?;
                Ok((holds != Bdd::TRUE)
                    .then_some((BROKEN, !holds))
                    .into_iter()
                    .collect())
            }
            Shape::And(parts) if negated => {
                self.any(&Vec::from_iter(parts.iter().map(|&part| !part)))
            }
            Shape::And(parts) => self.all(parts),
            &Shape::Xor([a, b]) => {
                let b = b.negated_if(negated);
                let sides = [self.any(&[a, b])?, self.any(&[!a, !b])?];
                self.union(&sides)
            }
            &Shape::StrongNext(operand) => Ok(self.next(operand.negated_if(negated))),
            &Shape::Until([hold, goal]) => {
                let hold = self.of(hold.negated_if(negated))?;
                let (goal, again) = (self.of(goal.negated_if(negated))?, self.next(term));
                if negated {
                    let waiting = self.product(&hold, &again)?;
                    self.union(&[goal, waiting])
                } else {
                    let waiting = self.union(&[hold, again])?;
                    self.product(&goal, &waiting)
                }
            }
            _ => Ok(self.next(term)),
        }
    }

    /// The demand that `term` holds from the next step.
    fn next(&mut self, term: Term) -> Demands {
        let terms = self.terms;
        let parts = match term {
            Term::TRUE => &[],
            _ if terms.is_propositional(term) => terms.conjuncts(&term),
            _ => std::slice::from_ref(&term),
        };
        let clause = |&part: &Term| {
            let mut clause = match &terms[part] {
                _ if part == Term::FALSE => Vec::new(),
                Shape::And(parts) if part.is_negated() && !terms.is_propositional(part) => {
                    parts.iter().map(|&part| !part).collect()
                }
                _ => vec![part],
            };
            clause.sort_unstable();
            (self.clauses.insert_full(clause).0, Bdd::TRUE)
        };
        parts.iter().map(clause).collect()
    }

    fn all(&mut self, parts: &[Term]) -> Limited<Demands> {
        let parts = parts.iter().map(|&part| self.of(part));
        let parts = parts.collect::<Limited<Vec<_>>>()?;
        self.union(&parts)
    }

    fn any(&mut self, parts: &[Term]) -> Limited<Demands> {
        let (plain, temporal): (Vec<Term>, Vec<Term>) = parts
            .iter()
            .partition(|&&part| self.terms.is_propositional(part));
        let mut demands: Demands = Rc::new([(BROKEN, !self.stop(&plain, true)?)]);
        for part in temporal {
            let part = match self.terms[part] {
                // The last chance before a deadline stays whole, so that it links with the earlier ones.
                Shape::StrongNext(goal) if plain.contains(&goal.negated_if(part.is_negated())) => {
                    let goal = goal.negated_if(part.is_negated());
                    Rc::new([(self.clauses.insert_full(vec![goal]).0, Bdd::TRUE)])
                }
                _ => self.of(part)?,
            };
            demands = self.product(&demands, &part)?;
        }
        Ok(demands)
    }

    fn union(&mut self, parts: &[Demands]) -> Limited<Demands> {
        let all = parts.iter().flat_map(|part| part.iter().copied());
        Ok(gather(&mut self.encoder.diagrams, all)?.into())
    }

    fn product(&mut self, a: &Demands, b: &Demands) -> Limited<Demands> {
        let diagrams = &mut self.encoder.diagrams;
        let mut pairs = Vec::new();
        for (&(a, if_a), &(b, if_b)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            let guard = diagrams.and(if_a, if_b)?;
            diagrams.step()?;
            if guard == Bdd::FALSE {
                continue;
            }
            let mut clause = [&self.clauses[a][..], &self.clauses[b]].concat();
            clause.sort_unstable();
            clause.dedup();
            clause.iter().try_for_each(|_| diagrams.step())?;
            if !clause.windows(2).any(|pair| pair[0] == !pair[1]) {
                let length = clause.len();
                let (clause, is_new) = self.clauses.insert_full(clause);
                self.bytes += BYTES_PER_TERM * if is_new { length } else { 0 };
                pairs.push((clause, guard));
                diagrams.set_outside_bytes(self.bytes + size_of_val(&pairs[..]));
            }
        }
        let all = gather(diagrams, pairs)?;
        let mut needed = Vec::new();
        for &(clause, guard) in &all {
            let mut implied = Bdd::FALSE;
            for &(other, if_other) in all.iter().take_while(|_| all.len() <= WORTH_PRUNING) {
                let is_within = |term| self.clauses[clause].binary_search(term).is_ok();
                if other != clause && self.clauses[other].iter().all(is_within) {
                    implied = diagrams.or(implied, if_other)?;
                }
            }
            if !diagrams.implies(guard, implied)? {
                needed.push((clause, guard));
            }
        }
        Ok(needed.into())
    }
}

/// Each target once, with the disjunction of its guards.
pub(super) fn gather(
    diagrams: &mut Diagrams,
    edges: impl IntoIterator<Item = (usize, Bdd)>,
) -> Limited<Vec<(usize, Bdd)>> {
    let mut unless = BTreeMap::<usize, Vec<Bdd>>::new();
    for (target, guard) in edges {
        diagrams.step()?;
        unless.entry(target).or_default().push(!guard);
    }
    let join =
        |(target, parts): (usize, Vec<Bdd>)| Ok((target, !diagrams.and_all(Bdd::TRUE, &parts)?));
    unless.into_iter().map(join).collect()
}
