//! Splits a goal into small parts, and gives each a deterministic monitor in one netlist.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, Exploration};
use super::condition::Condition;
use super::duties;
use super::netlist::Netlist;
use crate::bdd::Limited;
use crate::budget::Budget;
use crate::infinite::goal::Goal;
use crate::infinite::safra::{Expansion, Safra};
use crate::infinite::term::{Atom, Term, View, deeper};

/// When one automaton for a part is finished, its rival may work so much more to be smaller.
const RIVAL_GRACE: u64 = 2_000;
/// A part that can do without an automaton does so, once the search for one has taken this much.
const LISTING_WORK: u64 = if cfg!(test) { 16 } else { 8_000 };

/// It holds if `failure` never happens, and `rest` holds.
#[derive(Clone)]
struct Monitor {
    failure: Term,
    rest: Condition<Term>,
}

/// One way to an automaton for a part: from the part, or from its negation.
struct Attempt {
    exploration: Exploration,
    is_negated: bool,
    result: Option<Automaton>,
}

pub(super) struct Monitors {
    goal: Arc<Goal>,
    hides: bool,
    pub(super) netlist: Netlist,
    done: FxHashMap<(Term, bool), Monitor>,
    /// For the part that was being translated when the last turn ended.
    attempts: Vec<Attempt>,
}

impl Monitors {
    pub(super) fn new(goal: Arc<Goal>) -> Monitors {
        Monitors {
            netlist: Netlist::new(goal.terms.clone(), goal.roles.len() as Atom),
            hides: goal.hides_anything(),
            goal,
            done: FxHashMap::default(),
            attempts: Vec::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.attempts.iter().map(|a| a.exploration.bytes()).sum()
    }

    /// What the controller wants of the netlist. After an error it goes on where it was.
    pub(super) fn condition(&mut self, budget: &Budget) -> Limited<Condition<Term>> {
        let whole = self.monitor(self.goal.root, false, budget)?;
        Ok(self.closed(whole))
    }

    fn closed(&mut self, monitor: Monitor) -> Condition<Term> {
        let failed = self.netlist.flag(monitor.failure);
        Condition::All(vec![Condition::Settles(!failed), monitor.rest])
    }

    /// For "`term` holds whatever is hidden", or if `negate`, for the opposite of that.
    fn monitor(&mut self, term: Term, negate: bool, budget: &Budget) -> Limited<Monitor> {
        if let Some(known) = self.done.get(&(term, negate)) {
            // Conditions are trees, so nested equivalences multiply them.
            let size = known.rest.predicates().len();
            budget.spend(size as u64, size * 256)?;
            return Ok(known.clone());
        }
        let monitor = match self.split(term) {
            Some((parts, is_and)) => {
                let (mut failures, mut rests) = (Vec::new(), Vec::new());
                for part in parts {
                    let part = deeper(|| self.monitor(part, !is_and, budget))?;
                    failures.push(part.failure);
                    rests.push(part.rest);
                }
                let all = Monitor {
                    failure: self.netlist.terms.or(failures),
                    rest: Condition::All(rests),
                };
                match is_and == negate {
                    true => Monitor::lasting(!self.closed(all)),
                    false => all,
                }
            }
            None => {
                let is_visible = self.hidden_atoms(term).is_empty();
                match is_visible.then(|| self.direct(term.negated_if(negate))) {
                    Some(Some(monitor)) => monitor,
                    _ => self.by_automaton(term, negate, is_visible, budget)?,
                }
            }
        };
        self.done.insert((term, negate), monitor.clone());
        Ok(monitor)
    }

    fn hidden_atoms(&self, term: Term) -> Vec<Atom> {
        let mut atoms = self.netlist.terms.atoms(self.hides.then_some(term));
        atoms.retain(|&atom| self.goal.is_hidden(atom));
        atoms
    }

    /// The conjuncts of `term`, in which the rules about hidden signals have a `G` of their own.
    fn pieces(&mut self, term: Term) -> Vec<Term> {
        let mut pieces = Vec::new();
        for part in self.netlist.terms.conjuncts(term) {
            let terms = &self.netlist.terms;
            let body = terms
                .invariant(part)
                .filter(|&body| self.hides && terms.is_bounded(body));
            let rules = body.into_iter().flat_map(|body| terms.conjuncts(body));
            let (visible, hidden): (Vec<Term>, Vec<Term>) =
                rules.partition(|&rule| self.hidden_atoms(rule).is_empty());
            if visible.is_empty() || hidden.is_empty() {
                pieces.push(part);
                continue;
            }
            for rules in [visible, hidden] {
                let body = self.netlist.terms.and(rules);
                pieces.push(self.netlist.terms.always(body));
            }
        }
        pieces
    }

    /// Parts of which all (`true`) or one must hold, each for every hidden history of its own.
    fn split(&mut self, term: Term) -> Option<(Vec<Term>, bool)> {
        if self.netlist.terms.is_bounded(term) {
            return None;
        }
        let (conjuncts, negations) = (self.pieces(term), self.pieces(!term));
        if conjuncts.len() > 1 {
            return Some((conjuncts, true));
        } else if negations.len() == 1 {
            return None;
        }
        let parts: Vec<Term> = negations.into_iter().map(|part| !part).collect();
        // Alternatives that share a hidden signal may hold in different histories, so stay together.
        let mut groups: Vec<(FxHashSet<Atom>, Vec<Term>)> = Vec::new();
        for &part in &parts {
            let (mut atoms, mut members) =
                (FxHashSet::from_iter(self.hidden_atoms(part)), vec![part]);
            let own = atoms.clone();
            for other in groups.extract_if(.., |other| !own.is_disjoint(&other.0)) {
                atoms.extend(other.0);
                members.extend(other.1);
            }
            groups.push((atoms, members));
        }
        let terms = &mut self.netlist.terms;
        if groups.len() > 1 {
            return Some((groups.into_iter().map(|g| terms.or(g.1)).collect(), false));
        }
        // `A -> (G1 & G2)` becomes `(A -> G1) & (A -> G2)`. With two such, the parts would multiply.
        let is_wide =
            |&part: &Term| !self.netlist.terms.is_bounded(part) && self.pieces(part).len() > 1;
        let (wide, others): (Vec<Term>, Vec<Term>) = parts.into_iter().partition(is_wide);
        let [wide] = wide[..] else { return None };
        let (mut hidden, visible): (Vec<Term>, Vec<Term>) =
            (self.pieces(wide).into_iter()).partition(|&part| !self.hidden_atoms(part).is_empty());
        let terms = &mut self.netlist.terms;
        hidden.extend((!visible.is_empty()).then(|| terms.and(visible)));
        let cases = hidden
            .into_iter()
            .map(|part| terms.or(others.iter().copied().chain([part])));
        Some((cases.collect(), true))
    }

    /// A monitor that only remembers the last few steps, if that is enough for `term`.
    fn direct(&mut self, mut term: Term) -> Option<Monitor> {
        let (net, mut start) = (&mut self.netlist, 0);
        while let View::Next(later) = net.terms.view(term) {
            (term, start) = (later, start + 1);
        }
        let bounded = |term: Option<Term>| term.filter(|&term| net.terms.is_bounded(term));
        if net.terms.is_bounded(term) {
            let failures = net.terms.conjuncts(term).into_iter().map(|part| {
                let lag = net.depth(part);
                let now = [net.held(!part, lag, start), !net.since(lag + start + 1)];
                net.terms.and(now)
            });
            let failures: Vec<Term> = failures.collect();
            return Some(Monitor::safe(net.terms.or(failures)));
        } else if let Some(often) = bounded(net.terms.recurrence(term)) {
            return Some(Monitor::lasting(Condition::Often(
                net.eventual_value(often),
            )));
        } else if let Some(often) = bounded(net.terms.recurrence(!term)) {
            return Some(Monitor::lasting(!Condition::Often(
                net.eventual_value(often),
            )));
        }
        let (View::Until(a, b) | View::Release(a, b)) = net.terms.view(term) else {
            return None;
        };
        let is_until = matches!(net.terms.view(term), View::Until(..));
        let (release, keep) = (a.negated_if(is_until), b.negated_if(is_until));
        let lag = net.terms.depth(release)?.max(net.terms.depth(keep)?);
        let failure = if release == Term::FALSE {
            let rules = net.terms.conjuncts(keep).into_iter();
            let failures: Vec<Term> = rules.map(|r| net.held(!r, net.depth(r), start)).collect();
            net.terms.or(failures)
        } else {
            let (released, broken) = (net.held(release, lag, start), net.held(!keep, lag, start));
            let released = net.flag(released);
            net.terms.and([!released, broken])
        };
        Some(match is_until {
            true => Monitor::lasting(Condition::Settles(net.flag(failure))),
            false => Monitor::safe(failure),
        })
    }

    fn by_duties(&mut self, term: Term, negate: bool) -> Monitor {
        // A term and its negation share their latches.
        let monitor = self.done.entry((term, false)).or_insert_with(|| {
            let (failure, rest) = duties::run(&mut self.netlist, term);
            Monitor { failure, rest }
        });
        match (monitor.clone(), negate) {
            (monitor, true) => Monitor::lasting(!self.closed(monitor)),
            (monitor, false) => monitor,
        }
    }

    fn by_automaton(
        &mut self,
        term: Term,
        negate: bool,
        is_visible: bool,
        budget: &Budget,
    ) -> Limited<Monitor> {
        let terms = &self.netlist.terms;
        if self.attempts.is_empty() {
            // Only the automaton of the negation can leave the hidden signals out.
            for is_negated in [true, false].into_iter().take(1 + usize::from(is_visible)) {
                let root = term.negated_if(is_negated);
                let expansion = Expansion::new(terms, root, |a| self.goal.is_hidden(a), budget);
                self.attempts.push(Attempt {
                    exploration: Exploration::new(Safra::new(expansion), root),
                    is_negated,
                    result: None,
                });
            }
        }
        (self.attempts.iter_mut()).for_each(|a| a.exploration.diagrams().set_budget(budget));
        let mut sides = [term, !term].into_iter();
        let simple = sides.find(|&side| is_visible && duties::suit(terms, side));
        let mut limit = simple.map_or(u64::MAX, |_| LISTING_WORK);
        loop {
            let mut next: Option<(u64, &mut Attempt)> = None;
            for attempt in &mut self.attempts {
                let steps = attempt.exploration.diagrams().steps();
                match &attempt.result {
                    Some(automaton) if automaton.cost() <= (2, 2) => limit = 0,
                    Some(_) => limit = limit.min(2 * steps + RIVAL_GRACE),
                    None if next.as_ref().is_none_or(|n| steps < n.0) => {
                        next = Some((steps, attempt))
                    }
                    None => {}
                }
            }
            match next {
                Some((steps, attempt)) if steps < limit => {
                    attempt.result = attempt.exploration.advance(terms)?;
                }
                _ => break,
            }
        }
        let attempts = std::mem::take(&mut self.attempts);
        let finished = attempts
            .iter()
            .filter_map(|a| Some((a, a.result.as_ref()?)));
        let Some((best, automaton)) = finished.min_by_key(|f| f.1.cost()) else {
            let side = simple.expect("the search has no other limit");
            return Ok(self.by_duties(side, side != term.negated_if(negate)));
        };
        let shift = u32::from(best.is_negated != negate);
        let (failure, rest) =
            (self.netlist).run(automaton, &best.exploration.safra.expansion, shift);
        Ok(Monitor { failure, rest })
    }
}

impl Monitor {
    fn safe(failure: Term) -> Monitor {
        let rest = Condition::Settles(Term::TRUE);
        Monitor { failure, rest }
    }

    fn lasting(rest: Condition<Term>) -> Monitor {
        let failure = Term::FALSE;
        Monitor { failure, rest }
    }
}
