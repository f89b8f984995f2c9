//! The tableau of a formula as it was written: its fair paths are the traces that satisfy it.
//!
//! A state holds the signals of one step, and *claims* that some subformulas hold, or fail, from
//! that step on. Each step must bear out the claims made; a claim that is not made says nothing.

use ltlf_problem::{Formula, Formulas, Node, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Bit, Model};
use crate::bdd::{Bdd, Diagrams, Limited};
use crate::budget::Budget;
use crate::infinite::term::deeper;

/// What a bit of the state stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Signal(SignalId),
    /// Memory of whatever the tableau is run against.
    Latch(usize),
    /// The formula has this value.
    Claim(Formula, bool),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reading {
    /// From the state before the step, or the one after it, by its claims.
    State { after: bool },
    /// From the state before, with each temporal operator unfolded once.
    Step,
}

pub(super) struct Tableau<'a> {
    formulas: &'a Formulas,
    pub(super) diagrams: Diagrams,
    pub(super) bits: FxHashMap<Slot, Bit>,
    pub(super) constraints: Vec<Bdd>,
    pub(super) initial: Bdd,
    fairness: Vec<Bdd>,
    values: FxHashMap<(Formula, bool, Reading), Bdd>,
    claims: Vec<(Formula, bool)>,
    claimed: FxHashSet<(Formula, bool)>,
}

impl<'a> Tableau<'a> {
    /// `order` lists the signals and latches; it must hold all the signals of `root`.
    pub(super) fn new(
        formulas: &'a Formulas,
        root: Formula,
        order: &[Slot],
        budget: &Budget,
    ) -> Limited<Tableau<'a>> {
        let mut tableau = Tableau {
            formulas,
            diagrams: Diagrams::new(budget),
            bits: slots(formulas, root, order).into_iter().zip(0..).collect(),
            constraints: Vec::new(),
            initial: Bdd::TRUE,
            fairness: Vec::new(),
            values: FxHashMap::default(),
            claims: Vec::new(),
            claimed: FxHashSet::default(),
        };
        let mut at_first = Vec::new();
        for part in formulas.conjuncts(root) {
            match formulas[part] {
                Node::Always(body) => tableau.bind(Bdd::TRUE, body)?,
                _ => at_first.push(tableau.has(part, true, Reading::State { after: false })?),
            }
        }
        tableau.initial = tableau.diagrams.and_all(Bdd::TRUE, &at_first)?;
        while let Some((formula, value)) = tableau.claims.pop() {
            let claim = tableau.bit(Slot::Claim(formula, value), false)?;
            let borne_out = match formulas[formula] {
                Node::Always(body) if value => {
                    tableau.bind(claim, body)?;
                    tableau.claim(formula, value, true)?
                }
                _ => tableau.has(formula, value, Reading::Step)?,
            };
            let constraint = tableau.diagrams.or(!claim, borne_out)?;
            tableau.constraints.push(constraint);
        }
        Ok(tableau)
    }

    /// `body` holds `when` that does. Its conjuncts stay apart, since together they may be huge.
    fn bind(&mut self, when: Bdd, body: Formula) -> Limited<()> {
        for rule in self.formulas.conjuncts(body) {
            let holds = self.has(rule, true, Reading::Step)?;
            self.constraints.push(self.diagrams.or(!when, holds)?);
        }
        Ok(())
    }

    pub(super) fn bit(&mut self, slot: Slot, after: bool) -> Limited<Bdd> {
        self.diagrams
            .variable(2 * self.bits[&slot] + Bit::from(after))
    }

    /// The first `width` latches spell `number`.
    pub(super) fn number(&mut self, number: usize, width: usize, after: bool) -> Limited<Bdd> {
        let var = |at: usize| 2 * self.bits[&Slot::Latch(at)] + Bit::from(after);
        (self.diagrams).cube((0..width).map(|at| (var(at), number >> at & 1 == 1)))
    }

    /// The signals have these values in this step.
    pub(super) fn values(&mut self, values: &[(SignalId, bool)]) -> Limited<Bdd> {
        let literal = |&(signal, value)| (2 * self.bits[&Slot::Signal(signal)], value);
        self.diagrams.cube(values.iter().map(literal))
    }

    pub(super) fn into_model(self) -> Limited<(Model, FxHashMap<Slot, Bit>)> {
        let count = self.bits.len() as Bit;
        let model = Model::new(
            self.diagrams,
            count,
            self.initial,
            self.constraints,
            self.fairness,
        );
        Ok((model?, self.bits))
    }

    fn claim(&mut self, formula: Formula, value: bool, after: bool) -> Limited<Bdd> {
        if self.claimed.insert((formula, value)) {
            self.claims.push((formula, value));
        }
        self.bit(Slot::Claim(formula, value), after)
    }

    /// Where it is certain that `formula` has `value`.
    fn has(&mut self, formula: Formula, value: bool, reading: Reading) -> Limited<Bdd> {
        if let Some(&known) = self.values.get(&(formula, value, reading)) {
            return Ok(known);
        }
        self.diagrams.step()?;
        let result = deeper(|| self.derive(formula, value, reading))?;
        self.values.insert((formula, value, reading), result);
        Ok(result)
    }

    /// Both, if `all`, and otherwise either.
    fn join(&mut self, all: bool, a: Bdd, b: Bdd) -> Limited<Bdd> {
        if all {
            self.diagrams.and(a, b)
        } else {
            self.diagrams.or(a, b)
        }
    }

    fn derive(&mut self, formula: Formula, value: bool, reading: Reading) -> Limited<Bdd> {
        let node = self.formulas[formula];
        let (a, b, flip_a, all) = match (node, reading) {
            (Node::False | Node::True, _) => {
                return Ok(Bdd::constant((node == Node::True) == value));
            }
            (Node::Signal(signal), _) => {
                let after = reading == Reading::State { after: true };
                return Ok(self.bit(Slot::Signal(signal), after)?.negated_if(!value));
            }
            (Node::Not(a), _) => return self.has(a, !value, reading),
            (Node::And(..), _) => {
                let parts = self.formulas.conjuncts(formula).into_iter();
                let parts =
                    parts.map(|part| Ok(self.has(part, value, reading)?.negated_if(!value)));
                let parts = parts.collect::<Limited<Vec<_>>>()?;
                return Ok(self.diagrams.and_all(Bdd::TRUE, &parts)?.negated_if(!value));
            }
            (Node::Or(a, b), _) => (a, b, false, !value),
            (Node::Implies(a, b), _) => (a, b, true, !value),
            (Node::Iff(a, b), _) => {
                let mut case = |first: bool| {
                    let a = self.has(a, first, reading)?;
                    let b = self.has(b, first == value, reading)?;
                    self.diagrams.and(a, b)
                };
                let (yes, no) = (case(true)?, case(false)?);
                return self.diagrams.or(yes, no);
            }
            (_, Reading::State { after }) => return self.claim(formula, value, after),
            (Node::WeakNext(a) | Node::StrongNext(a), _) => {
                return self.has(a, value, Reading::State { after: true });
            }
            _ => return self.unfold(formula, value),
        };
        let (a, b) = (
            self.has(a, value != flip_a, reading)?,
            self.has(b, value, reading)?,
        );
        self.join(all, a, b)
    }

    /// One step of `F`, `G`, `U`, `W` or `R`, which is `b | (a & again)` or its dual.
    fn unfold(&mut self, formula: Formula, value: bool) -> Limited<Bdd> {
        let (a, b, is_dual, must_end) = match self.formulas[formula] {
            Node::Eventually(b) => (Formula::TRUE, b, false, true),
            Node::Always(b) => (Formula::FALSE, b, true, false),
            Node::Until(a, b) => (a, b, false, true),
            Node::WeakUntil(a, b) => (a, b, false, false),
            Node::Release(a, b) => (a, b, true, false),
            _ => unreachable!("only these operators unfold"),
        };
        let (a, b) = (
            self.has(a, value, Reading::Step)?,
            self.has(b, value, Reading::Step)?,
        );
        let with = |this: &mut Self, again: Bdd| {
            let waits = this.join(is_dual != value, a, again)?;
            this.join(is_dual == value, b, waits)
        };
        let again = self.claim(formula, value, true)?;
        if must_end == value {
            let (ends, claim) = (with(self, Bdd::FALSE)?, self.claim(formula, value, false)?);
            self.fairness.push(self.diagrams.or(!claim, ends)?);
        }
        with(self, again)
    }
}

/// `order`, with the claims about each subformula just before the last of its signals.
///
/// The first is often one that many subformulas share, and would draw all their claims to the top.
fn slots(formulas: &Formulas, root: Formula, order: &[Slot]) -> Vec<Slot> {
    let places: FxHashMap<Slot, usize> = order.iter().copied().zip(0..).collect();
    let mut anchors: FxHashMap<Formula, usize> = FxHashMap::default();
    let mut blocks: Vec<Vec<Slot>> = order.iter().map(|&slot| vec![slot]).collect();
    blocks.push(Vec::new());
    for formula in formulas.subformulas([root]) {
        let node = formulas[formula];
        let anchor = match node {
            Node::Signal(signal) => places[&Slot::Signal(signal)],
            _ => node.operands().map(|f| anchors[&f]).max().unwrap_or(0),
        };
        anchors.insert(formula, anchor);
        let is_temporal = node.operands().next().is_some()
            && !matches!(
                node,
                Node::Not(_) | Node::And(..) | Node::Or(..) | Node::Implies(..) | Node::Iff(..)
            );
        if is_temporal {
            blocks[anchor].extend([false, true].map(|value| Slot::Claim(formula, value)));
        }
    }
    blocks
        .into_iter()
        .flat_map(|b| b.into_iter().rev())
        .collect()
}
