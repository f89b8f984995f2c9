//! Latches and their next values, as terms without temporal operators. All are false at the start.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::condition::Condition;
use crate::bdd::Bdd;
use crate::infinite::goal::substitute;
use crate::infinite::safra::{Edge, Expansion, Meaning};
use crate::infinite::term::{Atom, Term, Terms, View, deeper};

#[derive(Clone, Copy)]
pub(super) struct Latch {
    /// For a flag, what sets it.
    pub(super) next: Term,
    /// Whether it stays set for good.
    pub(super) is_flag: bool,
    /// How many latches, this one included, together number the states of an automaton.
    pub(super) width: u32,
}

/// A value that is certain to be false before the step `from`.
#[derive(Clone, Copy)]
struct Late {
    value: Term,
    from: u32,
}

pub(super) struct Netlist {
    pub(super) terms: Terms,
    /// The atom of the first latch.
    pub(super) signals: Atom,
    pub(super) latches: Vec<Latch>,
    shared: FxHashMap<(Term, bool), Term>,
    hindsights: FxHashMap<Term, Late>,
}

impl Netlist {
    pub(super) fn new(terms: Terms, signals: Atom) -> Netlist {
        Netlist {
            terms,
            signals,
            latches: Vec::new(),
            shared: FxHashMap::default(),
            hindsights: FxHashMap::default(),
        }
    }

    fn new_latch(&mut self, next: Term, is_flag: bool, width: u32) -> Term {
        self.latches.push(Latch {
            next,
            is_flag,
            width,
        });
        self.terms
            .atom(self.signals + self.latches.len() as Atom - 1)
    }

    pub(super) fn latch(&mut self, next: Term, is_flag: bool) -> Term {
        if next == Term::FALSE {
            return next;
        } else if let Some(&known) = self.shared.get(&(next, is_flag)) {
            return known;
        }
        let latch = self.new_latch(next, is_flag, 1);
        self.shared.insert((next, is_flag), latch);
        latch
    }

    /// Whether `event` has happened in an earlier step.
    pub(super) fn flag(&mut self, event: Term) -> Term {
        self.latch(event, true)
    }

    /// A latch for something that lasts from a step in which it is `due` to one in which it can
    /// `end`, and the next value of that latch.
    pub(super) fn duty(&mut self, due: Term, end: Term) -> (Term, Term) {
        let at = self.latches.len();
        let pending = self.new_latch(Term::FALSE, false, 1);
        let is_on = self.terms.or([due, pending]);
        self.latches[at].next = self.terms.and([is_on, !end]);
        (pending, self.latches[at].next)
    }

    /// Whether at least `steps` steps are over.
    pub(super) fn since(&mut self, steps: u32) -> Term {
        (0..steps).fold(Term::TRUE, |earlier, _| self.latch(earlier, false))
    }

    /// Whether the bounded `term` held `lag` steps ago, and that was step `start` or later.
    pub(super) fn held(&mut self, term: Term, lag: u32, start: u32) -> Term {
        let seen = self.hindsight(term);
        let seen = self.delayed(seen, lag - self.depth(term));
        if seen.from >= lag + start {
            return seen.value;
        }
        let begun = self.since(lag + start);
        self.terms.and([begun, seen.value])
    }

    pub(super) fn depth(&self, term: Term) -> u32 {
        self.terms.depth(term).expect("the term is bounded")
    }

    /// The value that the bounded `term` had as many steps ago as it looks ahead.
    pub(super) fn eventual_value(&mut self, term: Term) -> Term {
        self.hindsight(term).value
    }

    fn hindsight(&mut self, term: Term) -> Late {
        if self.depth(term) == 0 {
            return Late {
                value: term,
                from: 0,
            };
        } else if let Some(&known) = self.hindsights.get(&term) {
            return known;
        }
        let is_or = matches!(self.terms.view(term), View::Or(_));
        let mut parts = self.terms.operands(term);
        parts.sort_by_key(|&part| self.depth(part));
        let levels = parts.chunk_by(|&a, &b| self.depth(a) == self.depth(b));
        let levels: Vec<&[Term]> = levels.collect();
        // What is known early is joined first, and then waits in one chain of latches.
        let mut so_far: Option<(Late, u32)> = None;
        for level in levels {
            let depth = self.depth(level[0]);
            let mut seen: Vec<Late> = level
                .iter()
                .map(|&p| deeper(|| self.hindsight(p)))
                .collect();
            seen.extend(so_far.map(|(early, at)| self.delayed(early, depth - at)));
            let (values, froms) = (seen.iter().map(|s| s.value), seen.iter().map(|s| s.from));
            let (value, from) = match is_or {
                true => (self.terms.or(values), froms.min().unwrap_or(0)),
                false => (self.terms.and(values), froms.max().unwrap_or(0)),
            };
            so_far = Some((Late { value, from }, depth));
        }
        let result = so_far.expect("a term that looks ahead has operands").0;
        self.hindsights.insert(term, result);
        result
    }

    fn delayed(&mut self, mut late: Late, steps: u32) -> Late {
        if steps == 1 && late.from == 0 {
            // Rules that relate two steps share one latch for each signal, however many they are.
            let atoms = self.terms.atoms([late.value]);
            if atoms.iter().all(|&atom| atom < self.signals) {
                let mut images = FxHashMap::default();
                for atom in atoms {
                    let signal = self.terms.atom(atom);
                    images.insert(atom, self.latch(signal, false));
                }
                let both = [
                    self.since(1),
                    substitute(&mut self.terms, late.value, &images),
                ];
                let value = self.terms.and(both);
                return Late { value, from: 1 };
            }
        }
        for _ in 0..steps {
            late.value = self.latch(late.value, false);
            late.from += 1;
        }
        late
    }

    /// Runs `automaton`, with priorities raised by `shift`, on latches that number its states.
    ///
    /// It accepts if the event that is returned never happens, and the condition holds.
    pub(super) fn run(
        &mut self,
        automaton: &Automaton,
        expansion: &Expansion,
        shift: u32,
    ) -> (Term, Condition<Term>) {
        let edges = &automaton.edges;
        let is_dead = |state: usize| {
            let stays = |edge: &Edge| edge.to == state && (edge.priority + shift) % 2 == 1;
            edges[state].iter().all(stays)
        };
        let dead = (0..edges.len()).find(|&state| is_dead(state));
        if dead == Some(0) {
            return (Term::FALSE, Condition::Settles(Term::FALSE));
        }
        let live: Vec<&Vec<Edge>> = (0..edges.len())
            .filter_map(|state| (Some(state) != dead).then_some(&edges[state]))
            .collect();
        let code = |state: usize| state - usize::from(dead.is_some_and(|dead| dead < state));
        let (first, width) = (self.latches.len(), live.len().next_power_of_two().ilog2());
        let bits: Vec<Term> = (0..width)
            .map(|_| self.new_latch(Term::FALSE, false, width))
            .collect();
        let mut known = FxHashMap::default();
        let mut taking = |terms: &mut Terms, wanted: &dyn Fn(&Edge) -> bool| {
            let mut row = Vec::new();
            for list in &live {
                let chosen = list.iter().filter(|edge| wanted(edge));
                let letters = chosen.map(|e| term_of(terms, expansion, e.letters, &mut known));
                let letters: Vec<Term> = letters.collect();
                row.push(terms.or(letters));
            }
            for &bit in &bits {
                let pick = |pair: &[Term]| terms.choose(bit, pair[pair.len() - 1], pair[0]);
                row = row.chunks(2).map(pick).collect();
            }
            row[0]
        };
        let survives = |edge: &Edge| Some(edge.to) != dead;
        for bit in 0..width as usize {
            let sets = |edge: &Edge| survives(edge) && code(edge.to) >> bit & 1 == 1;
            self.latches[first + bit].next = taking(&mut self.terms, &sets);
        }
        let lasting = live.iter().copied().flatten().filter(|edge| survives(edge));
        let mut priorities: Vec<u32> = lasting.map(|edge| edge.priority + shift).collect();
        priorities.sort_unstable();
        priorities.dedup();
        let last = priorities.pop().unwrap_or(1);
        let mut condition = Condition::Settles(Term::FALSE.negated_if(last.is_multiple_of(2)));
        if automaton.is_weak && !priorities.is_empty() {
            let accepts = |edge: &Edge| (edge.priority + shift).is_multiple_of(2);
            condition = Condition::Settles(taking(&mut self.terms, &accepts));
            priorities.clear();
        }
        for priority in priorities.into_iter().rev() {
            let seen = taking(&mut self.terms, &|edge| edge.priority + shift == priority);
            condition = match priority % 2 {
                0 => Condition::Any(vec![Condition::Often(seen), condition]),
                _ => Condition::All(vec![Condition::Finally(!seen), condition]),
            };
        }
        (taking(&mut self.terms, &|edge| !survives(edge)), condition)
    }
}

fn term_of(terms: &mut Terms, from: &Expansion, f: Bdd, known: &mut FxHashMap<Bdd, Term>) -> Term {
    if f.is_constant() {
        return Term::FALSE.negated_if(f == Bdd::TRUE);
    } else if let Some(&term) = known.get(&f) {
        return term;
    }
    let Meaning::Letter(atom) = from.meanings[from.diagrams.top(f) as usize] else {
        unreachable!("an edge is about letters");
    };
    let (low, high) = from.diagrams.children(f);
    let (low, high) = (
        term_of(terms, from, low, known),
        term_of(terms, from, high, known),
    );
    let test = terms.atom(atom);
    let term = terms.choose(test, high, low);
    known.insert(f, term);
    term
}
