//! The order of the monitors' variables.

use ltlf_problem::SignalId;

use super::packing::Pack;
use super::plan::{Part, Plan, span_of_both};
use crate::bdd::{Bdd, Var};
use crate::finite::arena::Owner;

/// What takes one or more variables.
#[derive(Clone, Copy)]
enum Item {
    /// The signal with this variable in the plan.
    Signal(usize),
    /// The latch for the failure of this part.
    Failure(usize),
    /// A part, and one of its packs.
    Register(usize, usize),
}

/// Blocks of items that stay together, the top one first.
#[derive(Clone)]
pub(super) struct Order(Vec<Vec<Item>>);

impl Order {
    /// The signals are as in the plan, and a register goes just above the first that it is about.
    pub(super) fn new(plan: &Plan) -> Order {
        let span = |part: &Part, members: &[usize]| {
            let terms = members.iter().flat_map(|&at| &part.automaton[at].terms);
            let spans = terms.filter_map(|term| plan.spans[&term.positive()]);
            spans.reduce(|a, b| span_of_both(plan.shared, a, b))
        };
        let mut above = vec![Vec::new(); plan.signals.len() + 1];
        let mut beside = vec![Vec::new(); plan.signals.len()];
        for (index, part) in plan.parts.iter().enumerate() {
            if part
                .automaton
                .iter()
                .any(|obligation| obligation.fail != Bdd::FALSE)
            {
                let tops = part
                    .automaton
                    .iter()
                    .flat_map(|o| [o.fail, o.stop])
                    .map(|f| plan.diagrams.top(f));
                let first = tops
                    .min()
                    .filter(|&var| var != Var::MAX && part.children.is_empty());
                above[first.map_or(0, |var| var as usize + 1)].push(Item::Failure(index));
            }
            for (at, pack) in part
                .packs
                .iter()
                .enumerate()
                .filter(|(_, pack)| pack.values() > 1)
            {
                match span(part, pack.members()) {
                    Some((first, last)) if first == last && pack.values() == 2 => {
                        &mut beside[first as usize]
                    }
                    Some((first, _)) => &mut above[first as usize + 1],
                    None => &mut above[0],
                }
                .push(Item::Register(index, at));
            }
        }
        let mut blocks = Vec::new();
        for (place, items) in above.into_iter().enumerate() {
            blocks.extend(items.into_iter().map(|item| vec![item]));
            if let Some(signal) = place.checked_sub(1) {
                blocks.push([&beside[signal][..], &[Item::Signal(signal)]].concat());
            }
        }
        Order(blocks)
    }

    /// The order that has the blocks at these positions.
    pub(super) fn rearranged(&self, positions: &[usize]) -> Order {
        Order(positions.iter().map(|&at| self.0[at].clone()).collect())
    }
}

/// The variables of everything in an [`Order`].
pub(super) struct Places {
    pub(super) owners: Vec<Owner>,
    /// For each block of the order.
    pub(super) blocks: Vec<Vec<Var>>,
    /// For each variable of the plan.
    pub(super) signals: Vec<Var>,
    /// For each part.
    pub(super) failed: Vec<Option<Var>>,
    /// For each pack of each part.
    pub(super) bits: Vec<Vec<Vec<Var>>>,
}

impl Places {
    pub(super) fn new(plan: &Plan, order: &Order, owner: impl Fn(SignalId) -> Owner) -> Places {
        let mut owners = Vec::new();
        let latch = |owners: &mut Vec<Owner>| {
            owners.extend([Owner::Latch, Owner::NextState]);
            owners.len() as Var - 2
        };
        latch(&mut owners);
        let (mut blocks, mut signals) = (Vec::new(), vec![0; plan.signals.len()]);
        let mut failed = vec![None; plan.parts.len()];
        let mut bits: Vec<_> = (plan
            .parts
            .iter()
            .map(|part| vec![Vec::new(); part.packs.len()]))
        .collect();
        for block in &order.0 {
            let first = owners.len() as Var;
            for &item in block {
                match item {
                    Item::Signal(at) => {
                        signals[at] = owners.len() as Var;
                        owners.push(owner(plan.signals[at]));
                    }
                    Item::Failure(part) => failed[part] = Some(latch(&mut owners)),
                    Item::Register(part, pack) => {
                        let width = Pack::values(&plan.parts[part].packs[pack])
                            .next_power_of_two()
                            .ilog2();
                        bits[part][pack] = (0..width).map(|_| latch(&mut owners)).collect();
                    }
                }
            }
            blocks.push((first..owners.len() as Var).collect());
        }
        Places {
            owners,
            blocks,
            signals,
            failed,
            bits,
        }
    }
}
