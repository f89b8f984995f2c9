//! A problem without quantifiers that has the same good traces.

use indexmap::IndexSet;
use ltlf_problem::{Clause, Formula, Formulas, Node, Problem, Quantifier, Role, Section, Signal};
use rustc_hash::FxHashMap;

use super::automaton::{self, Automaton, Step};
use crate::bdd::{self, Bdd, Limited};
use crate::budget::Budget;
use crate::encoding::order::most_variables;

/// `problem`, which has an existential quantifier, with its whole automaton in place of its clauses.
///
/// The signals keep their ids, so a strategy or a play of one is that of the other. Those that are
/// hidden outside every existential quantifier still matter; the quantified ones no longer occur.
/// New auxiliary signals hold the number of the state, and all clauses are implicit.
pub(crate) fn eliminate(problem: &Problem, budget: &Budget) -> Limited<Problem> {
    let mut blocks = automaton::blocks(problem);
    blocks.pop_if(|(quantifier, _)| *quantifier == Quantifier::Forall);
    let build = || Automaton::new(problem, &blocks, budget);
    let mut automaton = bdd::with_stack(most_variables(problem), build)?;
    let mut states = IndexSet::from([automaton.initial]);
    let mut steps = Vec::new();
    while let Some(&state) = states.get_index(steps.len()) {
        let step = bdd::with_stack(automaton.variable_count(), || automaton.step(state))?;
        states.extend(automaton.successors(step.going_on)?);
        steps.push(step);
    }

    let mut plain = problem.clone();
    plain.clauses.clear();
    plain.quantifiers.clear();
    for signal in blocks.iter().flat_map(|(_, signals)| signals) {
        plain.signals[signal.index()].auxiliary = true;
    }
    let width = states.len().next_power_of_two().ilog2();
    let bits: Vec<Formula> = (0..width)
        .map(|bit| {
            let mut signal = Signal::new(format!("state bit {bit}"), Role::Hidden);
            signal.auxiliary = true;
            let signal = plain.add_signal(signal);
            plain.formulas.add(Node::Signal(signal))
        })
        .collect();
    let mut writer = Writer {
        formulas: &mut plain.formulas,
        automaton,
        bits: &bits,
        written: FxHashMap::default(),
    };

    let mut clauses = Vec::new();
    for (position, &bit) in bits.iter().enumerate() {
        let is_set = |next| {
            states
                .get_index_of(&next)
                .is_some_and(|n| n >> position & 1 == 1)
        };
        let sets = writer.by_state(&steps, |own, step| own.leads_to(step.going_on, is_set))?;
        let clear = writer.formulas.add(Node::Not(bit));
        let [set_next, clear_next] = [bit, clear].map(|f| writer.formulas.add(Node::WeakNext(f)));
        let rule = writer.choose(sets, set_next, clear_next);
        let always = writer.formulas.add(Node::Always(rule));
        clauses.extend([clear, always].map(|f| Clause::new(Section::Initially, f)));
    }
    let accepts = writer.by_state(&steps, |_, step| Ok(step.stopping))?;
    let formulas = &mut plain.formulas;
    let is_last = formulas.add(Node::WeakNext(Formula::FALSE));
    let ends_well = formulas.add(Node::And(is_last, accepts));
    let goal = formulas.add(Node::Eventually(ends_well));
    clauses.push(Clause::new(Section::Guarantee, goal));
    for mut clause in clauses {
        clause.implicit = true;
        plain.add_clause(clause);
    }
    plain.compact();
    Ok(plain)
}

/// Turns diagrams over signals into formulas.
struct Writer<'a> {
    formulas: &'a mut Formulas,
    automaton: Automaton,
    bits: &'a [Formula],
    written: FxHashMap<Bdd, Formula>,
}

impl Writer<'_> {
    /// The formula that is `condition` of the current state's step.
    fn by_state(
        &mut self,
        steps: &[Step],
        condition: impl Fn(&mut Automaton, &Step) -> Limited<Bdd>,
    ) -> Limited<Formula> {
        let mut row = Vec::new();
        for step in steps {
            let diagram = condition(&mut self.automaton, step)?;
            let variables = self.automaton.signals.len();
            row.push(bdd::with_stack(variables, || self.write(diagram)));
        }
        for &bit in self.bits {
            let pick = |pair: &[Formula]| self.choose(bit, pair[pair.len() - 1], pair[0]);
            row = row.chunks(2).map(pick).collect();
        }
        Ok(row[0])
    }

    fn write(&mut self, f: Bdd) -> Formula {
        match (self.automaton.tested(f), self.written.get(&f)) {
            (_, Some(&known)) => known,
            (None, _) if f == Bdd::TRUE => Formula::TRUE,
            (None, _) => Formula::FALSE,
            (Some(signal), None) => {
                let (low, high) = self.automaton.diagrams.children(f);
                let (low, high) = (self.write(low), self.write(high));
                let test = self.formulas.add(Node::Signal(signal));
                let formula = self.choose(test, high, low);
                self.written.insert(f, formula);
                formula
            }
        }
    }

    fn choose(&mut self, test: Formula, high: Formula, low: Formula) -> Formula {
        if high == low {
            return high;
        }
        let then = self.formulas.add(Node::Implies(test, high));
        let otherwise = self.formulas.add(Node::Or(test, low));
        self.formulas.add(Node::And(then, otherwise))
    }
}
