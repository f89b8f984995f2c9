//! The latches of each monitor, and their next values.

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::STARTED;
use super::packing::{self, Pack};
use super::places::Places;
use super::plan::Plan;
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::encoding::term::{Shape, Term, Terms};

/// Which other values of a register the relation allows beside the true one, as they are easier for
/// the controller. That makes a belief contain all that it dominates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::finite) enum Slack {
    None,
    Lower,
    Higher,
}

/// Latches that hold a number.
pub(in crate::finite) struct Register {
    /// Their present values, the most significant first.
    pub(in crate::finite) bits: Vec<Var>,
    /// Whether its next value is at least 1, at least 2, and so on.
    pub(in crate::finite) at_least: Vec<Bdd>,
    pub(in crate::finite) slack: Slack,
    /// Whether it counts the steps up to a deadline.
    pub(in crate::finite) is_deadline: bool,
    /// The signal and the value that it asks of it, if that is all that it does.
    pub(in crate::finite) literal: Option<(SignalId, bool)>,
    /// Whether 0 stands for an obligation too.
    pub(in crate::finite) is_never_idle: bool,
}

/// It accepts if its own obligations are met and none of its children accepts.
pub(in crate::finite) struct Monitor {
    pub(in crate::finite) registers: Vec<Register>,
    /// The latch for a broken obligation, if one can break. It clears all the others below it.
    pub(in crate::finite) failed: Option<Var>,
    /// All of these hold as long as it has not failed by the next step.
    pub(in crate::finite) passing: Vec<Bdd>,
    /// All of these hold if the trace may end with this step.
    pub(in crate::finite) stopping: Vec<Bdd>,
    /// Whether an obligation without a latch is always active.
    pub(in crate::finite) is_never_idle: bool,
    /// Whether the controller wants it to accept.
    pub(in crate::finite) is_wanted: bool,
    pub(in crate::finite) children: Vec<usize>,
}

impl Monitor {
    pub(super) fn diagrams(&self) -> impl Iterator<Item = Bdd> {
        let levels = self
            .registers
            .iter()
            .flat_map(|register| &register.at_least);
        levels.chain(&self.passing).chain(&self.stopping).copied()
    }
}

/// The monitor of each part.
pub(super) fn monitors(
    plan: &Plan,
    terms: &Terms,
    places: &Places,
    diagrams: &mut Diagrams,
) -> Limited<Vec<Monitor>> {
    let mut copies = FxHashMap::default();
    let mut monitors = Vec::new();
    let started = diagrams.variable(STARTED)?;
    for ((part, bits), &failed) in plan.parts.iter().zip(&places.bits).zip(&places.failed) {
        let mut active = vec![started; part.automaton.len()];
        active[0] = !started;
        for (pack, bits) in part.packs.iter().zip(bits) {
            for (&at, value) in pack.members().iter().zip(1..) {
                let reached = at_least(diagrams, bits, 0, value)?;
                let holds = match pack {
                    Pack::Always(_) => Bdd::TRUE,
                    Pack::Chain(_) => reached,
                    Pack::Either(_) if value == 2 => !at_least(diagrams, bits, 0, 1)?,
                    Pack::Either(_) | Pack::OneOf(_) => {
                        let passed = at_least(diagrams, bits, 0, value + 1)?;
                        diagrams.and(reached, !passed)?
                    }
                };
                active[at] = diagrams.and(started, holds)?;
            }
        }
        let mut when = |diagrams: &mut Diagrams, at: usize, guard: Bdd| {
            let guard = diagrams.import(&plan.diagrams, guard, &places.signals, &mut copies)?;
            diagrams.and(active[at], guard)
        };
        let broken = failed
            .map(|var| diagrams.cube([(STARTED, true), (var, true)]))
            .transpose()?;
        let mut passing = Vec::from_iter(broken.map(|broken| !broken));
        let mut stopping = passing.clone();
        for (at, obligation) in part.automaton.iter().enumerate() {
            passing.push(!when(diagrams, at, obligation.fail)?);
            stopping.push(!when(diagrams, at, !obligation.stop)?);
        }
        passing.retain(|&f| f != Bdd::TRUE);
        stopping.retain(|&f| f != Bdd::TRUE);

        let incoming = packing::incoming(&part.automaton);
        let mut registers = Vec::new();
        for (pack, bits) in part.packs.iter().zip(bits) {
            let links = &pack.members()[..pack.values() - 1];
            if links.is_empty() {
                continue;
            }
            let (mut at_least, mut any) = (Vec::new(), Bdd::FALSE);
            for &link in links.iter().rev() {
                for &(from, guard) in &incoming[link] {
                    // Alternatives are few only in the steps that break nothing.
                    let unbroken = match pack {
                        Pack::OneOf(_) => !when(diagrams, from, part.automaton[from].fail)?,
                        _ => Bdd::TRUE,
                    };
                    let activated = when(diagrams, from, guard)?;
                    let activated = diagrams.and(activated, unbroken)?;
                    any = diagrams.or(any, activated)?;
                }
                at_least.push(any);
            }
            at_least.reverse();
            let about = &part.automaton[links[0]].terms;
            let is_plain =
                links.len() == 1 && about.iter().all(|&term| terms.is_propositional(term));
            let is_never_idle = matches!(pack, Pack::Either(..));
            registers.push(Register {
                bits: bits.clone(),
                at_least,
                slack: match part.is_wanted {
                    _ if !matches!(pack, Pack::Chain(_)) => Slack::None,
                    true => Slack::Lower,
                    // These describe the hidden state, and more of them would contradict each other.
                    false if is_plain => Slack::None,
                    false => Slack::Higher,
                },
                is_deadline: matches!(pack, Pack::Chain(links) if links.len() > 1),
                literal: literal(terms, about).filter(|_| is_plain),
                is_never_idle,
            });
        }
        monitors.push(Monitor {
            registers,
            failed,
            passing,
            stopping,
            is_never_idle: part
                .packs
                .iter()
                .any(|pack| matches!(pack, Pack::Always(_) | Pack::Either(..))),
            is_wanted: part.is_wanted,
            children: part.children.clone(),
        });
    }
    Ok(monitors)
}

fn literal(terms: &Terms, clause: &[Term]) -> Option<(SignalId, bool)> {
    match (clause, &terms[*clause.first()?]) {
        ([only], &Shape::Signal(signal)) => Some((signal, !only.is_negated())),
        _ => None,
    }
}

/// Whether the number in `bits` is at least `level`. An `offset` of 1 reads their next values.
pub(super) fn at_least(
    diagrams: &mut Diagrams,
    bits: &[Var],
    offset: Var,
    level: usize,
) -> Limited<Bdd> {
    let mut holds = Bdd::constant(level >> bits.len() == 0);
    for (weight, &bit) in bits
        .iter()
        .rev()
        .enumerate()
        .take_while(|_| level >> bits.len() == 0)
    {
        holds = match level >> weight & 1 {
            1 => diagrams.branch(bit + offset, Bdd::FALSE, holds)?,
            _ => diagrams.branch(bit + offset, holds, Bdd::TRUE)?,
        };
    }
    Ok(holds)
}
