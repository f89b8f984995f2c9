//! Copies expansions into a problem, with an auxiliary signal for each memory of the past.

use ltlf_problem::{Clause, Formula, Goal, Node, Problem, Role, Section, Signal, SignalId};
use rustc_hash::FxHashMap;

use crate::expand::{Expansion, Memory};
use crate::roles::Signals;

pub(super) struct Importer<'a> {
    signals: &'a Signals,
    /// Over the problem's formulas. Each goal has its own, since it has its own assumptions.
    memories: FxHashMap<(Goal, Memory), Formula>,
    /// What ties each new signal to the step before, with the `origin` that first needed it.
    definitions: Vec<(Clause, usize)>,
}

impl<'a> Importer<'a> {
    pub(super) fn new(signals: &'a Signals) -> Importer<'a> {
        Importer {
            signals,
            memories: FxHashMap::default(),
            definitions: Vec::new(),
        }
    }

    /// The copies of `roots`, with each signal of the file read through `rename`.
    pub(super) fn import(
        &mut self,
        problem: &mut Problem,
        expansion: &Expansion,
        roots: &[Formula],
        (goal, origin): (Goal, usize),
        rename: impl Fn(SignalId) -> SignalId,
    ) -> Vec<Formula> {
        let source = &expansion.formulas;
        let mut copies: Vec<Option<Formula>> = vec![None; source.count()];
        let mut pending: Vec<Formula> = roots.iter().rev().copied().collect();
        while let Some(&formula) = pending.last() {
            let atom = match source[formula] {
                Node::Signal(atom) => Some(&expansion.atoms[atom.index()]),
                _ => None,
            };
            let memory = atom.and_then(|atom| atom.memory);
            let mut needed = (source[formula].operands()).chain(
                memory
                    .into_iter()
                    .flat_map(|memory| [memory.kept, memory.started]),
            );
            if let Some(missing) = needed.find(|part| copies[part.index()].is_none()) {
                pending.push(missing);
                continue;
            }
            let copy = |part: Formula| copies[part.index()].expect("operands are copied first");
            copies[formula.index()] = Some(match (atom, memory) {
                (_, Some(Memory { kept, started })) => {
                    let (kept, started) = (copy(kept), copy(started));
                    self.remember(problem, Memory { kept, started }, goal, origin)
                }
                (Some(atom), None) => {
                    let id = self.signals.id(&atom.name).expect("every atom is a signal");
                    problem.formulas.add(Node::Signal(rename(id)))
                }
                _ => problem.formulas.add(source[formula].map(copy)),
            });
            pending.pop();
        }
        roots
            .iter()
            .filter_map(|root| copies[root.index()])
            .collect()
    }

    fn remember(
        &mut self,
        problem: &mut Problem,
        memory: Memory,
        goal: Goal,
        origin: usize,
    ) -> Formula {
        if let Some(&known) = self.memories.get(&(goal, memory)) {
            return known;
        }
        let mut name = format!("past{}", problem.signals.len() - self.signals.all.len());
        while self.signals.id(&name).is_some() {
            name.insert(0, '_');
        }
        let mut signal = Signal::new(name, Role::Hidden);
        signal.auxiliary = true;
        let signal = problem.add_signal(signal);
        let mut add = |node| problem.formulas.add(node);
        let held = add(Node::Signal(signal));
        let holds = match memory.kept {
            Formula::FALSE => memory.started,
            Formula::TRUE => add(Node::Or(memory.started, held)),
            kept => {
                let still = add(Node::And(kept, held));
                add(Node::Or(memory.started, still))
            }
        };
        let [failed, fails] = [held, holds].map(|formula| add(Node::Not(formula)));
        let [set, clear] = [(holds, held), (fails, failed)].map(|(now, next)| {
            let next = add(Node::WeakNext(next));
            add(Node::Implies(now, next))
        });
        let step = add(Node::And(set, clear));
        let always = add(Node::Always(step));
        let mut definition = Clause::new(Section::Initially, add(Node::And(failed, always)));
        (definition.goal, definition.implicit) = (goal, true);
        self.definitions.push((definition, origin));
        self.memories.insert((goal, memory), held);
        held
    }

    /// Adds the definitions of the new signals, and returns the origin of each.
    pub(super) fn finish(self, problem: &mut Problem) -> Vec<usize> {
        let (clauses, origins): (Vec<_>, _) = self.definitions.into_iter().unzip();
        problem.clauses.extend(clauses);
        origins
    }
}
