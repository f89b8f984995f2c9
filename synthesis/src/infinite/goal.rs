//! A problem as the engines take it: one term, and who sets each of its signals.

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, Semantics, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::memories::{self, Memory};
use super::term::{Atom, Term, Terms, View};
use crate::circuit::Wire;
use crate::machine::Player;

/// Fixing one signal can leave another with a single polarity; such chains are followed so far.
const FIXING_ROUNDS: usize = 4;

#[derive(Clone)]
pub(super) struct Goal {
    pub(super) terms: Terms,
    /// What the controller wants of every trace.
    pub(super) root: Term,
    /// By atom.
    pub(super) roles: Vec<Role>,
    pub(super) first_mover: Player,
    /// Signals that `root` no longer mentions, with the value that is best for whoever sets them.
    pub(super) fixed: Vec<(Atom, bool)>,
    /// Signals that nobody sets: they are latches, with these next values.
    pub(super) memories: FxHashMap<Atom, Term>,
}

impl Goal {
    pub(super) fn of(problem: &Problem) -> Goal {
        Goal::with(problem, &[])
    }

    /// With latches in place of the hidden signals that only remember visible ones.
    pub(super) fn remembering(problem: &Problem) -> Goal {
        let (memories, mut rest) = (memories::of(problem), problem.clone());
        for memory in &memories {
            rest.clauses[memory.clause].formula = Formula::TRUE;
        }
        Goal::with(&rest, &memories)
    }

    fn with(problem: &Problem, memories: &[Memory]) -> Goal {
        let (formulas, whole) = problem.whole_formula();
        let mut terms = Terms::new();
        let root = translate(&mut terms, &formulas, whole);
        let latch = |m: &Memory| (m.signal.0, translate(&mut terms, &formulas, m.next));
        let mut goal = Goal {
            memories: memories.iter().map(latch).collect(),
            terms,
            root,
            roles: problem.signals.iter().map(|signal| signal.role).collect(),
            first_mover: match problem.semantics {
                Semantics::Mealy => Player::Environment,
                Semantics::Moore => Player::Controller,
            },
            fixed: Vec::new(),
        };
        goal.fix_signals();
        goal
    }

    /// A goal without hidden signals that implies this one: each is false in both polarities.
    pub(super) fn at_worst(&self) -> Goal {
        let mut goal = self.clone();
        let image = |atom, _| self.is_hidden(atom).then_some(Term::FALSE);
        goal.root = replace_literals(&mut goal.terms, self.root, image);
        goal.fix_signals();
        goal
    }

    fn fix_signals(&mut self) {
        for _ in 0..FIXING_ROUNDS {
            if !self.fix_one_sided_signals() {
                break;
            }
        }
    }

    /// No engine nests its operations on diagrams deeper than this.
    pub(super) fn most_variables(&self) -> usize {
        let subterms = self.terms.subterms([self.root]).into_iter();
        let is_join = |term| matches!(self.terms.view(term), View::And(_) | View::Or(_));
        256 + 8 * subterms.filter(|&term| !is_join(term)).count()
    }

    /// Who visibly sets `atom`.
    pub(super) fn setter(&self, atom: Atom) -> Option<Player> {
        match self.roles.get(atom as usize)? {
            Role::Input => Some(Player::Environment),
            Role::Output => Some(Player::Controller),
            Role::Hidden => None,
        }
    }

    pub(super) fn is_hidden(&self, atom: Atom) -> bool {
        self.roles.get(atom as usize) == Some(&Role::Hidden) && !self.memories.contains_key(&atom)
    }

    pub(super) fn hides_anything(&self) -> bool {
        (self.terms.atoms([self.root]).into_iter()).any(|atom| self.is_hidden(atom))
    }

    /// All that a strategy of `player` sets, in order: `chosen`, and the player's fixed signals.
    pub(super) fn with_fixed(
        &self,
        player: Player,
        chosen: impl Iterator<Item = (SignalId, Wire)>,
    ) -> Vec<(SignalId, Wire)> {
        let own = (self.fixed.iter()).filter(|fixed| self.setter(fixed.0) == Some(player));
        let wire = |value: bool| if value { Wire::TRUE } else { Wire::FALSE };
        let own = own.map(|&(atom, value)| (SignalId(atom), wire(value)));
        let mut sets: Vec<_> = own.chain(chosen).collect();
        sets.sort_unstable();
        sets
    }

    /// A signal that occurs in one polarity only has a best value. Says whether there was one.
    fn fix_one_sided_signals(&mut self) -> bool {
        let subterms = self.terms.subterms([self.root]);
        let present: FxHashSet<Term> = subterms.iter().copied().collect();
        let remembered = self.terms.atoms(self.memories.values().copied());
        let mut bound = FxHashSet::from_iter(remembered);
        bound.extend(self.memories.keys());
        let mut images = FxHashMap::default();
        for &term in subterms.iter().filter(|&&term| !present.contains(&!term)) {
            if let View::Literal(atom, wanted) = self.terms.view(term)
                && !bound.contains(&atom)
            {
                let helps = self.setter(atom) == Some(Player::Controller);
                self.fixed.push((atom, wanted == helps));
                images.insert(atom, Term::FALSE.negated_if(wanted == helps));
            }
        }
        if !images.is_empty() {
            self.root = substitute(&mut self.terms, self.root, &images);
        }
        !images.is_empty()
    }
}

/// `root` with some atoms replaced.
pub(super) fn substitute(terms: &mut Terms, root: Term, images: &FxHashMap<Atom, Term>) -> Term {
    let image = |atom, value: bool| Some(images.get(&atom)?.negated_if(!value));
    replace_literals(terms, root, image)
}

fn replace_literals(
    terms: &mut Terms,
    root: Term,
    image: impl Fn(Atom, bool) -> Option<Term>,
) -> Term {
    let mut copies: FxHashMap<Term, Term> = FxHashMap::default();
    for term in terms.subterms([root]) {
        let copy = match terms.view(term) {
            View::Constant(_) => term,
            View::Literal(atom, value) => image(atom, value).unwrap_or(term),
            View::And(parts) => terms.and(parts.iter().map(|part| copies[part])),
            View::Or(parts) => terms.or(parts.iter().map(|part| copies[part])),
            View::Next(a) => terms.next(copies[&a]),
            View::Until(a, b) => terms.until(copies[&a], copies[&b]),
            View::Release(a, b) => !terms.until(!copies[&a], !copies[&b]),
        };
        copies.insert(term, copy);
    }
    copies[&root]
}

/// The term for `root`, in which the atom of a signal is its index.
pub(super) fn translate(terms: &mut Terms, formulas: &Formulas, root: Formula) -> Term {
    let subformulas = formulas.subformulas([root]);
    let continues = |user: Formula, operand: Formula| {
        let pair = (formulas[user], formulas[operand]);
        matches!(
            pair,
            (Node::And(..), Node::And(..)) | (Node::Or(..), Node::Or(..))
        )
    };
    // A chain of `&` or `|` is joined once, at its top; link by link would take quadratic time.
    let mut wanted = FxHashSet::from_iter([root]);
    for &user in &subformulas {
        wanted.extend(formulas[user].operands().filter(|&f| !continues(user, f)));
    }
    let mut done: FxHashMap<Formula, Term> = FxHashMap::default();
    for formula in subformulas.into_iter().filter(|f| wanted.contains(f)) {
        let links = || {
            let (mut pending, mut seen, mut ends) = (vec![formula], FxHashSet::default(), vec![]);
            while let Some(link) = pending.pop() {
                match done.get(&link) {
                    Some(&term) => ends.push(term),
                    None => pending.extend(formulas[link].operands().filter(|&f| seen.insert(f))),
                }
            }
            ends
        };
        let term = match formulas[formula] {
            Node::False => Term::FALSE,
            Node::True => Term::TRUE,
            Node::Signal(signal) => terms.atom(signal.0),
            Node::Not(a) => !done[&a],
            Node::And(..) => terms.and(links()),
            Node::Or(..) => terms.or(links()),
            Node::Implies(a, b) => terms.or([!done[&a], done[&b]]),
            Node::Iff(a, b) => {
                let (a, b) = (done[&a], done[&b]);
                let both_ways = [terms.or([!a, b]), terms.or([a, !b])];
                terms.and(both_ways)
            }
            Node::WeakNext(a) | Node::StrongNext(a) => terms.next(done[&a]),
            Node::Eventually(a) => !terms.always(!done[&a]),
            Node::Always(a) => terms.always(done[&a]),
            Node::Until(a, b) => terms.until(done[&a], done[&b]),
            Node::Release(a, b) => !terms.until(!done[&a], !done[&b]),
            Node::WeakUntil(a, b) => {
                let either = terms.or([done[&a], done[&b]]);
                !terms.until(!done[&b], !either)
            }
        };
        done.insert(formula, term);
    }
    done[&root]
}
