//! A netlist as diagrams.

use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::netlist::{Latch, Netlist};
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::budget::Budget;
use crate::infinite::goal::Goal;
use crate::infinite::order;
use crate::infinite::term::{Atom, Term, View};

/// The variables above those of the atoms, for the counters of a strategy.
pub(super) const COUNTER_VARS: Var = 1024;
/// So many flags divide the game into phases; the others are latches like any.
const PHASE_FLAGS: usize = 4;
/// An automaton with so many latches looks at different signals in different states.
const SELECTOR_WIDTH: u32 = 3;

pub(super) struct Board {
    pub(super) diagrams: Diagrams,
    /// Top first.
    pub(super) atoms: Vec<Atom>,
    /// The flags that mark phases, with the steps that set them.
    pub(super) flags: Vec<(Atom, Term)>,
    /// The other latches, with their next values.
    pub(super) latches: Vec<(Atom, Term)>,
    pub(super) condition: Condition<Term>,
    pub(super) functions: FxHashMap<Term, Bdd>,
    /// The terms that have no function yet, last first.
    unbuilt: Vec<Term>,
    vars: Vec<Var>,
    /// For a latch that only delays a signal, that signal.
    copies: FxHashMap<Atom, Atom>,
}

impl Board {
    pub(super) fn new(
        goal: &Goal,
        net: &mut Netlist,
        condition: Condition<Term>,
        budget: &Budget,
    ) -> Board {
        let latch = |atom: Atom| match goal.memories.get(&atom) {
            Some(&next) => Some(Latch {
                next,
                is_flag: false,
                width: 1,
            }),
            None => Some(net.latches[atom.checked_sub(net.signals)? as usize]),
        };
        // Flags come by their importance: those that the condition names near its top, or that they need.
        let mut used: indexmap::IndexSet<Atom> = Default::default();
        for predicate in condition.predicates() {
            let mut at = used.len();
            used.extend(net.terms.atoms([predicate]));
            while let Some(&atom) = used.get_index(at) {
                used.extend(net.terms.atoms(latch(atom).map(|latch| latch.next)));
                at += 1;
            }
        }
        let (mut flags, mut latches) = (Vec::new(), Vec::new());
        let used_latches = used.iter().filter_map(|&atom| Some((atom, latch(atom)?)));
        for (atom, latch) in used_latches.collect::<Vec<_>>() {
            let own = net.terms.atom(atom);
            match latch.is_flag {
                true if flags.len() < PHASE_FLAGS => flags.push((atom, latch.next)),
                true => latches.push((atom, net.terms.or([own, latch.next]))),
                false => latches.push((atom, latch.next)),
            }
        }
        latches.sort_unstable();

        // A latch goes just above the last of the signals that it depends on. One that selects among
        // many signals goes above the first, or the diagrams would have to remember them all.
        let mut roots = vec![goal.root];
        for &(atom, next) in latches.iter().take_while(|latch| latch.0 < net.signals) {
            let memory = net.terms.atom(atom);
            roots.push(net.terms.choose(memory, next, !next));
        }
        let signals = order::arrange(&net.terms, &roots);
        let mut places: FxHashMap<Atom, usize> = signals.iter().copied().zip(1..).collect();
        let mut copies = FxHashMap::default();
        for &(atom, next) in latches.iter().filter(|latch| latch.0 >= net.signals) {
            let sources = net.terms.atoms([next]);
            let known = sources.iter().filter_map(|s| places.get(s).copied());
            let selects = latch(atom).is_some_and(|latch| latch.width >= SELECTOR_WIDTH);
            let place = if selects { known.min() } else { known.max() };
            places.insert(atom, place.unwrap_or(0));
            if let View::Literal(signal, true) = net.terms.view(next)
                && signal < net.signals
            {
                copies.insert(atom, signal);
            }
        }
        let mut atoms: Vec<Atom> = used.into_iter().collect();
        atoms.sort_by_key(|&atom| {
            let is_low = atom < net.signals || copies.contains_key(&atom);
            (places.get(&atom), is_low, std::cmp::Reverse(atom))
        });

        let roots = flags.iter().chain(&latches).map(|entry| entry.1);
        let unbuilt = net.terms.subterms(roots.chain(condition.predicates()));
        let mut unbuilt: Vec<Term> = unbuilt.into_iter().rev().map(Term::positive).collect();
        unbuilt.dedup();
        let mut board = Board {
            diagrams: Diagrams::new(budget),
            atoms: Vec::new(),
            flags,
            latches,
            condition,
            functions: FxHashMap::default(),
            unbuilt,
            copies,
            vars: vec![0; net.signals as usize + net.latches.len()],
        };
        board.set_order(atoms);
        board
    }

    pub(super) fn set_order(&mut self, atoms: Vec<Atom>) {
        for (&atom, var) in atoms.iter().zip(COUNTER_VARS..) {
            self.vars[atom as usize] = var;
        }
        self.atoms = atoms;
    }

    /// The variables of the atoms in runs: a latch stays with the signal whose last value it holds.
    pub(super) fn blocks(&self) -> Vec<Vec<Var>> {
        let are_tied = |a: &Atom, b: &Atom| self.copies.get(a) == Some(b);
        let blocks = self.atoms.chunk_by(are_tied);
        blocks
            .map(|block| block.iter().map(|&atom| self.var(atom)).collect())
            .collect()
    }

    pub(super) fn var(&self, atom: Atom) -> Var {
        self.vars[atom as usize]
    }

    pub(super) fn function(&self, term: Term) -> Bdd {
        self.functions[&term.positive()].negated_if(term.is_negated())
    }

    pub(super) fn is_built(&self) -> bool {
        self.unbuilt.is_empty()
    }

    /// Builds one more function. After the last, only those of the latches and the condition stay.
    pub(super) fn build_next(&mut self, net: &Netlist) -> Limited<()> {
        let Some(&term) = self.unbuilt.last() else {
            return Ok(());
        };
        let function = match net.terms.view(term) {
            View::Literal(atom, _) => self.diagrams.variable(self.var(atom))?,
            View::And(parts) => {
                let parts: Vec<Bdd> = parts.iter().map(|&part| self.function(part)).collect();
                self.diagrams.and_all(Bdd::TRUE, &parts)?
            }
            _ => Bdd::TRUE,
        };
        self.functions.insert(term, function);
        self.unbuilt.pop();
        if self.is_built() {
            let roots = self.flags.iter().chain(&self.latches).map(|entry| entry.1);
            let roots = roots.chain(self.condition.predicates()).map(Term::positive);
            self.functions = roots.map(|root| (root, self.functions[&root])).collect();
        }
        Ok(())
    }
}
