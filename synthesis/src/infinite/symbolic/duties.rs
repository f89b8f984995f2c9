//! A monitor with one latch for each subterm, for terms that never offer a choice between two futures.
//!
//! What such a term still asks is always a set of its subterms, so no automaton has to be listed.

use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::netlist::Netlist;
use crate::infinite::term::{Term, Terms, View};

fn is_present(terms: &Terms, term: Term) -> bool {
    terms.depth(term) == Some(0)
}

/// Whether the present step settles every choice in `root`.
pub(super) fn suit(terms: &Terms, root: Term) -> bool {
    let is_later = |&&part: &&Term| !is_present(terms, part);
    let is_settled = |term: Term| match terms.view(term) {
        View::Or(parts) => parts.iter().filter(is_later).count() <= 1,
        View::Until(_, end) | View::Release(end, _) => is_present(terms, end),
        _ => true,
    };
    terms.subterms([root]).into_iter().all(is_settled)
}

/// `root`, which must [`suit`], holds if the event that is returned never happens and the condition holds.
pub(super) fn run(net: &mut Netlist, root: Term) -> (Term, Condition<Term>) {
    let begun = net.since(1);
    // For each subterm, the reasons why it may be due in this step.
    let mut reasons = FxHashMap::from_iter([(root, vec![!begun])]);
    let (mut failures, mut busy, mut waits) = (Vec::new(), vec![!begun], Vec::new());
    let mut can_end = true;
    for term in net.terms.subterms([root]).into_iter().rev() {
        let Some(due) = reasons.remove(&term) else {
            continue;
        };
        let due = net.terms.or(due);
        let mut ask = |part: Term, when: Term| reasons.entry(part).or_default().push(when);
        match net.terms.view(term) {
            _ if is_present(&net.terms, term) => failures.push(net.terms.and([due, !term])),
            View::Next(later) => {
                let was_due = net.latch(due, false);
                busy.push(was_due);
                ask(later, was_due);
            }
            View::Or(parts) => {
                let (now, later): (Vec<Term>, Vec<Term>) =
                    (parts.into_iter()).partition(|&part| is_present(&net.terms, part));
                let excused = net.terms.or(now);
                ask(later[0], net.terms.and([due, !excused]));
            }
            View::Until(kept, end) => {
                let (pending, stays) = net.duty(due, end);
                busy.push(pending);
                waits.push(Condition::Often(!stays));
                ask(kept, stays);
            }
            View::Release(end, kept) => {
                let (pending, _) = net.duty(due, end);
                can_end = false;
                ask(kept, net.terms.or([due, pending]));
            }
            _ => (net.terms.operands(term).into_iter()).for_each(|part| ask(part, due)),
        }
    }
    let condition = match can_end {
        true => Condition::Settles(!net.terms.or(busy)),
        false => Condition::All(waits),
    };
    (net.terms.or(failures), condition)
}
