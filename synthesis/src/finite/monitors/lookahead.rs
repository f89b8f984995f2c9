//! Invariants that relate one step to the next, case by case.
//!
//! A comparison of a number with its next value mixes the two steps bit by bit, and multiplying that
//! out gives a latch for each of very many clauses. Its cases, `this step -> X next step`, are few.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::bdd::{self, Bdd, Diagrams, Limited, Var};
use crate::budget::Budget;
use crate::encoding::encoder::{Encoder, Reading};
use crate::encoding::order::Variable;
use crate::encoding::term::{Shape, Term, Terms};

/// With fewer clauses than this, an invariant is left as it is.
const MANY_CLAUSES: u32 = if cfg!(test) { 1 } else { 16 };
/// The work that the cases of one invariant may take.
const EFFORT: u64 = 100_000;

/// A term that is equivalent to `root`.
pub(in crate::finite) fn split_cases(
    terms: &mut Terms,
    root: Term,
    budget: &Budget,
) -> Limited<Term> {
    let mut clauses = FxHashMap::default();
    let mut new = FxHashMap::<Term, Term>::default();
    for term in terms.subterms(root) {
        if let Some(counts) = count_clauses(terms, term, &clauses) {
            clauses.extend([(term, counts[0]), (!term, counts[1])]);
        }
        let renewed = |&operand: &Term| {
            let found = new.get(&operand.positive());
            found.map_or(operand, |new| new.negated_if(operand.is_negated()))
        };
        let mut operands: Vec<Term> = terms[term].operands().iter().map(renewed).collect();
        if let (Shape::Until(_), &[Term::TRUE, goal]) = (&terms[term], &operands[..]) {
            let mut rules = terms.conjuncts(&!goal).to_vec();
            let mut is_changed = false;
            for rule in &mut rules {
                if clauses
                    .get(rule)
                    .is_some_and(|&count| count >= MANY_CLAUSES)
                    && let Some(cases) = cases(terms, *rule, budget)?
                {
                    (*rule, is_changed) = (cases, true);
                }
            }
            if is_changed {
                operands[1] = !terms.and(rules);
            }
        }
        if operands != terms[term].operands() {
            let rebuilt = match terms[term] {
                Shape::Xor(_) => terms.xor(operands[0], operands[1]),
                Shape::StrongNext(_) => terms.strong_next(operands[0]),
                Shape::Until(_) => terms.until(operands[0], operands[1]),
                Shape::AtEnd(_) => terms.at_end(operands[0]),
                _ => terms.and(operands),
            };
            new.insert(term, rebuilt);
        }
    }
    let renewed = new.get(&root.positive());
    Ok(renewed.map_or(root, |new| new.negated_if(root.is_negated())))
}

/// About how many clauses on the next step `term` and its negation have, if they look no further.
fn count_clauses(terms: &Terms, term: Term, known: &FxHashMap<Term, u32>) -> Option<[u32; 2]> {
    let of = |term: Term| known.get(&term).copied();
    // A plain term only guards the others, so it is neutral in a product as in a sum.
    let either = |a: u32, b: u32| a.max(1).saturating_mul(b.max(1));
    match terms[term] {
        _ if terms.is_propositional(term) => Some([0, 0]),
        Shape::StrongNext(Term::TRUE) => Some([0, 0]),
        Shape::StrongNext(operand) if terms.is_propositional(operand) => Some([1, 1]),
        Shape::And(ref parts) => parts.iter().try_fold([0_u32, 0], |[all, any], &part| {
            Some([all.saturating_add(of(part)?), either(any, of(!part)?)])
        }),
        Shape::Xor([a, b]) => {
            let sum =
                |b: Term| Some(either(of(a)?, of(b)?).saturating_add(either(of(!a)?, of(!b)?)));
            Some([sum(b)?, sum(!b)?])
        }
        _ => None,
    }
}

/// `rule` as one implication for each thing that it may ask of the next step, unless they are many.
fn cases(terms: &mut Terms, rule: Term, budget: &Budget) -> Limited<Option<Term>> {
    let signal = |term: Term| match terms[term] {
        Shape::Signal(signal) => Some((term, signal)),
        _ => None,
    };
    let signals = Vec::from_iter(terms.subterms(rule).into_iter().filter_map(signal));
    let now = signals.iter().map(|&(_, signal)| Variable::Now(signal));
    let later = signals.iter().map(|&(term, _)| Variable::Later(term));
    let order = Vec::from_iter(now.chain(later));
    let atoms = Vec::from_iter(signals.iter().map(|&(term, _)| term));
    let mut encoder = Encoder::new(&order);
    encoder.diagrams.set_budget(&budget.with_work(EFFORT));
    let spelled = bdd::with_stack(order.len(), || {
        let going_on = encoder.read(terms, rule, Reading::GoingOn)?;
        let stopping = encoder.read(terms, rule, Reading::Stopping)?;
        let mut speller = Speller {
            diagrams: &mut encoder.diagrams,
            terms,
            atoms: &atoms,
            done: FxHashMap::default(),
        };
        speller.cases(going_on, stopping)
    });
    budget.unless_spent(spelled)
}

/// Turns diagrams into terms. The variables are the `atoms` in this step, and then in the next.
struct Speller<'a> {
    diagrams: &'a mut Diagrams,
    terms: &'a mut Terms,
    atoms: &'a [Term],
    done: FxHashMap<(Bdd, Option<Bdd>), Term>,
}

impl Speller<'_> {
    fn cases(&mut self, going_on: Bdd, stopping: Bdd) -> Limited<Term> {
        let goes_on = self.terms.strong_next(Term::TRUE);
        let may_stop = self.spell(stopping, None)?;
        let mut cases = vec![!self.terms.and(vec![!goes_on, !may_stop])];
        let mut nodes = IndexSet::from([going_on]);
        for at in 0.. {
            let Some(&node) = nodes.get_index(at) else {
                break;
            };
            if self.is_about_next(node) {
                let (guard, rest) = (self.spell(going_on, Some(node))?, self.spell(node, None)?);
                let broken = self.terms.strong_next(!rest);
                cases.push(!self.terms.and(vec![guard, broken]));
            } else {
                nodes.extend(<[Bdd; 2]>::from(self.diagrams.children(node)));
            }
        }
        Ok(self.terms.and(cases))
    }

    fn is_about_next(&self, f: Bdd) -> bool {
        self.diagrams.top(f) >= self.atoms.len() as Var
    }

    /// `f` itself, or the values of this step with which it leaves `rest`.
    fn spell(&mut self, f: Bdd, rest: Option<Bdd>) -> Limited<Term> {
        if f.is_constant() || rest.is_some() && self.is_about_next(f) {
            return Ok(Term::FALSE.negated_if(f == rest.unwrap_or(Bdd::TRUE)));
        } else if let Some(&known) = self.done.get(&(f, rest)) {
            return Ok(known);
        }
        self.diagrams.step()?;
        let atom = self.atoms[self.diagrams.top(f) as usize % self.atoms.len()];
        let (low, high) = self.diagrams.children(f);
        let (low, high) = (self.spell(low, rest)?, self.spell(high, rest)?);
        let sides = [[!atom, low], [atom, high]].map(|side| !self.terms.and(side.to_vec()));
        let term = if low == high {
            low
        } else {
            !self.terms.and(sides.to_vec())
        };
        self.done.insert((f, rest), term);
        Ok(term)
    }
}
