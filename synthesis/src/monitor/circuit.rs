//! A circuit that tells when the assumptions are broken, whatever the hidden inputs were.

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, SignalId, Traces};
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Builder, Way};
use super::progression::Progression;
use super::terms::{Side, TermId, Terms};
use super::viability::Viability;
use super::watched::premise_test;
use super::wiring::Wiring;
use crate::bdd::{self, Bdd, Limited};
use crate::budget::{Budget, Exhausted};
use crate::circuit::{Gate, Wire};
use crate::machine::{Machine, Player};
use crate::quantified;
use crate::strategy::Strategy;

/// The work for each way to build an automaton, in rounds. The first round with a result is the last.
const ROUNDS: [u64; 4] = [30_000, 300_000, 3_000_000, 30_000_000];
/// No other way is tried once one has given a circuit with so few gates.
const SMALL: usize = 40;

/// Runs beside a controller, and reads the observable inputs and the outputs of each step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AssumptionMonitor {
    /// Each gate comes after those that it reads.
    pub gates: Vec<Gate>,
    /// The value of each latch in the next step. All are false at the start.
    pub latches: Vec<Wire>,
    /// First true in the step after which no hidden history fits. It means nothing after that, or
    /// after the controller has stopped.
    pub broken: Wire,
    /// If not, the assumptions were too intricate to follow together, and `broken` may rise late or
    /// never. It never rises early.
    pub is_exact: bool,
}

/// One conjunct of the assumptions.
struct Conjunct {
    term: TermId,
    signals: Vec<SignalId>,
}

/// Which conjuncts are followed together. Each grouping is finer than the one before.
#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    All,
    BySignals,
    ByHiddenSignals,
    None,
}

impl AssumptionMonitor {
    /// The monitor for the runs of `controller`, which it may rely on to set the outputs.
    pub fn new(
        problem: &Problem,
        controller: &Strategy,
        budget: &Budget,
    ) -> Result<AssumptionMonitor, Exhausted> {
        let (mut formulas, mut terms) = (problem.formulas.clone(), Terms::default());
        let conjuncts = premise_conjuncts(problem, &mut formulas).into_iter();
        let conjuncts = conjuncts.map(|formula| Conjunct {
            term: terms.of(&formulas, formula, true, Side::Hoped),
            signals: formulas.signals([formula]),
        });
        let conjuncts: Vec<Conjunct> = conjuncts.collect();
        // The finest grouping in which the groups can be kept together whenever each can be kept.
        let exact = match problem.traces {
            Traces::Infinite => Grouping::BySignals,
            // They must also agree on when the trace ends.
            Traces::Finite if terms.all.iter().any(|(t, _)| t.is_strong()) => Grouping::All,
            // Any of them that can be kept can be kept by ending at once.
            Traces::Finite => Grouping::ByHiddenSignals,
        };
        let machine = match conjuncts.is_empty() {
            true => None,
            false => affordable(controller.machine(&budget.with_work(ROUNDS[2])))?.flatten(),
        };
        bdd::with_stack(Progression::most_variables(problem), || {
            let p = Progression::new(problem, terms, budget)?;
            let mut assembly = Assembly {
                viability: Viability::new(&p),
                p,
                problem,
                budget,
                machine: machine.as_deref(),
                outputs: problem.signals_with(Role::Output).collect(),
                wiring: Wiring::default(),
                is_exact: true,
            };
            for group in groups(problem, conjuncts.iter().collect(), exact) {
                assembly.add(group, exact)?;
            }
            let Wiring {
                gates,
                latches,
                broken,
                ..
            } = assembly.wiring;
            let circuit = gates.into_circuit(Player::Controller, latches, Vec::new(), broken);
            Ok(AssumptionMonitor {
                gates: circuit.gates,
                latches: circuit.latches,
                broken: circuit.stop,
                is_exact: assembly.is_exact,
            })
        })
    }
}

/// `None` in place of running out of work.
fn affordable<T>(result: Limited<T>) -> Limited<Option<T>> {
    match result {
        Err(Exhausted::Work) => Ok(None),
        other => other.map(Some),
    }
}

/// The premises, split at each `&` at their top or right under a `G`.
fn premise_conjuncts(problem: &Problem, formulas: &mut Formulas) -> Vec<Formula> {
    let (is_premise, mut conjuncts) = (premise_test(problem), Vec::new());
    // Under an existential quantifier, no part of the formula binds the environment.
    let binds = !quantified::is_existential(problem);
    for clause in problem.clauses.iter().filter(|c| binds && is_premise(c)) {
        for conjunct in formulas.conjuncts(clause.formula) {
            match formulas[conjunct] {
                Node::Always(body) => {
                    let parts = formulas.conjuncts(body).into_iter();
                    conjuncts.extend(parts.map(|part| formulas.add(Node::Always(part))));
                }
                _ => conjuncts.push(conjunct),
            }
        }
    }
    conjuncts
}

fn groups<'a>(problem: &Problem, all: Vec<&'a Conjunct>, by: Grouping) -> Vec<Vec<&'a Conjunct>> {
    let ties = |signal: &&SignalId| match by {
        Grouping::BySignals => true,
        Grouping::ByHiddenSignals => problem.signals[signal.index()].role == Role::Hidden,
        Grouping::All | Grouping::None => false,
    };
    if by == Grouping::All {
        return vec![all];
    }
    let mut readers: FxHashMap<SignalId, Vec<usize>> = FxHashMap::default();
    for (at, conjunct) in all.iter().enumerate() {
        for &signal in conjunct.signals.iter().filter(ties) {
            readers.entry(signal).or_default().push(at);
        }
    }
    let (mut left, mut groups) = (Vec::from_iter(all.into_iter().map(Some)), Vec::new());
    for first in 0..left.len() {
        let (mut group, mut pending) = (Vec::new(), vec![first]);
        while let Some(at) = pending.pop() {
            if let Some(conjunct) = left[at].take() {
                pending.extend(
                    conjunct
                        .signals
                        .iter()
                        .filter_map(|s| readers.remove(s))
                        .flatten(),
                );
                group.push(conjunct);
            }
        }
        groups.extend((!group.is_empty()).then_some(group));
    }
    groups
}

struct Assembly<'a> {
    p: Progression,
    viability: Viability,
    problem: &'a Problem,
    budget: &'a Budget,
    machine: Option<&'a Machine>,
    outputs: Vec<SignalId>,
    wiring: Wiring,
    is_exact: bool,
}

impl Assembly<'_> {
    /// Adds a circuit for `group`, or failing that, for as many of its parts as possible.
    fn add(&mut self, group: Vec<&Conjunct>, grouping: Grouping) -> Limited<()> {
        // Once the result is a compromise anyway, its parts get less effort.
        let rounds = &ROUNDS[..if self.is_exact { ROUNDS.len() } else { 2 }];
        for &work in rounds {
            if let Some(automaton) = self.smallest(&group, work)? {
                return self.wiring.add(&mut self.p, &automaton);
            }
        }
        self.is_exact = false;
        let finer = match grouping {
            _ if group.len() == 1 => return Ok(()),
            Grouping::All => Grouping::BySignals,
            Grouping::BySignals => Grouping::ByHiddenSignals,
            Grouping::ByHiddenSignals | Grouping::None => Grouping::None,
        };
        let mut parts = groups(self.problem, group, finer).into_iter();
        parts.try_for_each(|part| self.add(part, finer))
    }

    /// The automaton with the fewest gates among those that take at most `work` each.
    fn smallest(&mut self, group: &[&Conjunct], work: u64) -> Limited<Option<Automaton>> {
        let along = self
            .machine
            .map(|machine| Way::Along(machine, &self.outputs));
        let mut best: Option<(usize, Automaton)> = None;
        for way in [Some(Way::Beliefs), along, Some(Way::Worlds)]
            .into_iter()
            .flatten()
        {
            let (p, viability) = (&mut self.p, &mut self.viability);
            p.diagrams.set_budget(&self.budget.with_work(work));
            let both = |all, c: &&Conjunct| p.promise(c.term).and_then(|c| p.diagrams.and(all, c));
            let start = group.iter().try_fold(Bdd::TRUE, both);
            let built = start.and_then(|start| Builder { p, viability }.build(start, way));
            self.p.diagrams.set_budget(self.budget);
            let Some(automaton) = affordable(built)? else {
                continue;
            };
            let size = Wiring::size_of(&mut self.p, &automaton)?;
            if size <= SMALL {
                return Ok(Some(automaton));
            } else if best.as_ref().is_none_or(|&(least, _)| size < least) {
                best = Some((size, automaton));
            }
        }
        Ok(best.map(|(_, automaton)| automaton))
    }
}
